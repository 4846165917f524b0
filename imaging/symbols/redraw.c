#include "imaging/symbols/redraw.h"

#include "imaging/halftone.h"
#include "imaging/symbols/whole.h"

#include <math.h>
#include <stdlib.h>

enum { N = SAMPLES_PER_DOT };

/* Gives a run of dots in a row of the page the colour, but for those of the rest. */
static void fill_row(const easel *on, int y, int left, int right, bool black)
{
    uint8_t *dots = bitmap_row(on->dots, y);
    const uint8_t *rest = bitmap_row(on->rest, y);
    for (int x = left; x < right; x = (x | 7) + 1) {
        unsigned mask =
            0xFFU >> (x & 7) & ~(0xFFU >> lesser(8, right - (x & ~7))) & ~(unsigned)rest[x >> 3];
        dots[x >> 3] = (uint8_t)(black ? dots[x >> 3] | mask : dots[x >> 3] & ~mask);
    }
}

/* The area is in the symbol's view. */
static void fill(const symbol *s, const easel *on, rect area, bool ink)
{
    area = rect_intersection(oriented(s->v.turned, area), dots_bounds(on->dots));
    for (int y = area.top; y < area.bottom; y++)
        fill_row(on, y, area.left, area.right, ink != s->v.inverted);
}

/* A scanner takes the dots of a dithered background for bars. */
static void clear_quiet_zone(const symbol *s, const easel *on, rect body, double module)
{
    int quiet = (int)ceil(s->quiet.ideal * module);
    fill(s, on, rect_grown(body, quiet, s->kind == SYMBOL_LINEAR ? 0 : quiet), false);
}

/* ---- Pictures: digits, bearers and logos ---- */

/* Where a place along one axis of the new symbol was, in samples. */
typedef struct {
    const ruling *r;   /* NULL if nothing moves */
    int start, module; /* in dots */
    double beside;     /* samples a dot, beyond the ends of the ruling */
} axis_map;

static double source_of(const axis_map *map, double dot)
{
    if (!map->r)
        return dot * N;
    const stripe *s = map->r->stripes;
    double into = dot - map->start;
    if (into < 0)
        return s->start + into * map->beside;
    for (; s < map->r->stripes + map->r->count; into -= stripe_dots(s++, map->module))
        if (into < stripe_dots(s, map->module))
            return s->start + (s[1].start - s->start) * into / stripe_dots(s, map->module);
    return s->start + into * map->beside;
}

static void list_sources(const axis_map *map, int first, int count, int *sources)
{
    for (int i = 0; i < count * N; i++)
        sources[i] = (int)floor(source_of(map, first + (i + 0.5) / N));
}

/* With the symbol's paper as white and its ink as black, so that its own parts print solid. */
static int stretched(const symbol *s, int tone)
{
    int range = greater(1, s->tones.ink - s->tones.paper);
    return greater(0, lesser(255, (tone - s->tones.paper) * 255 / range));
}

static void sample_dot(const symbol *s, rect from, const int *xs, const int *ys, samples *into,
                       size_t at)
{
    int sum = 0;
    int darkest = 0;
    int lightest = 255;
    for (int y = 0; y < N; y++)
        for (int x = 0; x < N; x++) {
            int tone = rect_holds(from, xs[x], ys[y]) ? view_tone(&s->v, xs[x], ys[y]) : 0;
            sum += tone;
            darkest = greater(darkest, tone);
            lightest = lesser(lightest, tone);
        }
    into->mean[at] = (uint8_t)stretched(s, sum / (N * N));
    into->darkest[at] = (uint8_t)stretched(s, darkest);
    into->lightest[at] = (uint8_t)stretched(s, lightest);
}

static void ink_dots(const symbol *s, const easel *on, const bitmap *picture, rect to)
{
    for (int y = 0; y < picture->height; y++)
        for (int x = 0, end = 0; (x = dots_find(picture, y, end, true)) < picture->width;) {
            end = dots_find(picture, y, x, false);
            fill(s, on, (rect){to.left + x, to.top + y, to.left + end, to.top + y + 1}, true);
        }
}

