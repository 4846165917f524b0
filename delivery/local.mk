# libdelivery needs only libc. libtransports adds the ways to a real printer, and discovery.
noinst_LIBRARIES += delivery/libdelivery.a delivery/libtransports.a
delivery_libdelivery_a_SOURCES = \
	delivery/abilities.c delivery/abilities.h \
	delivery/clock.c delivery/clock.h \
	delivery/append.c delivery/append.h \
	delivery/output.c delivery/output.h \
	delivery/commands.c delivery/commands.h \
	delivery/connection.c delivery/connection.h \
	delivery/delivery.c delivery/delivery.h \
	delivery/transport/device_id.c delivery/transport/device_id.h \
	delivery/host.c delivery/host.h \
	delivery/input.c delivery/input.h \
	delivery/inquiry.c delivery/inquiry.h \
	delivery/doubts.c delivery/doubts.h \
	delivery/flight.c delivery/flight.h \
	delivery/hearing.c delivery/hearing.h \
	delivery/jq_pairs.c delivery/jq_pairs.h \
	delivery/machine.c delivery/machine.h \
	delivery/link.c delivery/outcomes.c delivery/sending.c delivery/waiting.c \
	delivery/printer.c delivery/printer.h \
	delivery/stream.c delivery/stream.h \
	delivery/transport/transport.c delivery/transport/transport.h \
	delivery/transport/uri.c delivery/transport/uri.h

transport_sources = \
	delivery/transport/discover.h delivery/transport/discover_network.c \
	delivery/transport/resolve.c delivery/transport/resolve.h \
	delivery/transport/serial.c \
	delivery/transport/tcp.c \
	delivery/transport/transports.c
delivery_libtransports_a_SOURCES = $(transport_sources)
delivery_libtransports_a_CFLAGS = $(AM_CFLAGS) $(LIBUSB_CFLAGS)
if HAVE_LIBUSB
delivery_libtransports_a_SOURCES += \
	delivery/transport/discover_usb.c delivery/transport/usb.c \
	delivery/transport/usb_printer.c delivery/transport/usb_printer.h
else
delivery_libtransports_a_SOURCES += delivery/transport/usb_absent.c
endif
printer_libs = delivery/libtransports.a delivery/libdelivery.a $(LIBUSB_LIBS) $(THREAD_LIBS)

delivery_test_libs = delivery/libdelivery.a $(unit_libs)
unit_tests += tests/unit/test-delivery tests/unit/test-firmware
unit_tests += tests/unit/test-device-names tests/unit/test-status
trial_sources = \
	tests/unit/fake_link.c tests/unit/fake_printer.c tests/unit/fake_printer.h \
	tests/unit/trial.c tests/unit/trial.h
tests_unit_test_delivery_SOURCES = tests/unit/test_delivery.c $(trial_sources)
tests_unit_test_firmware_SOURCES = tests/unit/test_firmware.c $(trial_sources)
tests_unit_test_device_names_SOURCES = tests/unit/test_device_names.c
tests_unit_test_status_SOURCES = tests/unit/test_status.c
tests_unit_test_delivery_LDADD = $(delivery_test_libs)
tests_unit_test_firmware_LDADD = $(delivery_test_libs)
tests_unit_test_device_names_LDADD = $(delivery_test_libs)
tests_unit_test_status_LDADD = $(unit_libs)

unit_tests += tests/unit/test-modem-lines
tests_unit_test_modem_lines_SOURCES = tests/unit/test_modem_lines.c
tests_unit_test_modem_lines_LDADD = $(delivery_test_libs)

fuzzers += tests/fuzz/fuzz-device_id tests/fuzz/fuzz-status tests/fuzz/fuzz-uri
tests_fuzz_fuzz_device_id_SOURCES = tests/fuzz/fuzz_device_id.c
tests_fuzz_fuzz_status_SOURCES = tests/fuzz/fuzz_status.c
tests_fuzz_fuzz_uri_SOURCES = tests/fuzz/fuzz_uri.c
tests_fuzz_fuzz_device_id_LDADD = delivery/libdelivery.a jpl/libcore.a
tests_fuzz_fuzz_status_LDADD = jpl/libcore.a
tests_fuzz_fuzz_uri_LDADD = delivery/libdelivery.a jpl/libcore.a
tests_fuzz_fuzz_device_id_LDFLAGS = $(fuzz_flags)
tests_fuzz_fuzz_status_LDFLAGS = $(fuzz_flags)
tests_fuzz_fuzz_uri_LDFLAGS = $(fuzz_flags)

fuzzers += tests/fuzz/fuzz-delivery
tests_fuzz_fuzz_delivery_SOURCES = tests/fuzz/fuzz_delivery.c
tests_fuzz_fuzz_delivery_LDADD = delivery/libdelivery.a jpl/libcore.a
tests_fuzz_fuzz_delivery_LDFLAGS = $(fuzz_flags)
