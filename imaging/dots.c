#include "imaging/dots.h"

#include <string.h>

static int find_before(const uint8_t *row, int from, int end, bool black)
{
    for (int x = from; x < end; x += 64 - (x & 7)) {
        uint64_t word = dots_word(row + (x >> 3));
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

bool dots_are_all(const bitmap *dots, rect area, bool black)
{
    area = rect_intersection(area, dots_bounds(dots));
    for (int y = area.top; y < area.bottom; y++)
        if (find_before(bitmap_row(dots, y), area.left, area.right, !black) < area.right)
            return false;
    return true;
}

void dots_clear(bitmap *dots, rect area)
{
    for (int y = area.top; y < area.bottom; y++)
        for (int x = area.left; x < area.right; x = (x | 7) + 1) {
            unsigned from_x = 0xFFU >> (x & 7);
            unsigned past_area = 0xFFU >> lesser(8, area.right - (x & ~7));
            bitmap_row(dots, y)[x >> 3] &= (uint8_t)(~from_x | past_area);
        }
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
        uint64_t bits = dots_word(from + ((x - shift) >> 3)) << ((x - shift) & 7) >> (64 - count);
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

/* Row i of the square is byte i from the top of the word. */
static uint64_t transpose_square(uint64_t square)
{
    uint64_t swapped = (square ^ square >> 7U) & 0x00AA00AA00AA00AAU;
    square ^= swapped ^ swapped << 7U;
    swapped = (square ^ square >> 14U) & 0x0000CCCC0000CCCCU;
    square ^= swapped ^ swapped << 14U;
    swapped = (square ^ square >> 28U) & 0x00000000F0F0F0F0U;
    return square ^ swapped ^ swapped << 28U;
}

static void transpose_at(const bitmap *from, bitmap *to, int left, int top)
{
    uint64_t square = 0;
    for (int i = 0; i < lesser(8, from->height - top); i++)
        square |= (uint64_t)bitmap_row(from, top + i)[left / 8] << (56 - 8 * i);
    square = transpose_square(square);
    for (int i = 0; square && i < lesser(8, from->width - left); i++)
        bitmap_row(to, left + i)[top / 8] = (uint8_t)(square >> (56 - 8 * i));
}

bool dots_transpose(const bitmap *from, bitmap *to)
{
    if (!bitmap_init(to, from->height, from->width))
        return false;
    for (int top = 0; top < from->height; top += 8)
        for (int word = 0; word < from->width; word += 64)
            if (!dots_are_white(from, (rect){word, top, word + 64, top + 8}))
                for (int left = word; left < lesser(word + 64, from->width); left += 8)
                    transpose_at(from, to, left, top);
    return true;
}

static void flip(bitmap *dots)
{
    for (int y = 0; y < dots->height / 2; y++) {
        uint8_t *upper = bitmap_row(dots, y);
        uint8_t *lower = bitmap_row(dots, dots->height - 1 - y);
        for (size_t i = 0; i < dots->stride; i++) {
            uint8_t kept = upper[i];
            upper[i] = lower[i];
            lower[i] = kept;
        }
    }
}

/* Any turn or mirror is made of two steps. The steps are 'T' to transpose and 'F' to flip. */
static bool rearrange(bitmap *dots, const char *steps)
{
    for (; *steps; steps++) {
        bitmap transposed;
        if (*steps == 'F') {
            flip(dots);
            continue;
        }
        if (!dots_transpose(dots, &transposed))
            return false;
        bitmap_free(dots);
        *dots = transposed;
    }
    return true;
}

bool dots_turn(bitmap *dots, int quarters)
{
    return rearrange(dots, quarters == 1 ? "FT" : quarters == 2 ? "FTFT" : "TF");
}

bool dots_mirror(bitmap *dots)
{
    return rearrange(dots, "TFT");
}
