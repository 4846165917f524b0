noinst_LIBRARIES += filter/libencode.a
filter_libencode_a_SOURCES = \
	filter/bitmap.c filter/bitmap.h \
	filter/encode.c filter/encode.h \
	filter/encode_area.h \
	filter/encode_cut.c filter/encode_cut.h \
	filter/encode_plan.c filter/encode_plan.h \
	filter/encode_scale.c \
	filter/encode_search.c

unit_tests += tests/unit/test-encode
tests_unit_test_encode_SOURCES = tests/unit/test_encode.c
tests_unit_test_encode_LDADD = filter/libencode.a $(unit_libs)
