/* Rectangles of a page, read 64 dots at a time. */
#ifndef IMAGING_ENCODE_AREA_H
#define IMAGING_ENCODE_AREA_H

#include "imaging/bitmap.h"
#include "imaging/rect.h"

static inline int divide_up(int count, int step)
{
    return (count + step - 1) / step;
}

static inline int area_height(rect box)
{
    return box.bottom - box.top;
}

static inline int area_width(rect box)
{
    return box.right - box.left;
}

static inline int area_row_bytes(rect box)
{
    return (area_width(box) + 7) >> 3;
}

/* The 64 dots from x on, the first in the top bit. Compilers make one load of the eight. */
static inline uint64_t dots_from(const uint8_t *row, int x)
{
    const uint8_t *at = row + (x >> 3);
    uint64_t word = (uint64_t)at[0] << 56 | (uint64_t)at[1] << 48 | (uint64_t)at[2] << 40 |
                    (uint64_t)at[3] << 32 | (uint64_t)at[4] << 24 | (uint64_t)at[5] << 16 |
                    (uint64_t)at[6] << 8 | at[7];
    return word << (x & 7) | (uint64_t)(at[8] >> (8 - (x & 7)));
}

/* The mask of a word's first dots. */
static inline uint64_t first_dots(int count)
{
    return count < 64 ? ~(UINT64_MAX >> count) : UINT64_MAX;
}

static inline uint64_t dots_between(const uint8_t *row, int x, int right)
{
    return dots_from(row, x) & first_dots(right - x);
}

static inline bool row_is_white(const uint8_t *row, int left, int right)
{
    for (int x = left; x < right; x += 64)
        if (dots_between(row, x, right))
            return false;
    return true;
}

static inline bool rows_are_alike(const uint8_t *one, const uint8_t *other, int left, int right)
{
    for (int x = left; x < right; x += 64)
        if ((dots_from(one, x) ^ dots_from(other, x)) & first_dots(right - x))
            return false;
    return true;
}

/* The first dot of that colour from x on, or right if there is none before it. */
static inline int find_dot(const uint8_t *row, int x, int right, bool black)
{
    for (; x < right; x += 64) {
        uint64_t word = black ? dots_from(row, x) : ~dots_from(row, x);
        if (word)
            return lesser(x + __builtin_clzll(word), right);
    }
    return right;
}

/* One past the last black dot before right, or left if there is none. */
static inline int end_of_ink(const uint8_t *row, int left, int right)
{
    for (int x; right > left; right = x) {
        x = greater(left, right - 64);
        uint64_t word = dots_between(row, x, right);
        if (word)
            return x + 64 - __builtin_ctzll(word);
    }
    return left;
}

/* Without its white rows at the top and bottom. A white area has no height left. */
static inline rect area_trim_rows(const bitmap *dots, rect box)
{
    while (box.top < box.bottom && row_is_white(bitmap_row(dots, box.top), box.left, box.right))
        box.top++;
    while (box.top < box.bottom &&
           row_is_white(bitmap_row(dots, box.bottom - 1), box.left, box.right))
        box.bottom--;
    return box;
}

static inline bool area_is_black(const bitmap *dots, rect box)
{
    for (int y = box.top; y < box.bottom; y++)
        if (find_dot(bitmap_row(dots, y), box.left, box.right, false) < box.right)
            return false;
    return true;
}

#endif
