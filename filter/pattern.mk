noinst_LIBRARIES += filter/libpattern.a
filter_libpattern_a_SOURCES = \
	filter/pattern.c filter/pattern.h \
	filter/pattern_font.c filter/pattern_font.h

cupsfilter_PROGRAMS += filter/bannertojpl
filter_bannertojpl_SOURCES = filter/bannertojpl.c
filter_bannertojpl_LDADD = filter/libpattern.a $(convert_libs) jpl/libcore.a
