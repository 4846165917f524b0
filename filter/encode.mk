noinst_LIBRARIES += filter/libencode.a
filter_libencode_a_SOURCES = \
	filter/bitmap.c filter/bitmap.h \
	filter/encode.c filter/encode.h \
	filter/encode/area.h \
	filter/encode/cut.c filter/encode/cut.h \
	filter/encode/plan.c filter/encode/plan.h \
	filter/encode/scale.c \
	filter/encode/search.c

unit_tests += tests/unit/test-encode
tests_unit_test_encode_SOURCES = tests/unit/test_encode.c
tests_unit_test_encode_LDADD = filter/libencode.a $(unit_libs)
