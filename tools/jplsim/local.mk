if BUILD_JPLSIM
bin_PROGRAMS += tools/jplsim/jplsim
dist_man_MANS += docs/man/jplsim.1
noinst_LIBRARIES += tools/jplsim/libdrawing.a
endif

tools_jplsim_libdrawing_a_CPPFLAGS = $(AM_CPPFLAGS) $(JPLSIM_CFLAGS)
drawing_libs = tools/jplsim/libdrawing.a tools/libcli.a jpl/libcore.a $(JPLSIM_LIBS)
tools_jplsim_libdrawing_a_SOURCES = \
	tools/jplsim/canvas.c tools/jplsim/canvas.h \
	tools/jplsim/font.c tools/jplsim/font.h \
	tools/jplsim/page.c tools/jplsim/page.h \
	tools/jplsim/report.c tools/jplsim/report.h \
	tools/jplsim/shapes.c tools/jplsim/shapes.h \
	tools/jplsim/symbology.c tools/jplsim/symbology.h \
	tools/jplsim/symbols.c tools/jplsim/symbols.h \
	tools/jplsim/text.c tools/jplsim/text.h

tools_jplsim_jplsim_CPPFLAGS = $(AM_CPPFLAGS) $(JPLSIM_CFLAGS)
tools_jplsim_jplsim_LDADD = $(drawing_libs) delivery/libdelivery.a
tools_jplsim_jplsim_SOURCES = \
	tools/jplsim/answers.c tools/jplsim/answers.h \
	tools/jplsim/controls.c tools/jplsim/controls.h \
	tools/jplsim/main.c \
	tools/jplsim/port.c tools/jplsim/port.h \
	tools/jplsim/printer.c tools/jplsim/printer.h \
	tools/jplsim/serve.c tools/jplsim/serve.h \
	tools/jplsim/tray.c tools/jplsim/tray.h

fuzzers += tests/fuzz/fuzz-drawing
tests_fuzz_fuzz_drawing_SOURCES = tests/fuzz/fuzz_drawing.c
tests_fuzz_fuzz_drawing_LDFLAGS = $(fuzz_flags)
tests_fuzz_fuzz_drawing_LDADD = $(drawing_libs)
