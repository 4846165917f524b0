noinst_LIBRARIES += document/libdocument.a
document_libs = document/libdocument.a delivery/libdelivery.a $(imaging_libs) $(CUPS_LIBS)
document_libdocument_a_CPPFLAGS = $(AM_CPPFLAGS) $(READERS_CFLAGS)
document_libdocument_a_SOURCES = \
	document/charset.c document/charset.h \
	document/convert.c document/convert.h \
	document/drawing.h \
	document/fit.c document/fit.h \
	document/format.c document/format.h \
	document/held.c document/held.h \
	document/input.c document/input.h \
	document/label_notes.c document/label_notes.h \
	document/label_png.c document/label_png.h \
	document/labeller.c document/labeller.h \
	document/open.h \
	document/page_options.h \
	document/pixels.c document/pixels.h \
	document/raster/header.c document/raster/header.h \
	document/raster/layout.c document/raster/layout.h \
	document/raster/page.c document/raster/page.h \
	document/raster/read.c document/raster/read.h \
	document/reading.h \
	document/region.h \
	document/scratch.c document/scratch.h \
	document/sheet/features.c document/sheet/features.h \
	document/sheet/sheet.c document/sheet/sheet.h \
	document/survey.c document/survey.h \
	document/test_page.c document/test_page.h

# A program that calls open_document() links $(READERS_LIBS) as well.
if HAVE_DOCUMENTS
document_libdocument_a_SOURCES += \
	document/open.c \
	document/pdf/ghostscript.c document/pdf/ghostscript.h \
	document/pdf/pdf.c document/pdf/pdf.h \
	document/picture/canvas.c document/picture/canvas.h \
	document/picture/gif.c \
	document/picture/jpeg.c \
	document/picture/picture.c document/picture/picture.h \
	document/picture/png.c \
	document/text.c document/text.h
else
document_libdocument_a_SOURCES += document/open_absent.c
endif

if HAVE_DOCUMENTS
fuzzers += tests/fuzz/fuzz-document
endif
tests_fuzz_fuzz_document_SOURCES = tests/fuzz/fuzz_document.c
tests_fuzz_fuzz_document_LDFLAGS = $(fuzz_flags)
tests_fuzz_fuzz_document_LDADD = $(spooler_libs) $(READERS_LIBS)
