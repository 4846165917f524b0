#include "imaging/symbols/fit.h"

#include "imaging/symbols/whole.h"

#include <math.h>
#include <stdlib.h>

enum { N = SAMPLES_PER_DOT };

/* A carrier may prescribe a least size. This also keeps one dot for modules of up to 1.25. */
static const double MOST_SHRINKING = 0.8;

/* ---- Sizes ---- */

int stripe_dots(const stripe *s, int module)
{
    return (int)lround(s->modules * module);
}

static int ruling_dots(const ruling *r, int module)
{
    int dots = 0;
    for (int i = 0; i < r->count; i++)
        dots += stripe_dots(&r->stripes[i], module);
    return dots;
}

rect placed_body(const symbol *s, placement at)
{
    int bottom = is_matrix(s) ? at.top + s->y.count * at.module : nearest_dot(s->core.bottom);
    return (rect){at.left, at.top, at.left + ruling_dots(&s->x, at.module), bottom};
}

double samples_a_dot_beside(const symbol *s, placement at)
{
    return s->has_bearers ? s->module / at.module : N;
}

static double placed_edge(const symbol *s, placement at, rect body, int x)
{
    double step = samples_a_dot_beside(s, at);
    return x <= s->body.left ? body.left - (s->body.left - x) / step
                             : body.right + (x - s->body.right) / step;
}

rect placed_fitting(const symbol *s, placement at, rect fitting)
{
    if (rect_is_empty(fitting))
        return fitting;
    rect body = placed_body(s, at);
    return (rect){(int)lround(placed_edge(s, at, body, fitting.left)), nearest_dot(fitting.top),
                  (int)lround(placed_edge(s, at, body, fitting.right)),
                  nearest_dot(fitting.bottom)};
}

static double drawn_module(const symbol *s)
{
    return s->module / N;
}

static bool shrinks_too_much(const symbol *s, int module)
{
    double drawn = (s->body.right - s->body.left) / (double)N;
    return module < MOST_SHRINKING * drawn_module(s) - 0.01 ||
           ruling_dots(&s->x, module) < MOST_SHRINKING * drawn - 0.5;
}

/* Far enough to put all the growth on one side, and to gain a quiet zone on the other. */
static int furthest_shift(const symbol *s, int span, int module)
{
    double growth = fmax(0, module / drawn_module(s) - 1);
    return (int)ceil(growth * span / 2 / N) + s->quiet.ideal * module + 1;
}

rect symbol_range(const symbol *s)
{
    int module = greater(2, (int)ceil(drawn_module(s)));
    int x = 2 * furthest_shift(s, s->body.right - s->body.left, module);
    int y = 2 * furthest_shift(s, s->body.bottom - s->body.top, module);
    return rect_grown(symbol_footprint(s), x, s->kind == SYMBOL_LINEAR ? 0 : y);
}

/* ---- Room ---- */

/* Dots on each side of a body. */
typedef struct {
    int left, top, right, bottom;
} margins;

/* All in dots of the symbol's view. */
typedef struct {
    const symbol *s;
    const surroundings *around;
    rect printable, known;
    margins to_ink, to_edge; /* as it was drawn */
} fitting;

static rect with_margins(rect r, margins m)
{
    return (rect){r.left - m.left, r.top - m.top, r.right + m.right, r.bottom + m.bottom};
}

static bool is_free(const fitting *f, rect area)
{
    return rect_is_empty(area) || (rect_contains(f->known, area) &&
                                   dots_are_white(f->around->rest, oriented(f->s->v.turned, area)));
}

/* Without the rows at the ends of the bars, which a caption or a rule may share. */
static rect own_rows(const symbol *s, rect body)
{
    if (is_matrix(s))
        return body;
    return (rect){body.left, nearest_dot(s->core.top) + 1, body.right,
                  nearest_dot(s->core.bottom) - 1};
}

