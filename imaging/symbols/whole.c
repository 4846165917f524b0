#include "imaging/symbols/whole.h"

#include "imaging/symbols/reach.h"

#include <math.h>

enum { N = SAMPLES_PER_DOT };

/* How far past its measured edge the symbol's own ink may lie. */
static int fringe_of(const symbol *s)
{
    return s->tones.soft ? greater(2, (int)fmax(s->module / 3, s->module / 2 - N))
                         : 1 + (int)(s->module / 16);
}

/* And how far the paler halo of a soft one may. */
static int blur_of(const symbol *s)
{
    return greater(fringe_of(s), s->tones.soft ? (int)(s->module / 2) : 0);
}

static bool is_on_bar(const symbol *s, int x, int fringe)
{
    int i = ruling_find(&s->x, x);
    const stripe *at = &s->x.stripes[i];
    if (i % 2)
        return x < at[0].start + fringe || x >= at[1].start - fringe;
    return x >= at[0].start - fringe && x < at[1].start + fringe;
}

/* ---- Nothing is left behind ---- */

/* Beyond the body and any fitting, at the top (step -1) or bottom (1). */
static int first_row_outside(const symbol *s, int step)
{
    rect fitting = s->fittings[step > 0];
    rect all = rect_is_empty(fitting) ? s->body : fitting;
    return step < 0 ? all.top - 1 - fringe_of(s) : all.bottom + fringe_of(s);
}

static int count_stubs(const symbol *s, int y, int further)
{
    int count = 0;
    for (int i = 0; i < s->x.count; i += 2)
        count += bar_goes_on(s, i, y) && bar_goes_on(s, i, y + further / 2) &&
                 bar_goes_on(s, i, y + further);
    return count;
}

/*
 * Some bars run on past the end, or many come out again beyond whatever crosses them. The stems of
 * a caption may line up with one or two by chance.
 */
static bool bars_go_on(const symbol *s, int step)
{
    enum { BY_CHANCE = 2, WIDEST_CROSSING = 40 * N };
    int y = first_row_outside(s, step);
    int further = step * greater(2 * N, (int)s->module);
    if (count_stubs(s, y, further) > BY_CHANCE + s->x.count / 64)
        return true;
    for (int out = 0; out < WIDEST_CROSSING; out += 2, y += 2 * step) {
        if (view_is_all(&s->v, (rect){s->body.left, y, s->body.right, y + 1}, false))
            return false;
        if (out % (2 * N) == 0 && count_stubs(s, y, further) > s->x.count / 4)
            return true;
    }
    return false;
}

static bool is_on_ruling(const symbol *s, const ruling *r, int x)
{
    const stripe *at = &r->stripes[ruling_find(r, x)];
    double step = (at[1].start - at[0].start) / at->modules;
    return fabs(remainder(x - at->start, step)) <= fmax(1, s->module / (s->tones.soft ? 4 : 8));
}

/* It is the negative of the bars. A caption in the same picture may be on their grid as well. */
static bool is_separator(const symbol *s, int y)
{
    int negative = 0;
    for (int i = 0; i < s->x.count; i++)
        negative += view_ink(&s->v, stripe_middle(&s->x.stripes[i]), y) == i % 2;
    return 3 * negative > 2 * s->x.count;
}

/* A row whose edges all lie on the symbol's grid is more of it: a separator, or a stacked row. */
static bool row_is_on_grid(const symbol *s, const view *v, const ruling *r, int y)
{
    int fewest = is_matrix(s) ? greater(4, r->count / 4) : 10;
    int edges = 0;
    int strays = 0;
    for (int x = (int)r->stripes[0].start + 2; x < r->stripes[r->count].start - 1; x++)
        if (view_ink(v, x, y) != view_ink(v, x - 1, y)) {
            edges++;
            strays += !is_on_ruling(s, r, x);
        }
    return edges >= fewest && strays <= edges / 8 &&
           (s->kind != SYMBOL_LINEAR || is_separator(s, y));
}

