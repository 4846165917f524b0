/* Looking at and moving the dots of a bitmap. */
#ifndef IMAGING_DOTS_H
#define IMAGING_DOTS_H

#include "imaging/bitmap.h"
#include "imaging/rect.h"

#include <string.h>

static inline rect dots_bounds(const bitmap *dots)
{
    return (rect){0, 0, dots->width, dots->height};
}

static inline void dots_put(bitmap *dots, int x, int y, bool black)
{
    if (black)
        bitmap_set(dots, x, y);
    else
        bitmap_row(dots, y)[x >> 3] &= (uint8_t) ~(0x80U >> (x & 7));
}

/* The 64 dots from a byte on, the leftmost in the top bit. */
static inline uint64_t dots_word(const uint8_t *bytes)
{
    uint64_t word;
    memcpy(&word, bytes, sizeof word);
#if __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__
    word = __builtin_bswap64(word);
#endif
    return word;
}

/* Some of the rows, sharing their memory. */
static inline bitmap dots_rows(const bitmap *dots, int top, int count)
{
    return (bitmap){dots->width, count, dots->stride, bitmap_row(dots, top)};
}

/* The first x from `from` on that has the colour, or the width. */
int dots_find(const bitmap *dots, int y, int from, bool black);

/* Whatever lies outside the bitmap does not count. */
bool dots_are_all(const bitmap *dots, rect area, bool black);

static inline bool dots_are_white(const bitmap *dots, rect area)
{
    return dots_are_all(dots, area, false);
}

/* Makes an area white. It must lie inside the bitmap. */
void dots_clear(bitmap *dots, rect area);

/* The smallest rectangle around the black dots; all 0 if there are none. */
rect dots_ink(const bitmap *dots);

bool dots_equal(const bitmap *a, const bitmap *b);

/* Draws the black dots of `from` with its corner at x, y. What falls outside is lost. */
void dots_draw(bitmap *onto, const bitmap *from, int x, int y);

/* Turns the bitmap clockwise, 1 to 3 quarters. False without memory. */
bool dots_turn(bitmap *dots, int quarters);

/* Swaps left and right. False without memory. */
bool dots_mirror(bitmap *dots);

/* Makes a new bitmap whose rows are the columns of the first. False without memory. */
bool dots_transpose(const bitmap *from, bitmap *to);

#endif