static int free_dots(const fitting *f, rect line, int dx, int dy, int most)
{
    int count = 0;
    for (; count < most; count++) {
        line = rect_moved(line, dx, dy);
        if (!is_free(f, line))
            break;
    }
    return count;
}

static void measure_margins(fitting *f)
{
    const symbol *s = f->s;
    rect b = own_rows(s, s->now);
    rect in = rect_grown(b, -1, is_matrix(s) ? -1 : 0); /* clear of the corners */
    rect range = symbol_range(s);
    int most = greater(b.left - range.left, range.right - b.right);
    f->to_ink.left = free_dots(f, (rect){b.left, in.top, b.left + 1, in.bottom}, -1, 0, most);
    f->to_ink.right = free_dots(f, (rect){b.right - 1, in.top, b.right, in.bottom}, 1, 0, most);
    f->to_edge.left = b.left - f->printable.left;
    f->to_edge.right = f->printable.right - b.right;
    if (!is_matrix(s))
        return;
    f->to_ink.top = free_dots(f, (rect){in.left, b.top, in.right, b.top + 1}, 0, -1, most);
    f->to_ink.bottom = free_dots(f, (rect){in.left, b.bottom - 1, in.right, b.bottom}, 0, 1, most);
    f->to_edge.top = b.top - f->printable.top;
    f->to_edge.bottom = f->printable.bottom - b.bottom;
}

/* One try at placing a symbol: its new size, and the margins that it must have. */
typedef struct {
    int module;
    margins to_ink, to_edge;
} demand;

/* As many modules as it had, within two bounds. */
static int kept_margin(const symbol *s, int had, int module, double least, double most)
{
    return (int)lround(module * fmax(least, fmin(most, had / drawn_module(s))));
}

static margins kept_margins(const symbol *s, margins had, int module, double least, double most)
{
    return (margins){kept_margin(s, had.left, module, least, most),
                     is_matrix(s) * kept_margin(s, had.top, module, least, most),
                     kept_margin(s, had.right, module, least, most),
                     is_matrix(s) * kept_margin(s, had.bottom, module, least, most)};
}

static int overlap_area(rect a, rect b)
{
    return rect_area(rect_intersection(a, b));
}

static bool crowds_another(const fitting *f, rect body)
{
    const symbol_list *list = f->around->symbols;
    for (const symbol *other = list->items; other < list->items + list->count; other++) {
        int quiet = (int)(other->quiet.enough * other->module_now);
        rect zone = oriented(other->v.turned != f->s->v.turned,
                             rect_grown(other->now, quiet, is_matrix(other) * quiet));
        if (other != f->s && overlap_area(body, zone) > overlap_area(f->s->now, zone))
            return true;
    }
    return false;
}

static bool fits_at(const fitting *f, placement at, const demand *d)
{
    const symbol *s = f->s;
    rect body = placed_body(s, at);
    if (!is_free(f, with_margins(own_rows(s, body), d->to_ink)))
        return false;
    for (int i = 0; i < MOST_FITTINGS; i++) {
        rect placed = rect_grown(placed_fitting(s, at, s->fittings[i]), 0, -1);
        if (!rect_is_empty(placed) && (!is_free(f, placed) || placed.left < f->printable.left ||
                                       placed.right > f->printable.right))
            return false;
    }
    return !crowds_another(f, body);
}

/* ---- Placing ---- */

/* The corners that are worth trying: near the old centre, and within the room that was measured. */
static rect possible_corners(const fitting *f, const demand *d, placement centred)
{
    const symbol *s = f->s;
    rect body = placed_body(s, centred);
    rect room =
        rect_intersection(with_margins(s->now, (margins){f->to_ink.left - d->to_ink.left,
                                                         f->to_ink.top - d->to_ink.top,
                                                         f->to_ink.right - d->to_ink.right,
                                                         f->to_ink.bottom - d->to_ink.bottom}),
                          with_margins(s->now, (margins){f->to_edge.left - d->to_edge.left,
                                                         f->to_edge.top - d->to_edge.top,
                                                         f->to_edge.right - d->to_edge.right,
                                                         f->to_edge.bottom - d->to_edge.bottom}));
    room.right -= body.right - body.left - 1;
    room.bottom -= body.bottom - body.top - 1;
    rect near = rect_grown((rect){body.left, body.top, body.left + 1, body.top + 1},
                           furthest_shift(s, s->body.right - s->body.left, d->module),
                           furthest_shift(s, s->body.bottom - s->body.top, d->module));
    return rect_intersection(room, near);
}

