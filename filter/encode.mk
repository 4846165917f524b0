noinst_LTLIBRARIES += filter/libencode.la
filter_libencode_la_SOURCES = \
	filter/bitmap.c filter/bitmap.h \
	filter/encode.c filter/encode.h
