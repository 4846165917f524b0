#include "document/raster/read.h"

#include <stdlib.h>

/*
 * In a compressed raster libcups reads ahead, and would swallow the next header before it could be
 * previewed. It never needs more than a header at once, so a larger request gets a single byte.
 */
static ssize_t supply_bytes(void *context, unsigned char *bytes, size_t wanted)
{
    raster_reader *reader = context;
    bool reading_ahead = reader->kind->compressed && wanted > sizeof(cups_page_header2_t);
    return (ssize_t)input_read(reader->in, bytes, reading_ahead ? 1 : wanted);
}

static bool is_readable(const raster_reader *reader)
{
    return input_is_readable(reader->in, reader->why);
}

bool raster_open(raster_reader *reader, input *in, failure *why)
{
    *reader = (raster_reader){.in = in, .why = why};
    size_t available;
    const uint8_t *magic = input_peek(in, 4, &available);
    if (!available)
        return is_readable(reader) && fail_with(why, "The input is empty");

    reader->kind = available >= 4 ? raster_kind_of(magic) : NULL;
    if (!reader->kind)
        return fail_with(why, "The input is not a raster: it must be CUPS, PWG or Apple raster");
    reader->raster = cupsRasterOpenIO(supply_bytes, reader, CUPS_RASTER_READ);
    return reader->raster || fail_with(why, "The raster is cut short before its first page");
}

void raster_close(raster_reader *reader)
{
    if (reader->raster)
        cupsRasterClose(reader->raster);
    free(reader->row);
    free(reader->scratch);
}

static bool read_row(raster_reader *reader)
{
    unsigned length = reader->header.cupsBytesPerLine;
    if (cupsRasterReadPixels(reader->raster, reader->row, length) != length)
        return is_readable(reader) &&
               fail_with(reader->why, "The raster is cut short after %u of the page's %u lines",
                         reader->rows_read, reader->header.cupsHeight);
    reader->rows_read++;
    return true;
}

static const uint8_t *next_row(void *source, row_format format)
{
    raster_reader *reader = source;
    if (!read_row(reader))
        return NULL;
    return pixels_convert(reader->format, format, reader->row, reader->header.cupsWidth,
                          reader->scratch);
}

static bool preview_header(raster_reader *reader, page *sheet)
{
    size_t available;
    const uint8_t *bytes = input_peek(reader->in, reader->kind->header_size, &available);
    if (!is_readable(reader) || !available)
        return false;
    if (available < reader->kind->header_size)
        return fail_with(reader->why, "The raster is cut short inside a page header");
    raster_header_preview(reader->kind, bytes, &reader->header);
    return raster_header_describe(&reader->header, &reader->format, sheet, reader->why);
}

bool raster_next_page(raster_reader *reader, page *sheet)
{
    if (!preview_header(reader, sheet))
        return false;
    if (!cupsRasterReadHeader2(reader->raster, &reader->header))
        return fail_with(reader->why, "libcups refuses the page header");
    if (!raster_header_describe(&reader->header, &reader->format, sheet, reader->why))
        return false;
    sheet->next_row = next_row;
    sheet->source = reader;

    free(reader->row);
    free(reader->scratch);
    reader->row = malloc(reader->header.cupsBytesPerLine);
    reader->scratch = malloc(reader->header.cupsWidth);
    reader->rows_read = 0;
    return (reader->row && reader->scratch) || fail_for_memory(reader->why);
}

bool raster_finish_page(raster_reader *reader)
{
    while (reader->rows_read < reader->header.cupsHeight)
        if (!read_row(reader))
            return false;
    return true;
}
