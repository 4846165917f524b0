cupsfilter_PROGRAMS += filter/bannertojpl filter/commandtojpl filter/jpltojpl filter/rastertojpl
dist_man_MANS += docs/man/commandtojpl.8 docs/man/rastertojpl.8
filter_bannertojpl_SOURCES = filter/bannertojpl.c
filter_commandtojpl_SOURCES = \
	filter/commandtojpl.c filter/commandtojpl_status.c filter/commandtojpl_status.h
filter_jpltojpl_SOURCES = filter/jpltojpl.c
filter_rastertojpl_SOURCES = filter/rastertojpl.c filter/without_tls.c
filter_bannertojpl_LDADD = $(spooler_libs)
filter_commandtojpl_LDADD = $(spooler_libs)
filter_jpltojpl_LDADD = $(spooler_libs)
filter_rastertojpl_LDADD = $(spooler_libs)

if HAVE_DOCUMENTS
cupsfilter_PROGRAMS += filter/documenttojpl
endif
filter_documenttojpl_SOURCES = filter/documenttojpl.c filter/without_tls.c
filter_documenttojpl_LDADD = $(spooler_libs) $(READERS_LIBS)

# Only queues with a PPD of the first release use this one.
if HAVE_LIBPNG
cupsfilter_PROGRAMS += filter/pngtojplraster
endif
filter_pngtojplraster_SOURCES = filter/pngtojplraster.c
filter_pngtojplraster_CPPFLAGS = $(AM_CPPFLAGS) $(LIBPNG_CFLAGS)
filter_pngtojplraster_LDADD = $(spooler_libs) $(LIBPNG_LIBS)

fuzzers += tests/fuzz/fuzz-filter
tests_fuzz_fuzz_filter_SOURCES = tests/fuzz/fuzz_filter.c
tests_fuzz_fuzz_filter_LDFLAGS = $(fuzz_flags)
tests_fuzz_fuzz_filter_LDADD = $(spooler_libs)
