app_page = app/web/print.html app/web/style.css app/web/print.js app/web/words.js \
	app/web/settings.zh.strings
EXTRA_DIST += $(app_page) app/embed app/from-ppds.awk app/jpl-printer-app.service.in
app_made = app/from-ppds.h app/page.h
CLEANFILES += $(app_made) app/jpl-printer-app.service

if BUILD_APP
bin_PROGRAMS += app/jpl-printer-app
dist_man_MANS += docs/man/jpl-printer-app.1
app_jpl_printer_app_SOURCES = \
	app/devices.c app/devices.h \
	app/driver.c app/driver.h \
	app/labels.c app/labels.h \
	app/main.c \
	app/numbered.c app/numbered.h \
	app/order.c app/order.h \
	app/printing.c app/printing.h \
	app/raster.c app/raster.h \
	app/records.c app/records.h \
	app/server.c app/server.h \
	app/state.c app/state.h \
	app/station.c app/station.h \
	app/turns.c app/turns.h \
	app/upload.c app/upload.h \
	app/web.c app/web.h \
	app/worker.c app/worker.h
# PAPPL's callbacks are given more than most of them need.
app_jpl_printer_app_CFLAGS = $(AM_CFLAGS) $(PAPPL_CFLAGS) -Wno-unused-parameter
app_jpl_printer_app_LDADD = $(printer_libs) $(spooler_libs) $(READERS_LIBS) $(PAPPL_LIBS)
$(app_jpl_printer_app_OBJECTS): $(app_made)

systemdunitdir = $(prefix)/lib/systemd/system
systemdunit_DATA = app/jpl-printer-app.service
endif

.PHONY: soak-app
soak-app: all
	$(MAKE) -s install DESTDIR='$(abs_builddir)/stage' >/dev/null
	JPL_BUILD='$(abs_builddir)' PYTHONPATH='$(abs_srcdir)/scripts' PYTHONDONTWRITEBYTECODE=1 \
	    /usr/bin/python3 $(abs_srcdir)/tests/e2e/soak_app.py

app/from-ppds.h: app/from-ppds.awk ppd/built.stamp
	$(AM_V_GEN)$(MKDIR_P) app && $(AWK) -f $(srcdir)/app/from-ppds.awk ppd/built/*.ppd >$@.new && mv $@.new $@

app/page.h: app/embed $(app_page)
	$(AM_V_GEN)$(MKDIR_P) app && (cd $(srcdir) && $(SHELL) app/embed $(app_page)) >$@.new && mv $@.new $@

app/jpl-printer-app.service: app/jpl-printer-app.service.in Makefile
	$(AM_V_GEN)$(MKDIR_P) app && sed 's|@bindir[@]|$(bindir)|' $(srcdir)/$@.in >$@
