# The programs link the core statically: the macOS sandbox loads only system libraries.
noinst_LIBRARIES += jpl/libcore.a
jpl_libcore_a_SOURCES = \
	jpl/barcode.c jpl/barcode.h \
	jpl/buffer.c jpl/buffer.h \
	jpl/capacity.c jpl/capacity.h \
	jpl/check.c \
	jpl/escpos.c jpl/escpos.h \
	jpl/models.c \
	jpl/reader.c \
	jpl/status.c jpl/status.h \
	jpl/table.c jpl/table.h \
	jpl/wire.c jpl/wire.h \
	jpl/writer.c

lib_LTLIBRARIES = jpl/libjpl.la
jpl_libjpl_la_SOURCES = $(jpl_libcore_a_SOURCES)
jpl_libjpl_la_CFLAGS = $(AM_CFLAGS) -fvisibility=hidden
jpl_libjpl_la_LDFLAGS = -version-info 1:0:1 -no-undefined
include_HEADERS = jpl/jpl.h
pkgconfig_DATA = jpl/libjpl.pc
examplesdir = $(docdir)/examples
dist_examples_DATA = examples/price-label.c examples/sheet-a4.pdf examples/tea.txt

unit_tests += tests/unit/test-writer tests/unit/test-reader
tests_unit_test_writer_SOURCES = tests/unit/test_writer.c
tests_unit_test_reader_SOURCES = tests/unit/test_reader.c
tests_unit_test_writer_LDADD = $(unit_libs)
tests_unit_test_reader_LDADD = $(unit_libs)
