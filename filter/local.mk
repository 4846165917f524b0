noinst_LIBRARIES += filter/liblog.a
filter_liblog_a_SOURCES = filter/log.c filter/log.h

# The stages, which need only libc.
noinst_LIBRARIES += filter/libstages.a
stage_libs = filter/libstages.a filter/libencode.a -lm
filter_libstages_a_SOURCES = \
	filter/crop.c filter/crop.h filter/crop_find.c \
	filter/dots.c filter/dots.h \
	filter/failure.c filter/failure.h \
	filter/halftone.c filter/halftone.h \
	filter/job.c filter/job.h \
	filter/layout.c filter/layout.h \
	filter/page.h filter/rect.h filter/settings.h \
	filter/pixels.c filter/pixels.h \
	filter/place.c filter/place.h \
	filter/plane.c filter/plane.h \
	filter/render.c filter/render.h \
	filter/sample.c filter/sample.h \
	filter/symbols.c filter/symbols.h filter/symbols/symbol.c filter/symbols/symbol.h \
	filter/symbols/linear.c filter/symbols/matrix.c filter/symbols/stacked.c \
	filter/symbols/measure.c filter/symbols/fit.c filter/symbols/redraw.c \
	filter/tones.c filter/tones.h

# Their edges towards CUPS.
noinst_LIBRARIES += filter/libconvert.a
convert_libs = filter/libconvert.a $(stage_libs) filter/liblog.a $(CUPS_LIBS)
filter_libconvert_a_SOURCES = \
	filter/convert.c filter/convert.h \
	filter/input.c filter/input.h \
	filter/options.c filter/options.h \
	filter/raster_header.c filter/raster_header.h \
	filter/read.c filter/read.h

cupsfilter_PROGRAMS += filter/rastertojpl
dist_man_MANS += docs/man/rastertojpl.8
filter_rastertojpl_SOURCES = filter/rastertojpl.c
filter_rastertojpl_LDADD = $(convert_libs) jpl/libcore.a

EXTRA_DIST += ppd/jpl-png.convs ppd/jpl-png.types
if HAVE_LIBPNG
pngmimedir = $(cupsmimedir)
pngmime_DATA = ppd/jpl-png.convs ppd/jpl-png.types
cupsfilter_PROGRAMS += filter/pngtojplraster
endif
filter_pngtojplraster_SOURCES = filter/pngtojplraster.c
filter_pngtojplraster_CPPFLAGS = $(AM_CPPFLAGS) $(LIBPNG_CFLAGS)
filter_pngtojplraster_LDADD = filter/liblog.a jpl/libcore.a $(LIBPNG_LIBS) $(CUPS_LIBS) -lm

unit_tests += tests/unit/test-stages
tests_unit_test_stages_SOURCES = tests/unit/test_stages.c
tests_unit_test_stages_LDADD = $(stage_libs) $(unit_libs)

fuzzers += tests/fuzz/fuzz-filter
tests_fuzz_fuzz_filter_SOURCES = tests/fuzz/fuzz_filter.c
tests_fuzz_fuzz_filter_LDFLAGS = $(fuzz_flags)
tests_fuzz_fuzz_filter_LDADD = $(convert_libs) jpl/libcore.a
