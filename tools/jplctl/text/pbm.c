#include "tools/jplctl/text/pbm.h"

#include "jpl/wire.h"

#include <ctype.h>
#include <errno.h>
#include <string.h>

#define CUT_SHORT "it ends before its last row"

/* A comment reads as the line end that closes it. */
static int next_byte(FILE *file)
{
    int byte = getc(file);
    if (byte == '#')
        while (byte != EOF && byte != '\n' && byte != '\r')
            byte = getc(file);
    return byte;
}

static int next_visible(FILE *file)
{
    int byte = next_byte(file);
    while (isspace(byte))
        byte = next_byte(file);
    return byte;
}

/* Also takes the one blank that follows. 0 if there is no number. */
static uint32_t read_side(FILE *file)
{
    uint32_t side = 0;
    int byte = next_visible(file);
    for (; isdigit(byte); byte = next_byte(file))
        if (side <= UINT16_MAX)
            side = side * 10 + (uint32_t)(byte - '0');
    return isspace(byte) ? side : 0;
}

static const char *read_plain_row(FILE *file, uint32_t width, uint8_t *row)
{
    memset(row, 0, (width + 7) / 8);
    for (uint32_t x = 0; x < width; x++) {
        int dot = next_visible(file);
        if (dot != '0' && dot != '1')
            return dot == EOF ? CUT_SHORT : "a dot is neither 0 nor 1";
        row[x / 8] |= (uint8_t)((dot - '0') << (7 - x % 8));
    }
    return NULL;
}

static const char *read_raw_row(FILE *file, uint32_t width, uint8_t *row)
{
    size_t length = (width + 7) / 8;
    if (fread(row, 1, length, file) != length)
        return CUT_SHORT;
    /* PBM leaves the bits past the width open, and firmware might print them. */
    row[length - 1] &= (uint8_t)(0xFF00U >> ((width - 1) % 8 + 1));
    return NULL;
}

/* The digit after the P, or 0. */
static int read_kind(FILE *file)
{
    int first = getc(file);
    if (first == 0xEF && getc(file) == 0xBB && getc(file) == 0xBF)
        first = getc(file);
    return first == 'P' ? getc(file) : 0;
}

const char *pbm_read(FILE *file, uint32_t *width, uint32_t *height, jpl_buffer *dots)
{
    int kind = read_kind(file);
    if (ferror(file))
        return strerror(errno);
    if (kind != '1' && kind != '4')
        return "it is not a black-and-white PBM (P1 or P4); convert it to one";
    *width = read_side(file);
    *height = read_side(file);
    if (!*width || !*height)
        return "its header has no width and height";
    uint64_t length = jpl_wire_dots_length(&(jpl_command){.width = *width, .height = *height});
    if (*width > UINT16_MAX || *height > UINT16_MAX || length > JPL_MAX_BITMAP)
        return "it is larger than the limit for one bitmap";
    if (!jpl_buffer_reserve(dots, (size_t)length))
        return "out of memory";

    const char *problem = NULL;
    for (uint32_t y = 0; y < *height && !problem; y++) {
        uint8_t *row = dots->bytes + dots->length;
        problem = kind == '1' ? read_plain_row(file, *width, row) : read_raw_row(file, *width, row);
        dots->length += (*width + 7) / 8;
    }
    return problem;
}
