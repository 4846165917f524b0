#include "imaging/symbols/view.h"

enum { N = SAMPLES_PER_DOT };

/* Modules that are drawn one by one may leave a crack of so many samples between them. */
enum { WIDEST_CRACK = 2 };

/* The bitmap that tells a dot's darker samples from its lighter ones. */
static const bitmap *shape_of(const samples *detail, size_t at)
{
    return has_low_contrast(detail->darkest[at], detail->lightest[at]) ? &detail->darker
                                                                       : &detail->fine;
}

static int page_tone(const samples *detail, int x, int y)
{
    size_t at = (size_t)(y / N) * detail->stride + (size_t)(x / N);
    if (detail->darkest[at] == detail->lightest[at] || bitmap_get(shape_of(detail, at), x, y))
        return detail->darkest[at];
    return detail->lightest[at];
}

int view_grey_tone(const view *v, int x, int y)
{
    if (!rect_contains(view_bounds(v), (rect){x, y, x + 1, y + 1}))
        return 0;
    int tone = v->turned ? page_tone(v->detail, y, x) : page_tone(v->detail, x, y);
    return v->inverted ? 255 - tone : tone;
}

dot_tones view_dot(const view *v, int x, int y)
{
    const samples *detail = v->detail;
    size_t at = (size_t)(v->turned ? x : y) * detail->stride + (size_t)(v->turned ? y : x);
    int mean = detail->mean[at];
    dot_tones dot = {mean == 255 ? 255 : 0, mean, mean ? 255 : 0};
    if (detail->has_extremes)
        dot = (dot_tones){detail->lightest[at], mean, detail->darkest[at]};
    return v->inverted ? (dot_tones){255 - dot.darkest, 255 - mean, 255 - dot.lightest} : dot;
}

bool view_is_all(const view *v, rect area, bool ink)
{
    if (ink && !rect_contains(view_bounds(v), area))
        return false;
    return dots_are_all(v->fine, oriented(v->turned, area), ink != v->inverted);
}

static int column_length(const view *v, int x, int y, int step, int reach)
{
    bool colour = view_ink(v, x, y);
    int length = 0;
    for (int next = 1; next <= lesser(reach, length + 1 + WIDEST_CRACK); next++)
        if (view_ink(v, x, y + step * next) == colour)
            length = next;
    return length;
}

rect view_column(const view *v, int x, int y, int reach)
{
    return (rect){x, y - column_length(v, x, y, -1, reach), x + 1,
                  y + column_length(v, x, y, 1, reach) + 1};
}

static void add_edge(scanline *line, int at)
{
    if (line->count && at - line->edges[line->count - 1] <= WIDEST_CRACK)
        line->count--;
    else
        line->edges[line->count++] = at;
}

void view_list_changes(const view *v, int *rows)
{
    enum { STEP = SMALLEST_MODULE - 1 };
    const bitmap *fine = v->fine;
    for (int y = 0; y < fine->height; y += STEP)
        if (!y || memcmp(bitmap_row(fine, y), bitmap_row(fine, y - STEP), fine->stride) != 0)
            *rows++ = y;
    *rows = -1;
}

static void scan_column(const bitmap *fine, int x, scanline *line)
{
    const uint8_t *bytes = fine->bits + (x >> 3);
    size_t stride = fine->stride;
    unsigned mask = 0x80U >> (x & 7);
    unsigned last = 0;
    for (const int *row = line->changes; *row >= 0; row++)
        if ((bytes[(size_t)*row * stride] & mask) != last) {
            int y = *row;
            while (y > 0 && (bytes[(size_t)(y - 1) * stride] & mask) != last)
                y--;
            last ^= mask;
            add_edge(line, y);
        }
}

void view_scan(const view *v, int y, scanline *line)
{
    int width = view_bounds(v).right;
    line->y = y;
    line->count = 0;
    if (v->turned)
        scan_column(v->fine, y, line);
    else
        for (int x = 0; (x = dots_find(v->fine, y, x, line->count % 2 == 0)) < width;)
            add_edge(line, x);
    if (line->count % 2)
        line->edges[line->count++] = width;
}

/* Sets the samples of one dot: those of `shape`, or all without one. */
static void put_dot(bitmap *fine, int x, int y, const bitmap *shape)
{
    size_t byte = (size_t)x * N / 8;
    unsigned mask = 0xF800U >> (unsigned)(x * N % 8);
    for (int row = y * N; row < (y + 1) * N; row++) {
        const uint8_t *from = shape ? bitmap_row(shape, row) + byte : (const uint8_t[]){255, 255};
        uint8_t *to = bitmap_row(fine, row) + byte;
        to[0] |= from[0] & (uint8_t)(mask >> 8U);
        to[1] |= from[1] & (uint8_t)mask;
    }
}

static void cut_eight(const samples *detail, int level, int first, int y, bitmap *fine)
{
    for (int x = first; x < lesser(first + 8, detail->width); x++) {
        size_t at = (size_t)y * detail->stride + (size_t)x;
        if (detail->darkest[at] >= level)
            put_dot(fine, x, y, detail->lightest[at] >= level ? NULL : shape_of(detail, at));
    }
}

bool view_cut_at(const samples *detail, int level, bitmap *fine)
{
    if (!bitmap_init(fine, detail->width * N, detail->height * N))
        return false;
    for (int y = 0; y < detail->height; y++)
        for (int first = 0; first < detail->width; first += 8)
            if (eight_bytes(detail->darkest + (size_t)y * detail->stride + (size_t)first))
                cut_eight(detail, level, first, y, fine);
    return true;
}