/* A solid row says nothing, as a rule is one too. But between Data Matrix's regions more follows.
 */
static bool grid_goes_on(const symbol *s, bool sideways, int step)
{
    view v = sideways ? view_turned(s->v) : s->v;
    rect body = oriented(sideways, s->body);
    int out = greater(fringe_of(s), (int)(s->module / 2));
    int y = step < 0 ? body.top - 1 - out : body.bottom + out;
    if (is_matrix(s) && view_is_all(&v, (rect){body.left + out, y, body.right - out, y + 1}, true))
        y += step * (int)s->module;
    return rect_is_empty(s->fittings[step > 0]) &&
           row_is_on_grid(s, &v, sideways ? &s->y : &s->x, y);
}

static bool leaves_piece_behind(const symbol *s)
{
    for (int step = -1; step <= 1; step += 2)
        if (grid_goes_on(s, false, step) || (is_matrix(s) && grid_goes_on(s, true, step)) ||
            (s->kind == SYMBOL_LINEAR && bars_go_on(s, step)))
            return true;
    return false;
}

/* ---- Nothing is torn ---- */

static bool is_in_fitting(const symbol *s, int x, int y, int fringe)
{
    for (int i = 0; i < MOST_FITTINGS; i++)
        if (!rect_is_empty(s->fittings[i]) &&
            rect_holds(rect_grown(s->fittings[i], fringe, fringe), x, y))
            return true;
    return false;
}

static bool is_within(const symbol *s, int x, int y, int fringe)
{
    return rect_holds(rect_grown(s->body, fringe, fringe), x, y) || is_in_fitting(s, x, y, fringe);
}

/*
 * Whether strokes cross one side of a picture and leave the symbol. They do not if they end on a
 * rule, which runs all along that side.
 */
static bool side_is_crossed(const symbol *s, rect side, int dx, int dy)
{
    int out = 1 + fringe_of(s);
    int crossing = 0;
    bool is_rule = true;
    for (int y = side.top; y < side.bottom; y++)
        for (int x = side.left; x < side.right; x++) {
            if (is_within(s, x + dx * out, y + dy * out, 0))
                continue;
            bool marked = symbol_sees_mark(s, x + dx * out, y + dy * out);
            is_rule &= marked || symbol_sees_mark(s, x + dx, y + dy);
            crossing += marked && symbol_sees_mark(s, x, y) && symbol_sees_mark(s, x + dx, y + dy);
        }
    return !is_rule && crossing > 2 * s->module;
}

static bool is_torn(const symbol *s, rect p)
{
    return !rect_is_empty(p) &&
           (side_is_crossed(s, (rect){p.left, p.top, p.right, p.top + 1}, 0, -1) ||
            side_is_crossed(s, (rect){p.left, p.bottom - 1, p.right, p.bottom}, 0, 1) ||
            side_is_crossed(s, (rect){p.left, p.top, p.left + 1, p.bottom}, -1, 0) ||
            side_is_crossed(s, (rect){p.right - 1, p.top, p.right, p.bottom}, 1, 0));
}

/* A caption may touch a bearer, which is plainly no part of it. */
static bool tears_something(const symbol *s)
{
    for (int i = 0; !s->has_bearers && i < MOST_FITTINGS; i++)
        if (is_torn(s, s->fittings[i]))
            return true;
    return is_torn(s, symbol_logo(s));
}

/* ---- Nothing is erased ---- */

/* Along the middle of a space, the tone is the same from end to end. */
static int count_marks_in_space(const symbol *s, int x)
{
    int top = s->core.top + fringe_of(s);
    int bottom = s->core.bottom - fringe_of(s);
    if (s->tones.soft || !s->v.detail->has_extremes)
        return !view_is_all(&s->v, (rect){x, top, x + 1, bottom}, false);
    int tone = view_tone(&s->v, x, top);
    for (int y = top; y < bottom; y += 2)
        if (fabs((double)view_tone(&s->v, x, y) - tone) > TONE_TOLERANCE)
            return 1;
    return 0;
}

