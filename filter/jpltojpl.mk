cupsfilter_PROGRAMS += filter/jpltojpl
filter_jpltojpl_SOURCES = filter/jpltojpl.c
filter_jpltojpl_LDADD = backend/libdelivery.a $(queue_libs)
dist_cupsmime_DATA = ppd/jpl.types
