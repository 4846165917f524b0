noinst_LTLIBRARIES += tools/libcli.la
tools_libcli_la_SOURCES = tools/charset.c tools/charset.h tools/cli.c tools/cli.h

include tools/jplctl/local.mk
include tools/jplsim/local.mk
