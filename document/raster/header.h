/* What a raster's page header must be like, and the page that it describes. */
#ifndef DOCUMENT_RASTER_HEADER_H
#define DOCUMENT_RASTER_HEADER_H

#include "document/pixels.h"
#include "imaging/failure.h"

#include <cups/raster.h>

/* docs/limits.md lists these. */
enum {
    MAX_RESOLUTION = 4800, /* dpi */
    MAX_LINE_BYTES = 4 << 20
};

/* A kind of raster file, told by its first four bytes. */
typedef struct {
    const char *magic;
    size_t header_size;
    bool big_endian, compressed, apple;
} raster_kind;

/* NULL if the bytes begin no raster. */
const raster_kind *raster_kind_of(const uint8_t magic[4]);

/*
 * Reads the numbers of a header from its bytes. libcups allocates by a header before it hands it
 * over, and refuses a bad one without saying why, so each is checked in this form first.
 */
void raster_header_preview(const raster_kind *kind, const uint8_t *bytes,
                           cups_page_header2_t *header);

/* Fills in the format, and all of the page but its rows. */
bool raster_header_describe(const cups_page_header2_t *header, pixel_format *format, page *sheet,
                            failure *why);

#endif
