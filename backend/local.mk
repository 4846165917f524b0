# libdelivery needs only libc. libtransports adds the ways to a real printer, and discovery.
noinst_LIBRARIES += backend/libdelivery.a backend/libtransports.a backend/libqueue.a
backend_libdelivery_a_SOURCES = \
	backend/cancel.c backend/cancel.h \
	backend/commands.c backend/commands.h \
	backend/connection.c backend/connection.h \
	backend/delivery.c backend/delivery.h \
	backend/device_id.c backend/device_id.h \
	backend/host.c backend/host.h \
	backend/input.c backend/input.h \
	backend/inquiry.c backend/inquiry.h \
	backend/labels.c backend/labels.h \
	backend/printer.c backend/printer.h \
	backend/stream.c backend/stream.h \
	backend/transport.c backend/transport.h \
	backend/uri.c backend/uri.h

transport_sources = \
	backend/discover.h backend/discover_network.c \
	backend/resolve.c backend/resolve.h \
	backend/serial.c \
	backend/tcp.c \
	backend/transports.c
backend_libtransports_a_SOURCES = $(transport_sources)
backend_libtransports_a_CFLAGS = $(AM_CFLAGS) $(LIBUSB_CFLAGS)
if HAVE_LIBUSB
backend_libtransports_a_SOURCES += \
	backend/discover_usb.c backend/usb.c backend/usb_printer.c backend/usb_printer.h
else
backend_libtransports_a_SOURCES += backend/usb_absent.c
endif
printer_libs = backend/libtransports.a backend/libdelivery.a $(LIBUSB_LIBS) $(THREAD_LIBS)

backend_libqueue_a_SOURCES = backend/queue.c backend/queue.h
queue_libs = backend/libqueue.a filter/liblog.a jpl/libcore.a $(CUPS_LIBS)

cupsbackend_PROGRAMS = backend/jpl
dist_man_MANS += docs/man/cups-jpl.8 docs/man/commandtojpl.8
backend_jpl_SOURCES = backend/main.c backend/channels.c backend/channels.h
backend_jpl_LDADD = $(printer_libs) $(queue_libs)

# cupsd runs a backend as root if others may not execute it. Its own user cannot open serial ports.
install-data-hook: install-backend-mode
.PHONY: install-backend-mode
install-backend-mode:
	chmod 744 '$(DESTDIR)$(cupsbackenddir)/jpl'

cupsfilter_PROGRAMS += filter/commandtojpl
filter_commandtojpl_SOURCES = \
	filter/commandtojpl.c filter/commandtojpl_status.c filter/commandtojpl_status.h
filter_commandtojpl_LDADD = backend/libdelivery.a $(queue_libs)

delivery_test_libs = backend/libdelivery.a $(unit_libs)
unit_tests += tests/unit/test-delivery tests/unit/test-device-names tests/unit/test-status
tests_unit_test_delivery_SOURCES = \
	tests/unit/fake_printer.c tests/unit/fake_printer.h \
	tests/unit/test_delivery.c \
	tests/unit/trial.c tests/unit/trial.h
tests_unit_test_device_names_SOURCES = tests/unit/test_device_names.c
tests_unit_test_status_SOURCES = tests/unit/test_status.c
tests_unit_test_delivery_LDADD = $(delivery_test_libs)
tests_unit_test_device_names_LDADD = $(delivery_test_libs)
tests_unit_test_status_LDADD = $(unit_libs)

unit_tests += tests/unit/test-modem-lines
tests_unit_test_modem_lines_SOURCES = tests/unit/test_modem_lines.c
tests_unit_test_modem_lines_LDADD = $(delivery_test_libs)

# What --without-libusb makes, so that every build tests it.
check_PROGRAMS += tests/usb/jpl-without-libusb
tests_usb_jpl_without_libusb_SOURCES = \
	$(backend_jpl_SOURCES) $(transport_sources) backend/usb_absent.c
tests_usb_jpl_without_libusb_LDADD = backend/libdelivery.a $(queue_libs) $(THREAD_LIBS)

if HAVE_UMOCKDEV
check_PROGRAMS += tests/usb/fake-usb
endif
tests_usb_fake_usb_SOURCES = tests/usb/device.c tests/usb/device.h tests/usb/main.c
tests_usb_fake_usb_CFLAGS = $(AM_CFLAGS) $(UMOCKDEV_CFLAGS)
tests_usb_fake_usb_LDADD = $(UMOCKDEV_LIBS)

fuzzers += tests/fuzz/fuzz-device_id tests/fuzz/fuzz-status tests/fuzz/fuzz-uri
tests_fuzz_fuzz_device_id_SOURCES = tests/fuzz/fuzz_device_id.c
tests_fuzz_fuzz_status_SOURCES = tests/fuzz/fuzz_status.c
tests_fuzz_fuzz_uri_SOURCES = tests/fuzz/fuzz_uri.c
tests_fuzz_fuzz_device_id_LDADD = backend/libdelivery.a jpl/libcore.a
tests_fuzz_fuzz_status_LDADD = jpl/libcore.a
tests_fuzz_fuzz_uri_LDADD = backend/libdelivery.a jpl/libcore.a
tests_fuzz_fuzz_device_id_LDFLAGS = $(fuzz_flags)
tests_fuzz_fuzz_status_LDFLAGS = $(fuzz_flags)
tests_fuzz_fuzz_uri_LDFLAGS = $(fuzz_flags)

fuzzers += tests/fuzz/fuzz-delivery
tests_fuzz_fuzz_delivery_SOURCES = tests/fuzz/fuzz_delivery.c
tests_fuzz_fuzz_delivery_LDADD = backend/libdelivery.a jpl/libcore.a
tests_fuzz_fuzz_delivery_LDFLAGS = $(fuzz_flags)

# 500 jobs through a cupsd of its own, with faults and cancels. It needs --prefix=/usr.
.PHONY: soak
soak: all
	$(MAKE) -s install DESTDIR='$(abs_builddir)/stage' >/dev/null
	JPL_BUILD='$(abs_builddir)' PYTHONPATH='$(abs_srcdir)/scripts' PYTHONDONTWRITEBYTECODE=1 \
	    /usr/bin/python3 $(srcdir)/tests/e2e/soak.py
