/*
 * Draws a symbol at its new size. A dot of the body copies the middle of its stripe. Any other dot
 * takes the cover of the samples that map to it, so digits and guard bars follow their bars.
 */
#include "imaging/symbols/symbol.h"

#include <math.h>
#include <stdlib.h>

/* The samples that one column or row of dots comes from. */
typedef struct {
    int start, end;
    int middle; /* of its stripe */
    bool in_body;
} source;

static source source_between(double start, double end, int middle, bool in_body)
{
    int first = (int)lround(start);
    return (source){first, greater((int)lround(end), first + 1), middle, in_body};
}

/* Beyond the ends nothing is stretched, and nothing is fetched from further than `limit`. */
static source source_outside(double edge, int dots_past, int limit)
{
    double start = edge + dots_past * SAMPLES_PER_DOT;
    double end = start + SAMPLES_PER_DOT;
    if (dots_past < 0)
        return source_between(fmax(start, limit), fmax(end, limit), 0, false);
    return source_between(fmin(start, limit), fmin(end, limit + 1), 0, false);
}

/* `map` is indexed from the body's first dot, and reaches from `first` to `end`. */
static void map_ruling(const ruling *r, int module, int low, int high, source *map, int first,
                       int end)
{
    for (int dot = first; dot < 0; dot++)
        map[dot] = source_outside(r->stripes[0].start, dot, low);

    int dot = 0;
    for (const stripe *s = r->stripes; s < r->stripes + r->count; s++) {
        int dots = stripe_dots(s, module);
        double step = (s[1].start - s->start) / dots;
        for (int i = 0; i < dots; i++)
            map[dot++] = source_between(s->start + i * step, s->start + (i + 1) * step,
                                        (int)((s->start + s[1].start) / 2), true);
    }

    for (int past = 0; dot < end; past++)
        map[dot++] = source_outside(r->stripes[r->count].start, past, high);
}

static void map_unchanged(rect body, rect area, source *map)
{
    for (int y = area.top; y < area.bottom; y++) {
        int start = y * SAMPLES_PER_DOT;
        map[y - area.top] = (source){start, start + SAMPLES_PER_DOT, start + SAMPLES_PER_DOT / 2,
                                     y >= body.top && y < body.bottom};
    }
}

static bool is_mostly_ink(const view *v, source x, source y)
{
    int inked = 0;
    for (int row = y.start; row < y.end; row++)
        for (int column = x.start; column < x.end; column++)
            inked += view_ink(v, column, row);
    return 2 * inked >= (x.end - x.start) * (y.end - y.start);
}

static bool is_black(const symbol *s, const view *v, source x, source y)
{
    if (x.in_body && y.in_body)
        return view_ink(v, x.middle, y.middle);
    bool has_surround = !s->y.count && (!y.in_body || s->whole.left < s->body.left ||
                                        s->whole.right > s->body.right);
    return has_surround && is_mostly_ink(v, x, y);
}

bool redraw_symbol(const symbol *s, placement at, const bitmap *fine, bitmap *dots)
{
    enum { WHITE_NEARBY = 2 }; /* samples from the symbol */
    rect body = placed_body(s, at);
    rect old = dots_touched(s->whole);
    rect new = placed_whole(s, at);
    rect area = rect_union(old, new);
    source *columns = calloc((size_t)(area.right - area.left), sizeof *columns);
    source *rows = calloc((size_t)(area.bottom - area.top), sizeof *rows);
    bool drawn = columns && rows;
    if (drawn) {
        rect limit = rect_grown(s->whole, WHITE_NEARBY, WHITE_NEARBY);
        map_ruling(&s->x, at.module, limit.left, limit.right, columns + (body.left - area.left),
                   area.left - body.left, area.right - body.left);
        if (s->y.count)
            map_ruling(&s->y, at.module, limit.top, limit.bottom, rows + (body.top - area.top),
                       area.top - body.top, area.bottom - body.top);
        else
            map_unchanged(body, area, rows);
    }

    view v = view_of(fine, s->turned);
    rect on_label = rect_intersection(area, oriented(s->turned, dots_bounds(dots)));
    for (int y = on_label.top; drawn && y < on_label.bottom; y++)
        for (int x = on_label.left; x < on_label.right; x++) {
            rect dot = {x, y, x + 1, y + 1};
            if (rect_contains(old, dot) || rect_contains(new, dot))
                dots_put(dots, s->turned ? y : x, s->turned ? x : y,
                         is_black(s, &v, columns[x - area.left], rows[y - area.top]));
        }
    free(columns);
    free(rows);
    return drawn;
}
