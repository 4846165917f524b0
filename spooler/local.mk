noinst_LIBRARIES += spooler/libspooler.a
spooler_libs = spooler/libspooler.a $(document_libs) jpl/libcore.a
spooler_libspooler_a_SOURCES = \
	spooler/arguments.c spooler/arguments.h \
	spooler/cancel.c spooler/cancel.h \
	spooler/detours.c spooler/detours.h \
	spooler/filter.c spooler/filter.h \
	spooler/log.c spooler/log.h \
	spooler/option_table.c spooler/option_table.h \
	spooler/options.c spooler/options.h \
	spooler/page_options.c spooler/page_options.h \
	spooler/ppd.c spooler/ppd.h \
	spooler/queue.c spooler/queue.h \
	spooler/stock.c spooler/stock.h

unit_tests += tests/unit/test-option-table
tests_unit_test_option_table_SOURCES = tests/unit/test_option_table.c
tests_unit_test_option_table_CPPFLAGS = $(AM_CPPFLAGS) -DPPD_FOLDER='"$(abs_builddir)/ppd/built"'
tests_unit_test_option_table_LDADD = $(spooler_libs) $(unit_libs)
