/* A page as the imaging stages take it, whatever file it came from. */
#ifndef IMAGING_PAGE_H
#define IMAGING_PAGE_H

#include <stdbool.h>
#include <stdint.h>

#define MM_PER_INCH 25.4
#define MM_PER_POINT (MM_PER_INCH / 72)

/* docs/limits.md lists these. */
enum { MAX_PAGE_LONG_MM = 5000, MAX_PAGE_SHORT_MM = 500 };

/* With a millimetre to spare for rounding. */
static inline bool page_size_is_allowed(double width_mm, double height_mm)
{
    return width_mm <= MAX_PAGE_LONG_MM + 1 && height_mm <= MAX_PAGE_LONG_MM + 1 &&
           (width_mm <= MAX_PAGE_SHORT_MM + 1 || height_mm <= MAX_PAGE_SHORT_MM + 1);
}

typedef struct {
    int pixels;
    double pixels_per_mm;
    double length_mm; /* of the paper, which the pixels may not fill; 0 if not stated */
    double margin_mm; /* from the paper's edge to the first pixel */
} page_axis;

typedef enum {
    ROW_INK, /* a byte a pixel: 0 is white and 255 black */
    ROW_BITS /* a bit a pixel as in a bitmap, but with any padding; only for bilevel rows */
} row_format;

typedef struct {
    page_axis x, y;
    bool whole_points; /* the lengths were rounded to points, and so may be 0.35 mm out */
    bool bilevel;
    int bilevel_above, bilevel_below; /* if it is not: so many rows at its ends are */

    /* Gives the rows from the top, each valid until the next call. NULL if the input fails. */
    const uint8_t *(*next_row)(void *source, row_format format);
    void *source;
} page;

#endif
