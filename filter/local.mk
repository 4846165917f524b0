noinst_LTLIBRARIES += filter/liblog.la
filter_liblog_la_SOURCES = filter/log.c filter/log.h
