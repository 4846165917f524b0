noinst_LIBRARIES += tools/libcli.a
tools_libcli_a_SOURCES = tools/charset.c tools/charset.h tools/cli.c tools/cli.h

include tools/jplctl/local.mk
include tools/jplsim/local.mk
