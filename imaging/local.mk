noinst_LIBRARIES += imaging/libimaging.a
imaging_libs = imaging/libimaging.a -lm
imaging_libimaging_a_SOURCES = \
	imaging/bitmap.c imaging/bitmap.h \
	imaging/dots.c imaging/dots.h \
	imaging/failure.c imaging/failure.h \
	imaging/job.c imaging/job.h \
	imaging/layout.h \
	imaging/page.h \
	imaging/pattern.c imaging/pattern.h \
	imaging/pattern_font.c imaging/pattern_font.h \
	imaging/pattern_symbols.c imaging/pattern_symbols.h \
	imaging/place.c imaging/place.h \
	imaging/plane.c imaging/plane.h \
	imaging/rect.h \
	imaging/resample.c imaging/resample.h \
	imaging/sample.c imaging/sample.h \
	imaging/settings.h
imaging_libimaging_a_SOURCES += \
	imaging/encode.c imaging/encode.h \
	imaging/encode/area.h \
	imaging/encode/cut.c imaging/encode/cut.h \
	imaging/encode/plan.c imaging/encode/plan.h \
	imaging/encode/scale.c \
	imaging/encode/search.c
imaging_libimaging_a_SOURCES += \
	imaging/halftone.c imaging/halftone.h \
	imaging/render.c imaging/render.h \
	imaging/symbol_report.c imaging/symbol_report.h \
	imaging/symbols.c imaging/symbols.h \
	imaging/symbols/cells.c imaging/symbols/cells.h \
	imaging/symbols/find.c imaging/symbols/find.h \
	imaging/symbols/fit.c imaging/symbols/fit.h \
	imaging/symbols/grid.c imaging/symbols/grid.h \
	imaging/symbols/island.c \
	imaging/symbols/linear.c \
	imaging/symbols/matrix.c \
	imaging/symbols/measure.c imaging/symbols/measure.h \
	imaging/symbols/patterns.c imaging/symbols/patterns.h \
	imaging/symbols/qr.c \
	imaging/symbols/reach.c imaging/symbols/reach.h \
	imaging/symbols/redraw.c imaging/symbols/redraw.h \
	imaging/symbols/stacked.c \
	imaging/symbols/symbol.c imaging/symbols/symbol.h \
	imaging/symbols/view.c imaging/symbols/view.h \
	imaging/symbols/whole.c imaging/symbols/whole.h \
	imaging/tones.c imaging/tones.h

unit_tests += tests/unit/test-encode tests/unit/test-stages
tests_unit_test_encode_SOURCES = tests/unit/test_encode.c
tests_unit_test_stages_SOURCES = tests/unit/test_stages.c
tests_unit_test_encode_LDADD = $(imaging_libs) $(unit_libs)
tests_unit_test_stages_LDADD = $(imaging_libs) $(unit_libs)
