#include "imaging/symbols/reach.h"

#include <math.h>
#include <stdlib.h>

enum { N = SAMPLES_PER_DOT };

/* In modules: how far digits and bearers may lie beyond the ends of the bars, and beside them. */
enum { DIGITS_PAST_GUARDS = 12, DIGITS_BESIDE = 12, THICKEST_BEARER = 12, BEARER_BESIDE = 24 };

static int modules(const symbol *s, double count)
{
    return (int)ceil(count * s->module);
}

bool bar_goes_on(const symbol *s, int i, int y)
{
    int slack = 1 + s->tones.soft;
    int left = (int)s->x.stripes[i].start;
    int right = (int)s->x.stripes[i + 1].start;
    const view *v = &s->v;
    return view_ink(v, left + slack, y) && view_ink(v, right - 1 - slack, y) &&
           !view_ink(v, left - 1 - slack, y) && !view_ink(v, right + slack, y);
}

/* ---- The bars ---- */

/* Whether a row has all the bars, with ink in no more than so many of the spaces. */
static bool has_pattern(const symbol *s, int y, int inked_spaces)
{
    for (int i = 0; i < s->x.count; i++)
        if (view_ink(&s->v, stripe_middle(&s->x.stripes[i]), y) != (i % 2 == 0) &&
            (i % 2 == 0 || --inked_spaces < 0))
            return false;
    return true;
}

/* The last row in that direction with the pattern. One flawed row does not end it. */
static int last_clean_row(const symbol *s, int y, int step)
{
    while (has_pattern(s, y + 2 * step * N, 0))
        y += 2 * step * N;
    while (has_pattern(s, y + step, 0) || has_pattern(s, y + 2 * step, 0))
        y += has_pattern(s, y + step, 0) ? step : 2 * step;
    return y;
}

/* The tails of a caption's letters may reach a little way in between the bars. */
static int last_shared_row(const symbol *s, int y, int step)
{
    int deepest = lesser(10 * N, (s->core.bottom - s->core.top) / 2);
    for (int depth = 0; depth <= deepest; depth++)
        if (!has_pattern(s, y + step * (depth + 1), s->x.count / 4))
            return y + step * depth;
    return y;
}

/* ---- Fittings ---- */

/* The rows from one beyond the body's top (step -1) or bottom (1) to `depth` beyond it. */
static rect band(const symbol *s, int step, int depth)
{
    rect b = s->body;
    return step < 0 ? (rect){b.left, b.top - depth, b.right, b.top}
                    : (rect){b.left, b.bottom, b.right, b.bottom + depth};
}

static int row_beyond(const symbol *s, int step, int depth)
{
    return step < 0 ? s->body.top - 1 - depth : s->body.bottom + depth;
}

static rect one_row(rect area, int y)
{
    return (rect){area.left, y, area.right, y + 1};
}

/* Two bars at an end: one alone could be the stem of a letter. */
static bool has_guards_at(const symbol *s, int y)
{
    int last = s->x.count - 1;
    return (bar_goes_on(s, 0, y) && bar_goes_on(s, 2, y)) ||
           (bar_goes_on(s, last, y) && bar_goes_on(s, last - 2, y));
}

/* The digits may be paler than the bars, or smoothed where the bars are not. */
static bool is_blank(const symbol *s, rect area)
{
    for (int y = area.top; s->v.detail->has_extremes && y < area.bottom; y++)
        for (int x = area.left; x < area.right; x++)
            if (symbol_sees_mark(s, x, y))
                return false;
    return view_is_all(&s->v, area, false);
}

/* Paper parts the digits from what lies beyond, and so does a rule. */
static bool is_border(const symbol *s, rect line)
{
    return is_blank(s, line) || view_is_all(&s->v, line, true);
}

/* EAN and UPC print a digit out in the quiet zone. Gives the edge past it, if it stands clear. */
static int past_outer_digit(const symbol *s, rect rows, int edge, int step)
{
    int last_ink = 0;
    for (int out = 0; out <= modules(s, DIGITS_BESIDE + 2); out++) {
        int x = step < 0 ? edge - 1 - out : edge + out;
        if (!is_blank(s, (rect){x, rows.top, x + 1, rows.bottom}))
            last_ink = out + 1;
        else if (last_ink > modules(s, 1) ? out - last_ink >= modules(s, 2) : out > modules(s, 7))
            return edge + step * last_ink;
    }
    return edge;
}

static int first_border(const symbol *s, rect columns, int step, int depth)
{
    for (int extra = 0; extra <= modules(s, DIGITS_PAST_GUARDS); extra++)
        if (is_border(s, one_row(columns, row_beyond(s, step, depth + extra))))
            return depth + extra;
    return depth;
}

