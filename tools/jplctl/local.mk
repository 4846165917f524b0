bin_PROGRAMS += tools/jplctl/jplctl
dist_man_MANS += docs/man/jplctl.1
tools_jplctl_jplctl_SOURCES = \
	tools/jplctl/build.c \
	tools/jplctl/dump.c \
	tools/jplctl/jplctl.h \
	tools/jplctl/main.c \
	tools/jplctl/models.c
tools_jplctl_jplctl_SOURCES += \
	tools/jplctl/layout_job.c tools/jplctl/layout_job.h \
	tools/jplctl/preview.c \
	tools/jplctl/print.c
tools_jplctl_jplctl_SOURCES += \
	tools/jplctl/actions.c \
	tools/jplctl/json.c tools/jplctl/json.h \
	tools/jplctl/list.c \
	tools/jplctl/remote.c tools/jplctl/remote.h \
	tools/jplctl/report.c tools/jplctl/survey.c tools/jplctl/survey.h \
	tools/jplctl/send.c \
	tools/jplctl/status.c
tools_jplctl_jplctl_SOURCES += \
	tools/jplctl/idle.c tools/jplctl/idle.h \
	tools/jplctl/label_size.c tools/jplctl/label_size.h \
	tools/jplctl/questions.c tools/jplctl/questions.h \
	tools/jplctl/queue_ppd.c tools/jplctl/queue_ppd.h \
	tools/jplctl/scheduler.c tools/jplctl/scheduler.h \
	tools/jplctl/setup.c \
	tools/jplctl/sharing.c tools/jplctl/sharing.h \
	tools/jplctl/target.c tools/jplctl/target.h \
	tools/jplctl/test_labels.c tools/jplctl/test_labels.h \
	tools/jplctl/testpage.c
tools_jplctl_jplctl_LDADD = tools/jplctl/text/libtext.a tools/libcli.a \
	$(printer_libs) $(spooler_libs) $(READERS_LIBS)

include tools/jplctl/text/local.mk
