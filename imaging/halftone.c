#include "imaging/halftone.h"

#include "imaging/rect.h"
#include "imaging/tones.h"

#include <stdlib.h>
#include <string.h>

enum { HALF = 128, FULL = 255 };

/* How much of a dot the thinnest line that is kept covers, and the thinnest gap that is. */
enum { THINNEST_LINE = 24, THINNEST_GAP = 72 };

/* ---- Solid shapes ---- */

/* The cover of five dots in a line, with the one being decided in the middle. */
typedef struct {
    int far_before, before, middle, after, far_after;
} profile;

enum { REACH = 2 }; /* of a profile, from its middle */

static int cover_at(const samples *dots, const uint8_t *cover, int x, int y)
{
    bool inside = x >= 0 && x < dots->width && y >= 0 && y < dots->height;
    return inside ? cover[(size_t)y * dots->stride + (size_t)x] : 0;
}

static inline profile profile_at(const samples *dots, const uint8_t *cover, int x, int y, int dx,
                                 int dy)
{
    if (x >= REACH && x < dots->width - REACH && y >= REACH && y < dots->height - REACH) {
        const uint8_t *at = cover + (size_t)y * dots->stride + (size_t)x;
        ptrdiff_t step = dy * (ptrdiff_t)dots->stride + dx;
        return (profile){at[-2 * step], at[-step], *at, at[step], at[2 * step]};
    }
    return (profile){cover_at(dots, cover, x - 2 * dx, y - 2 * dy),
                     cover_at(dots, cover, x - dx, y - dy), cover_at(dots, cover, x, y),
                     cover_at(dots, cover, x + dx, y + dy),
                     cover_at(dots, cover, x + 2 * dx, y + 2 * dy)};
}

static profile inverted(profile p)
{
    return (profile){FULL - p.far_before, FULL - p.before, FULL - p.middle, FULL - p.after,
                     FULL - p.far_after};
}

/* Within two dots comes white, or else the next stroke with hardly a dip before it. */
static bool falls_away(int middle, int next, int far, bool wins_tie)
{
    if (far >= HALF)
        return next < HALF && next <= middle + middle / 4;
    return next < middle + wins_tie && 2 * lesser(next, far) <= middle;
}

/* Whether the profile crosses a thin line, of which this dot holds the most. */
static inline bool is_ridge(profile p)
{
    return falls_away(p.middle, p.before, p.far_before, false) &&
           falls_away(p.middle, p.after, p.far_after, true);
}

/*
 * No wider than two dots. A dip in a black line looks like a gap from one side, but from the other
 * it is a ridge.
 */
static bool is_gap(profile across, profile along)
{
    profile gap = inverted(across);
    return 4 * lesser(gap.before, gap.after) <= gap.middle && is_ridge(gap) &&
           greater(along.before, along.after) >= HALF;
}

/* The tip of a curve or corner that pokes into the next dot is a ridge too, but leads nowhere. */
static bool is_tip(const samples *dots, const uint8_t *cover, int x, int y, int dx, int dy)
{
    profile beyond = profile_at(dots, cover, x + dx, y + dy, dy, dx);
    return cover_at(dots, cover, x - dx, y - dy) >= HALF &&
           beyond.before + beyond.middle + beyond.after < THINNEST_LINE;
}

static bool is_thin_line(const samples *dots, const uint8_t *cover, int x, int y, int dx, int dy)
{
    return is_ridge(profile_at(dots, cover, x, y, dy, dx)) && !is_tip(dots, cover, x, y, dx, dy) &&
           !is_tip(dots, cover, x, y, -dx, -dy);
}

/* For a dot that is partly covered. A line or gap thinner than a dot gets one dot. */
static bool is_solid(const samples *dots, const uint8_t *cover, int x, int y)
{
    int middle = cover[(size_t)y * dots->stride + (size_t)x];
    if (middle < HALF)
        return is_thin_line(dots, cover, x, y, 0, 1) || is_thin_line(dots, cover, x, y, 1, 0);

    profile row = profile_at(dots, cover, x, y, 1, 0);
    profile column = profile_at(dots, cover, x, y, 0, 1);
    return !is_gap(row, column) && !is_gap(column, row);
}

/* Half cover decides most dots, and without a branch for each. */
static uint8_t solid_eight(const samples *dots, const uint8_t *cover, int first, int y)
{
    const uint8_t *eight = cover + (size_t)y * dots->stride + (size_t)first;
    unsigned byte = 0;
    unsigned doubtful = 0;
    for (unsigned i = 0; i < 8; i++) {
        byte = byte << 1U | (eight[i] > FULL - THINNEST_GAP);
        doubtful = doubtful << 1U | (eight[i] >= THINNEST_LINE);
    }
    for (doubtful &= ~byte; doubtful; doubtful &= doubtful - 1) {
        int bit = __builtin_ctz(doubtful);
        byte |= (unsigned)is_solid(dots, cover, first + 7 - bit, y) << bit;
    }
    return (uint8_t)byte;
}

/* Down a bar or the side of a frame nothing changes, and the dots above can be copied. */
static bool repeats_row_above(const samples *dots, const uint8_t *cover, int y)
{
    if (y <= REACH || y + REACH >= dots->height)
        return false;
    const uint8_t *first = cover + (size_t)(y - REACH - 1) * dots->stride;
    return memcmp(first, first + dots->stride, (2 * REACH + 1) * dots->stride) == 0;
}

