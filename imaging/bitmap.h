/* A label's dots. */
#ifndef IMAGING_BITMAP_H
#define IMAGING_BITMAP_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/*
 * One bit a dot, the leftmost in bit 7, 1 for black. The stride is a multiple of 8 and leaves at
 * least 8 spare bytes after each row, so that a word can be read from any byte of the row. All bits
 * past the width are 0.
 */
typedef struct {
    int width, height;
    size_t stride;
    uint8_t *bits;
} bitmap;

static inline size_t bitmap_stride(int width)
{
    return ((size_t)width + 63) / 64 * 8 + 8;
}

/* All white. False without memory. */
bool bitmap_init(bitmap *dots, int width, int height);
void bitmap_free(bitmap *dots);

static inline uint8_t *bitmap_row(const bitmap *dots, int y)
{
    return dots->bits + (size_t)y * dots->stride;
}

static inline bool bitmap_get(const bitmap *dots, int x, int y)
{
    return bitmap_row(dots, y)[x >> 3] & 0x80 >> (x & 7);
}

static inline void bitmap_set(bitmap *dots, int x, int y)
{
    bitmap_row(dots, y)[x >> 3] |= (uint8_t)(0x80 >> (x & 7));
}

#endif