static bool is_overprinted(const symbol *s)
{
    int marked = 0;
    for (int i = 1; s->kind == SYMBOL_LINEAR && i < s->x.count; i += 2)
        marked += count_marks_in_space(s, stripe_middle(&s->x.stripes[i]));
    return has_oversized_logo(s) || marked > (s->tones.soft ? s->x.count / 8 : 0);
}

bool symbol_is_whole(const symbol *s)
{
    return !leaves_piece_behind(s) && !tears_something(s) && !is_overprinted(s);
}

/* ---- What is the symbol's own ---- */

rect symbol_footprint(const symbol *s)
{
    rect all = s->body;
    for (int i = 0; i < MOST_FITTINGS; i++)
        all = rect_is_empty(s->fittings[i]) ? all : rect_union(all, s->fittings[i]);
    return dots_touched(
        rect_intersection(rect_grown(all, blur_of(s), blur_of(s)), view_bounds(&s->v)));
}

static bool expects_ink(const symbol *s, int x, int y)
{
    int fringe = fringe_of(s);
    if (is_in_fitting(s, x, y, fringe) || rect_holds(s->core, x, y))
        return true;
    return is_within(s, x, y, fringe) && (s->kind != SYMBOL_LINEAR || is_on_bar(s, x, fringe));
}

/* A dot on the rim goes with most of its ink. */
static bool is_own(const symbol *s, int x, int y)
{
    rect dot = {x * N, y * N, (x + 1) * N, (y + 1) * N};
    if (rect_contains(s->core, dot))
        return true;
    if (!is_within(s, dot.left + N / 2, dot.top + N / 2, N / 2 + blur_of(s)))
        return false;
    int balance = 0;
    for (int row = dot.top; row < dot.bottom; row++)
        for (int column = dot.left; column < dot.right; column++)
            if (symbol_sees_mark(s, column, row))
                balance += expects_ink(s, column, row) ? -1 : 1;
    return balance <= 0;
}

static bool has_foreign_dot(const symbol *s, int y, int from, int end)
{
    for (int x = from; x < end; x++)
        if (!is_own(s, x, y))
            return true;
    return false;
}

/* Where a caption or a rule runs into the ends of the bars, some of it is hidden under them. */
static bool is_shared_row(const symbol *s, int y)
{
    int middle = y * N + N / 2;
    return !is_matrix(s) && (middle < s->core.top + N / 2 || middle > s->core.bottom - N / 2) &&
           !is_in_fitting(s, s->body.left, middle, N);
}

static void lift_run(const symbol *s, bitmap *rest, int y, int from, int end)
{
    if (is_shared_row(s, y) && has_foreign_dot(s, y, from, end))
        return;
    for (int x = from; x < end; x++)
        if (is_own(s, x, y))
            view_put_dot(&s->v, rest, x, y, false);
}

static void lift_row(const symbol *s, bitmap *rest, int y, int left, int right)
{
    for (int x = left; x < right; x++) {
        int from = x;
        while (x < right && view_get_dot(&s->v, rest, x, y))
            x++;
        if (x > from)
            lift_run(s, rest, y, from, x);
    }
}

void symbol_lift(const symbol *s, bitmap *rest)
{
    rect area = symbol_footprint(s);
    rect inside = rect_intersection(rect_grown(dots_touched(s->core), -1, -1), area);
    dots_clear(rest, oriented(s->v.turned, inside));
    for (int y = area.top; y < area.bottom; y++) {
        bool is_parted = rect_holds(inside, inside.left, y);
        lift_row(s, rest, y, area.left, is_parted ? inside.left : area.right);
        if (is_parted)
            lift_row(s, rest, y, inside.right, area.right);
    }
}