static placement centred(const symbol *s, int module)
{
    double x = (s->body.left + s->body.right) / 2.0 / N - ruling_dots(&s->x, module) / 2.0;
    double y = (s->body.top + s->body.bottom) / 2.0 / N - s->y.count * module / 2.0;
    return (placement){(int)lround(x), is_matrix(s) ? (int)lround(y) : nearest_dot(s->core.top),
                       module};
}

/* Tries the places in order of their distance from the old centre. */
static bool find_place(const fitting *f, const demand *d, placement *at)
{
    placement middle = centred(f->s, d->module);
    rect corners = possible_corners(f, d, middle);
    int most_x = greater(middle.left - corners.left, corners.right - middle.left);
    int most_y = greater(middle.top - corners.top, corners.bottom - middle.top);
    for (int distance = 0; !rect_is_empty(corners) && distance <= most_x + most_y; distance++)
        for (int dy = -lesser(distance, most_y); dy <= lesser(distance, most_y); dy++)
            for (int sign = 1; sign >= -1; sign -= 2) {
                *at = (placement){middle.left + sign * (distance - abs(dy)), middle.top + dy,
                                  d->module};
                if (rect_holds(corners, at->left, at->top) && fits_at(f, *at, d))
                    return true;
            }
    return false;
}

/*
 * Gives up its margins step by step. The label's edge goes first, as there is white beyond it. The
 * last steps are only for a symbol that would not scan as drawn.
 */
static bool fit_module(const fitting *f, int module, placement *at)
{
    const symbol *s = f->s;
    quiet_zone q = s->quiet;
    const struct {
        double least_to_ink, most_to_ink, most_to_edge, below_module;
    } steps[] = {
        {q.enough, q.ideal, q.ideal, INFINITY}, {q.enough, q.enough, q.ideal / 2.0, INFINITY},
        {0, q.ideal, q.ideal, INFINITY},        {0, q.enough, q.ideal / 2.0, INFINITY},
        {0, q.enough, q.ideal / 5.0, INFINITY}, {0, q.enough, 0, FINEST_SAFE_MODULE},
        {0, q.least, q.ideal / 5.0, 1.7},       {0, q.least, 0, 1.7}};
    for (size_t i = 0; i < sizeof steps / sizeof *steps; i++) {
        demand d = {module,
                    kept_margins(s, f->to_ink, module, steps[i].least_to_ink, steps[i].most_to_ink),
                    kept_margins(s, f->to_edge, module, 0, steps[i].most_to_edge)};
        if (drawn_module(s) < steps[i].below_module && find_place(f, &d, at))
            return true;
    }
    return false;
}

bool fit_symbol(const symbol *s, const surroundings *around, placement *at)
{
    /* What lies beyond the edge is white, which is no quiet zone for white bars. */
    fitting f = {
        .s = s,
        .around = around,
        .printable = oriented(s->v.turned, around->printable),
        .known = oriented(s->v.turned, s->v.inverted ? dots_bounds(around->rest) : around->known)};
    measure_margins(&f);
    double drawn = drawn_module(s);
    int nearest = greater(2, (int)lround(drawn));
    int other = greater(1, nearest > drawn ? nearest - 1 : nearest + 1);
    return (!shrinks_too_much(s, nearest) && fit_module(&f, nearest, at)) ||
           (!shrinks_too_much(s, other) && fit_module(&f, other, at));
}
