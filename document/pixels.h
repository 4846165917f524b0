/* Rows of any ordinary pixel format, as ink. */
#ifndef DOCUMENT_PIXELS_H
#define DOCUMENT_PIXELS_H

#include "imaging/page.h"

#include <stddef.h>

typedef struct {
    unsigned colors; /* 1; 3 for RGB or CMY; 4 for CMYK */
    unsigned bits;   /* of one colour: 1, 8, or 16 in the host's byte order */
    bool additive;   /* more is lighter */
} pixel_format;

/* Rec. 601 weights, in 256ths. They serve for CMY too, each ink being the lack of one light. */
static inline unsigned pixels_weigh(unsigned first, unsigned second, unsigned third)
{
    return (77 * first + 150 * second + 29 * third + 128) >> 8U;
}

/* One-bit RGB is padded to four bits a pixel. */
unsigned pixel_bits(pixel_format format);

/* May change `row`. The result is `row` itself or `scratch`, which has a byte for each pixel. */
const uint8_t *pixels_convert(pixel_format from, row_format to, uint8_t *row, size_t width,
                              uint8_t *scratch);

#endif