static void draw_solid(const samples *dots, const uint8_t *cover, bitmap *out)
{
    for (int y = 0; y < dots->height; y++) {
        uint8_t *row = bitmap_row(out, y);
        if (repeats_row_above(dots, cover, y)) {
            memcpy(row, row - out->stride, out->stride);
            continue;
        }
        for (int first = 0; first < dots->width; first += 8)
            if (eight_bytes(cover + (size_t)y * dots->stride + first))
                row[first / 8] = solid_eight(dots, cover, first, y);
    }
}

/* ---- Dithering ---- */

static int printed_ink(int ink)
{
    if (ink <= PAPER_INK)
        return 0;
    return ink >= BLACK_INK ? FULL : ink;
}

/* An 8 x 8 Bayer matrix, by interleaving the bits of x ^ y and y in reverse. */
static int ordered_threshold(int x, int y)
{
    int rank = 0;
    for (int bit = 0; bit < 3; bit++)
        rank = rank << 2 | ((x ^ y) >> bit & 1) << 1 | (y >> bit & 1);
    return rank * 4 + 2;
}

static void draw_by_threshold(const samples *dots, bool ordered, bitmap *out)
{
    for (int y = 0; y < dots->height; y++) {
        const uint8_t *ink = dots->mean + (size_t)y * dots->stride;
        for (int x = 0; x < dots->width; x++)
            if (ink[x] && printed_ink(ink[x]) >= (ordered ? ordered_threshold(x, y) : HALF))
                bitmap_set(out, x, y);
    }
}

/* Floyd-Steinberg, to and fro. White and black take no error, so that edges stay clean. */
static void diffuse_row(const uint8_t *ink, const int *errors, int *next_errors, bitmap *out, int y)
{
    int step = y % 2 ? -1 : 1;
    int carried = 0;
    for (int x = step > 0 ? 0 : out->width - 1; x >= 0 && x < out->width; x += step) {
        int wanted = printed_ink(ink[x]);
        if (wanted == 0 || wanted == FULL) {
            if (wanted)
                bitmap_set(out, x, y);
            carried = 0;
            continue;
        }
        int error = wanted + (errors[x] + carried) / 16;
        if (error >= HALF) {
            bitmap_set(out, x, y);
            error -= FULL;
        }
        carried = 7 * error;
        next_errors[x - step] += 3 * error;
        next_errors[x] += 5 * error;
        next_errors[x + step] += error;
    }
}

static bool diffuse(const uint8_t *ink, size_t stride, bitmap *out)
{
    size_t length = (size_t)out->width + 2;
    int *rows = calloc(2 * length, sizeof *rows);
    if (!rows)
        return false;
    for (int y = 0; y < out->height; y++) {
        int *next_errors = rows + (y % 2 ? 0 : length);
        memset(next_errors, 0, length * sizeof *rows);
        diffuse_row(ink + (size_t)y * stride, rows + (y % 2 ? length : 0) + 1, next_errors + 1, out,
                    y);
    }
    free(rows);
    return true;
}

/* ---- Both, each where it belongs ---- */

/* Splits a dot into the share that a solid shape covers, and the grey that is left to dither. */
static void separate(const samples *dots, size_t at, uint8_t *tone, uint8_t *cover)
{
    int mean = dots->mean[at];
    int darkest = dots->darkest[at];
    int lightest = dots->lightest[at];
    int grey = 0;
    if (*tone != TONE_AREA) {
        int ink = *tone == TONE_BLACK_ON_WHITE ? FULL : *tone;
        /* A stroke that two pixels share has a third of its ink in each. JPEG's noise has less. */
        *cover = (uint8_t)(4 * darkest < ink ? 0 : lesser(FULL, mean * FULL / ink));
    } else if (darkest >= BLACK_INK && darkest - lightest >= FULL / 4) {
        *cover = (uint8_t)((mean - lightest) * FULL / (darkest - lightest));
        grey = lightest;
    } else {
        grey = mean;
    }
    *tone = (uint8_t)grey;
}

static bool draw_mixed(const samples *dots, int dots_per_mm, bitmap *out)
{
    size_t size = dots->stride * (size_t)dots->height;
    uint8_t *tone = tones_classify(dots, dots_per_mm);
    uint8_t *cover = calloc(size, 1);
    bool drawn = tone && cover;
    if (drawn) {
        for (size_t at = 0; at < size; at++)
            if (dots->darkest[at])
                separate(dots, at, &tone[at], &cover[at]);
        draw_solid(dots, cover, out);
        drawn = diffuse(tone, dots->stride, out);
    }
    free(tone);
    free(cover);
    return drawn;
}

bool halftone(const samples *dots, halftone_method method, int dots_per_mm, bitmap *out)
{
    if (method == HALFTONE_DIFFUSION)
        return diffuse(dots->mean, dots->stride, out);
    if (method == HALFTONE_AUTO && tones_has_grey(dots))
        return draw_mixed(dots, dots_per_mm, out);

    if (method == HALFTONE_AUTO)
        draw_solid(dots, dots->mean, out);
    else
        draw_by_threshold(dots, method == HALFTONE_ORDERED, out);
    return true;
}
