bin_PROGRAMS += tools/jplctl/jplctl
dist_man_MANS += docs/man/jplctl.1
tools_jplctl_jplctl_SOURCES = \
	tools/jplctl/build.c \
	tools/jplctl/dump.c \
	tools/jplctl/jplctl.h \
	tools/jplctl/main.c \
	tools/jplctl/models.c
tools_jplctl_jplctl_SOURCES += \
	tools/jplctl/actions.c \
	tools/jplctl/json.c tools/jplctl/json.h \
	tools/jplctl/list.c \
	tools/jplctl/remote.c tools/jplctl/remote.h \
	tools/jplctl/send.c \
	tools/jplctl/status.c
tools_jplctl_jplctl_LDADD = $(printer_libs) tools/jplctl/text/libtext.la tools/libcli.la jpl/libcore.la

include tools/jplctl/text/local.mk
