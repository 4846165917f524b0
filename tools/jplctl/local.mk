bin_PROGRAMS += tools/jplctl/jplctl
dist_man_MANS += docs/man/jplctl.1
tools_jplctl_jplctl_SOURCES = \
	tools/jplctl/jplctl.h \
	tools/jplctl/main.c \
	tools/jplctl/models.c
tools_jplctl_jplctl_LDADD = tools/libcli.la jpl/libcore.la
