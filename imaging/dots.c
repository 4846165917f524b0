#include "imaging/dots.h"

#include <string.h>

/* The 64 dots from a byte on, the leftmost in the top bit. */
static uint64_t word_at(const uint8_t *bytes)
{
    uint64_t word;
    memcpy(&word, bytes, sizeof word);
#if __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__
    word = __builtin_bswap64(word);
#endif
    return word;
}

static int find_before(const uint8_t *row, int from, int end, bool black)
{
    for (int x = from; x < end; x += 64 - (x & 7)) {
        uint64_t word = word_at(row + (x >> 3));
        word = (black ? word : ~word) << (x & 7);
        if (word)
            return lesser(x + __builtin_clzll(word), end);
    }
    return end;
}

int dots_find(const bitmap *dots, int y, int from, bool black)
{
    return find_before(bitmap_row(dots, y), from, dots->width, black);
}

bool dots_are_white(const bitmap *dots, rect area)
{
    area = rect_intersection(area, dots_bounds(dots));
    for (int y = area.top; y < area.bottom; y++)
        if (find_before(bitmap_row(dots, y), area.left, area.right, true) < area.right)
            return false;
    return true;
}

rect dots_ink(const bitmap *dots)
{
    rect ink = {dots->width, dots->height, 0, 0};
    for (int y = 0; y < dots->height; y++) {
        int first = dots_find(dots, y, 0, true);
        for (int x = greater(first, ink.right); (x = dots_find(dots, y, x, true)) < dots->width;)
            ink.right = x = dots_find(dots, y, x, false);
        if (first < dots->width)
            ink = rect_union(ink, (rect){first, y, first + 1, y + 1});
    }
    return rect_is_empty(ink) ? (rect){0} : ink;
}

bool dots_equal(const bitmap *a, const bitmap *b)
{
    return a->width == b->width && a->height == b->height &&
           memcmp(a->bits, b->bits, a->stride * (size_t)a->height) == 0;
}

static void draw_row(uint8_t *onto, const uint8_t *from, int left, int right, int shift)
{
    for (int x = left; x < right;) {
        int count = lesser(8 - (x & 7), right - x);
        uint64_t bits = word_at(from + ((x - shift) >> 3)) << ((x - shift) & 7) >> (64 - count);
        onto[x >> 3] |= (uint8_t)(bits << (8 - (x & 7) - count));
        x += count;
    }
}

void dots_draw(bitmap *onto, const bitmap *from, int x, int y)
{
    rect area =
        rect_intersection(dots_bounds(onto), (rect){x, y, x + from->width, y + from->height});
    for (int row = area.top; row < area.bottom; row++)
        draw_row(bitmap_row(onto, row), bitmap_row(from, row - y), area.left, area.right, x);
}

bool dots_turn(bitmap *dots, int quarters)
{
    int width = dots->width;
    int height = dots->height;
    bitmap turned;
    if (!bitmap_init(&turned, quarters == 2 ? width : height, quarters == 2 ? height : width))
        return false;
    for (int y = 0; y < height; y++)
        for (int x = 0; (x = dots_find(dots, y, x, true)) < width; x++)
            if (quarters == 1)
                bitmap_set(&turned, height - 1 - y, x);
            else if (quarters == 2)
                bitmap_set(&turned, width - 1 - x, height - 1 - y);
            else
                bitmap_set(&turned, y, width - 1 - x);
    bitmap_free(dots);
    *dots = turned;
    return true;
}
