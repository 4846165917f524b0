/* The first stage: pages from CUPS, PWG or Apple raster. */
#ifndef DOCUMENT_RASTER_READ_H
#define DOCUMENT_RASTER_READ_H

#include "document/input.h"
#include "document/raster/header.h"

typedef struct {
    input *in;
    failure *why;
    const raster_kind *kind;
    cups_raster_t *raster;

    cups_page_header2_t header; /* of the current page */
    pixel_format format;
    unsigned rows_read;
    uint8_t *row, *scratch;
} raster_reader;

/* Close the reader whether or not this succeeds. It must not move while it is open. */
bool raster_open(raster_reader *reader, input *in, failure *why);
void raster_close(raster_reader *reader);

/* False after the last page, and with a message in `why` for a broken one. */
bool raster_next_page(raster_reader *reader, page *sheet);

/* Reads the rows that nobody wanted, which proves that the page is whole. */
bool raster_finish_page(raster_reader *reader);

#endif
