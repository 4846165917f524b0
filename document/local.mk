noinst_LIBRARIES += document/libdocument.a
document_libs = document/libdocument.a delivery/libdelivery.a $(imaging_libs) $(CUPS_LIBS)
document_libdocument_a_SOURCES = \
	document/charset.c document/charset.h \
	document/crop.c document/crop.h \
	document/crop_find.c \
	document/format.c document/format.h \
	document/input.c document/input.h \
	document/pixels.c document/pixels.h \
	document/raster_header.c document/raster_header.h \
	document/raster_layout.c document/raster_layout.h \
	document/read.c document/read.h
