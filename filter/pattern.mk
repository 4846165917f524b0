noinst_LTLIBRARIES += filter/libpattern.la
filter_libpattern_la_SOURCES = \
	filter/pattern.c filter/pattern.h \
	filter/pattern_font.c filter/pattern_font.h

cupsfilter_PROGRAMS += filter/bannertojpl
filter_bannertojpl_SOURCES = filter/bannertojpl.c
filter_bannertojpl_LDADD = filter/libpattern.la filter/libconvert.la jpl/libcore.la