/* Samples an area of the page afresh for the dots `to`, and halftones it as the page was. */
static bool draw_picture(const symbol *s, const easel *on, rect from, rect to,
                         const axis_map maps[2])
{
    if (rect_is_empty(to))
        return true;
    samples picture = {
        .width = to.right - to.left, .height = to.bottom - to.top, .has_extremes = true};
    picture.stride = ((size_t)picture.width + 7) / 8 * 8;
    size_t size = picture.stride * (size_t)picture.height;
    uint8_t *planes = calloc(3, size);
    int *xs = calloc((size_t)(picture.width + picture.height) * N, sizeof *xs);
    bitmap dots = {0};
    bool drawn = planes && xs && bitmap_init(&dots, picture.width, picture.height);
    if (drawn) {
        int *ys = xs + picture.width * N;
        picture.mean = planes;
        picture.darkest = planes + size;
        picture.lightest = planes + 2 * size;
        list_sources(&maps[0], to.left, picture.width, xs);
        list_sources(&maps[1], to.top, picture.height, ys);
        for (int y = 0; y < picture.height; y++)
            for (int x = 0; x < picture.width; x++)
                sample_dot(s, from, xs + x * N, ys + y * N, &picture,
                           (size_t)y * picture.stride + (size_t)x);
        drawn = halftone(&picture, on->chosen->halftone, (int)on->chosen->model.dots_per_mm, &dots);
        ink_dots(s, on, &dots, to);
    }
    bitmap_free(&dots);
    free(planes);
    free(xs);
    return drawn;
}

/* ---- At a new size ---- */

static void draw_bars(const symbol *s, const easel *on, rect body, int module)
{
    for (int i = 0; i < s->x.count; i++) {
        body.right = body.left + stripe_dots(&s->x.stripes[i], module);
        if (i % 2 == 0)
            fill(s, on, body, true);
        body.left = body.right;
    }
}

/* Each row of dots copies the middle of each module. */
static void draw_stack(const symbol *s, const easel *on, rect body, int module)
{
    for (int y = body.top; y < body.bottom; y++) {
        int row = greater(s->body.top + 1, lesser(s->body.bottom - 2, y * N + N / 2));
        for (int i = 0, x = body.left; i < s->x.count; i++, x += module)
            if (view_ink(&s->v, stripe_middle(&s->x.stripes[i]), row))
                fill(s, on, (rect){x, y, x + module, y + 1}, true);
    }
}

static rect placed_cells(rect cells, placement at)
{
    return (rect){at.left + cells.left * at.module, at.top + cells.top * at.module,
                  at.left + cells.right * at.module, at.top + cells.bottom * at.module};
}

static void draw_cells(const symbol *s, const easel *on, placement at)
{
    for (int row = 0; row < s->y.count; row++)
        for (int column = 0; column < s->x.count; column++)
            if (s->cells[row * s->x.count + column] && !rect_holds(s->logo, column, row))
                fill(s, on, placed_cells((rect){column, row, column + 1, row + 1}, at), true);
}

bool redraw_symbol(const symbol *s, placement at, const easel *on)
{
    rect body = placed_body(s, at);
    fill(s, on, symbol_footprint(s), false);
    clear_quiet_zone(s, on, body, at.module);
    for (int i = 0; i < MOST_FITTINGS; i++)
        fill(s, on, placed_fitting(s, at, s->fittings[i]), false);

    double beside = samples_a_dot_beside(s, at);
    axis_map maps[2] = {{&s->x, at.left, at.module, beside},
                        {is_matrix(s) ? &s->y : NULL, at.top, at.module, beside}};
    if (is_matrix(s)) {
        draw_cells(s, on, at);
        return draw_picture(s, on, s->body, placed_cells(s->logo, at), maps);
    }
    (s->kind == SYMBOL_LINEAR ? draw_bars : draw_stack)(s, on, body, at.module);
    bool drawn = true;
    for (int i = 0; drawn && i < MOST_FITTINGS; i++)
        drawn = draw_picture(s, on, rect_union(s->fittings[i], s->body),
                             placed_fitting(s, at, s->fittings[i]), maps);
    return drawn;
}

/* ---- As it was ---- */

/* A dot with both ink and paper in it goes by the larger share. */
static bool is_mostly_ink(const symbol *s, int x, int y)
{
    int level = s->v.inverted ? 256 - s->v.level : s->v.level;
    dot_tones dot = view_dot(&s->v, x, y);
    return dot.darkest >= level &&
           (dot.lightest >= level || 2 * dot.mean >= dot.darkest + dot.lightest);
}

bool redraw_in_place(const symbol *s, bool is_whole, const easel *on)
{
    rect logo = is_whole ? nearest_dots(symbol_logo(s)) : (rect){0};
    rect body = dots_touched(s->body);
    clear_quiet_zone(s, on, body, s->module_now);
    for (int y = body.top; y < body.bottom; y++)
        for (int x = body.left; x < body.right; x++)
            if (!rect_holds(logo, x, y) && is_mostly_ink(s, x, y))
                fill(s, on, (rect){x, y, x + 1, y + 1}, true);

    axis_map unmoved[2] = {0};
    bool drawn = draw_picture(s, on, s->body, logo, unmoved);
    for (int i = 0; drawn && i < MOST_FITTINGS; i++) {
        fill(s, on, nearest_dots(s->fittings[i]), false);
        drawn = draw_picture(s, on, rect_union(s->fittings[i], s->body),
                             nearest_dots(s->fittings[i]), unmoved);
    }
    return drawn;
}
