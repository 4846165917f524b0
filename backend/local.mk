cupsbackend_PROGRAMS = backend/jpl
dist_man_MANS += docs/man/cups-jpl.8
backend_jpl_SOURCES = backend/main.c backend/channels.c backend/channels.h
backend_jpl_LDADD = $(printer_libs) $(spooler_libs)

# cupsd runs a backend as root if others may not execute it. Its own user cannot open serial ports.
install-data-hook: install-backend-mode
.PHONY: install-backend-mode
install-backend-mode:
	chmod 744 '$(DESTDIR)$(cupsbackenddir)/jpl'

# What --without-libusb makes, so that every build tests it.
check_PROGRAMS += tests/usb/jpl-without-libusb
tests_usb_jpl_without_libusb_SOURCES = \
	$(backend_jpl_SOURCES) $(transport_sources) delivery/transport/usb_absent.c
tests_usb_jpl_without_libusb_LDADD = delivery/libdelivery.a $(spooler_libs) $(THREAD_LIBS)

if HAVE_UMOCKDEV
check_PROGRAMS += tests/usb/fake-usb
endif
tests_usb_fake_usb_SOURCES = tests/usb/device.c tests/usb/device.h tests/usb/main.c
tests_usb_fake_usb_CFLAGS = $(AM_CFLAGS) $(UMOCKDEV_CFLAGS)
tests_usb_fake_usb_LDADD = $(UMOCKDEV_LIBS)

# 500 jobs through a cupsd of its own, with faults and cancels. It needs --prefix=/usr.
.PHONY: soak
soak: all
	$(MAKE) -s install DESTDIR='$(abs_builddir)/stage' >/dev/null
	JPL_BUILD='$(abs_builddir)' PYTHONPATH='$(abs_srcdir)/scripts' PYTHONDONTWRITEBYTECODE=1 \
	    /usr/bin/python3 $(srcdir)/tests/e2e/soak.py