/* The longer guard bars of an EAN or UPC, with the digits between and beside them. */
static rect find_skirt(const symbol *s, int step)
{
    int depth = modules(s, 0.5) + 2;
    if (!has_guards_at(s, row_beyond(s, step, depth)))
        return (rect){0};
    while (has_guards_at(s, row_beyond(s, step, depth)))
        depth++;
    if (depth < modules(s, 1.5) || depth > modules(s, 16))
        return (rect){0};

    if (has_pattern(s, row_beyond(s, step, depth - 3), s->x.count / 4))
        return (rect){0}; /* they are no longer than the other bars */

    depth = first_border(s, s->body, step, depth);
    rect skirt = band(s, step, depth);
    rect wider = skirt;
    wider.left = past_outer_digit(s, skirt, skirt.left, -1);
    wider.right = past_outer_digit(s, skirt, skirt.right, 1);
    skirt = band(s, step, first_border(s, wider, step, depth));
    return (rect){wider.left, skirt.top, wider.right, skirt.bottom};
}

/* A solid bar across the ends of the bars. One that runs on is a rule of the page. */
static rect find_bearer(const symbol *s, int step)
{
    rect within = rect_grown(s->body, -2, 0);
    int depth = 1;
    while (view_is_all(&s->v, one_row(within, row_beyond(s, step, depth)), true))
        if (++depth > modules(s, THICKEST_BEARER))
            return (rect){0};
    if (depth == 1)
        return (rect){0};

    view turned = view_turned(s->v);
    int y = row_beyond(s, step, depth / 2);
    int reach = modules(s, BEARER_BESIDE);
    rect bearer = band(s, step, depth);
    bearer.left = lesser(bearer.left, view_column(&turned, y, within.left, reach).top);
    bearer.right = greater(bearer.right, view_column(&turned, y, within.right - 1, reach).bottom);
    bool runs_on = bearer.left <= greater(0, within.left - reach) ||
                   bearer.right >= lesser(view_bounds(&s->v).right, within.right + reach);
    return runs_on ? (rect){0} : bearer;
}

/* The side of a bearer box, from its outer edge inwards. */
static rect find_box_side(const symbol *s, int edge, int step)
{
    int x = step > 0 ? edge + 1 : edge - 2;
    if (!view_is_all(&s->v, (rect){x, s->body.top, x + 1, s->body.bottom}, true) ||
        rect_holds(s->body, x, s->body.top))
        return (rect){0};
    view turned = view_turned(s->v);
    rect side = rect_transposed(
        view_column(&turned, (s->body.top + s->body.bottom) / 2, x, modules(s, THICKEST_BEARER)));
    return (rect){side.left, s->body.top, side.right, s->body.bottom};
}

static bool is_level_with(const symbol *s, rect bearer, rect other)
{
    return !rect_is_empty(bearer) && abs(bearer.left - other.left) <= s->module &&
           abs(bearer.right - other.right) <= s->module;
}

/*
 * Bearers are a matching pair, or end where the bars do. A box may as well be the label's own
 * frame, so it counts only if the bars are too fine to be left in it as they are.
 */
static void take_bearers(symbol *s)
{
    rect above = find_bearer(s, -1);
    rect below = find_bearer(s, 1);
    bool are_pair = is_level_with(s, above, below);
    rect left = are_pair ? find_box_side(s, above.left, 1) : (rect){0};
    rect right = are_pair ? find_box_side(s, above.right, -1) : (rect){0};
    if ((!rect_is_empty(left) || !rect_is_empty(right)) && s->module >= 2 * N)
        return;
    if (are_pair || is_level_with(s, above, s->body))
        s->fittings[0] = above;
    if (are_pair || is_level_with(s, below, s->body))
        s->fittings[1] = below;
    s->fittings[2] = left;
    s->fittings[3] = right;
    s->has_bearers = are_pair;
}

/* A scanner that sees a caption's tails together with the bars may read other data. */
static int gap_for_caption(const symbol *s, int step)
{
    rect beyond = one_row(s->body, row_beyond(s, step, N / 2 + s->tones.soft * (int)s->module / 2));
    bool is_shared = step < 0 ? s->core.top > s->body.top + 2 : s->core.bottom < s->body.bottom - 2;
    return rect_is_empty(s->fittings[step > 0]) && (is_shared || !is_border(s, beyond)) ? 2 * N : 0;
}

void find_reach(symbol *s)
{
    int y = s->body.top;
    s->core =
        (rect){s->body.left, last_clean_row(s, y, -1), s->body.right, last_clean_row(s, y, 1) + 1};
    s->body = s->core;
    s->tones = measure_tones(&s->v, s->core);
    s->fittings[0] = find_skirt(s, -1);
    s->fittings[1] = find_skirt(s, 1);
    if (rect_is_empty(s->fittings[0]))
        s->body.top = last_shared_row(s, s->core.top, -1);
    if (rect_is_empty(s->fittings[1]))
        s->body.bottom = last_shared_row(s, s->core.bottom - 1, 1) + 1;
    take_bearers(s);
    s->core.top += gap_for_caption(s, -1);
    s->core.bottom -= gap_for_caption(s, 1);
}
