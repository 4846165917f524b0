/* Finds linear barcodes: rows of upright bars with white at both ends. */
#include "imaging/symbols/symbol.h"

#include <limits.h>
#include <math.h>

/* Interleaved 2 of 5 with four digits has 14 bars, and Code 128 with one character 13. */
enum { FEWEST_BARS = 12, QUIET_MODULES = 10, LEAST_QUIET_MODULES = 3, LEAST_HEIGHT_MODULES = 4 };

/* A bar keeps its edges for this many samples above and below the scanline. */
enum { UPRIGHT_REACH = 4 * SAMPLES_PER_DOT, EDGE_SLACK = 2 };

/* In modules. No symbology has a wider space, but an add-on stands up to 12 from its EAN. */
static const double WIDEST_SPACE = 9.3, WIDEST_ADD_ON_GAP = 12.7;

/* How far guard bars and digits may reach beyond the other bars, in modules. */
enum { SKIRT_HEIGHT = 24, SKIRT_OVERHANG = 11 };

typedef struct {
    const view *v;
    const int *edges;
    int bars, y;
} row_of_bars;

static int bar_start(const row_of_bars *row, int bar)
{
    return row->edges[2 * bar];
}

static int bar_end(const row_of_bars *row, int bar)
{
    return row->edges[2 * bar + 1];
}

static int bar_middle(const row_of_bars *row, int bar)
{
    return (bar_start(row, bar) + bar_end(row, bar)) / 2;
}

/* The space before a bar. */
static int gap_before(const row_of_bars *row, int bar)
{
    return bar_start(row, bar) - bar_end(row, bar - 1);
}

static bool bar_is_at(const row_of_bars *row, int bar, int y)
{
    return view_ink(row->v, bar_middle(row, bar), y) &&
           !view_ink(row->v, bar_start(row, bar) - 1 - EDGE_SLACK, y) &&
           !view_ink(row->v, bar_end(row, bar) + EDGE_SLACK, y);
}

static bool is_upright(const row_of_bars *row, int bar)
{
    return bar_is_at(row, bar, row->y - UPRIGHT_REACH) &&
           bar_is_at(row, bar, row->y + UPRIGHT_REACH);
}

static row_of_bars some_bars(const row_of_bars *row, int first, int end)
{
    return (row_of_bars){row->v, row->edges + 2 * first, end - first, row->y};
}

/* ---- Where one symbol ends and the next thing begins ---- */

/* A first guess at the module. Taking a bar with a space cancels any spread of the ink. */
static double narrowest(row_of_bars row)
{
    int bar = INT_MAX;
    int space = INT_MAX;
    for (int i = 0; i < row.bars; i++) {
        bar = lesser(bar, bar_end(&row, i) - bar_start(&row, i));
        space = i ? lesser(space, gap_before(&row, i)) : space;
    }
    return row.bars > 2 ? (bar + space) / 2.0 : INFINITY;
}

static double gap_modules(const row_of_bars *row, int bar)
{
    enum { NEARBY = 7 };
    double before = narrowest(some_bars(row, greater(0, bar - NEARBY), bar));
    double after = narrowest(some_bars(row, bar, lesser(row->bars, bar + NEARBY)));
    return gap_before(row, bar) / fmin(before, after);
}

static rect bar_column(const row_of_bars *row, int bar)
{
    return view_column(row->v, bar_middle(row, bar), row->y);
}

static bool stand_together(rect a, rect b)
{
    int shared = lesser(a.bottom, b.bottom) - greater(a.top, b.top);
    return 2 * shared >= greater(a.bottom - a.top, b.bottom - b.top);
}

static bool overshoots(rect outer, rect inner)
{
    return outer.top < inner.top - SAMPLES_PER_DOT && outer.bottom > inner.bottom + SAMPLES_PER_DOT;
}

/* The side of a frame is taller at both ends, or is joined to the bars by the frame's top. */
static bool are_mates(const row_of_bars *row, int bar, double gap)
{
    rect a = bar_column(row, bar - 1);
    rect b = bar_column(row, bar);
    int between = bar_start(row, bar) - gap_before(row, bar) / 2;
    bool joined = view_ink(row->v, between, greater(a.top, b.top) + 1);
    return stand_together(a, b) && !overshoots(a, b) && !overshoots(b, a) && !(joined && gap > 5);
}

/* Counts the bars from one on, in either direction, up to the next wide gap. */
static int bars_in_group(const row_of_bars *row, int from, int step)
{
    int count = 1;
    for (int bar = from + (step > 0); bar > 0 && bar < row->bars && gap_modules(row, bar) < 6;
         bar += step)
        count++;
    return count;
}

static bool is_add_on_gap(const row_of_bars *row, int bar)
{
    int before = bars_in_group(row, bar - 1, -1);
    int after = bars_in_group(row, bar, 1);
    int add_on = lesser(before, after);
    return (add_on == 7 || add_on == 16) && greater(before, after) > 16 &&
           stand_together(bar_column(row, bar - 1), bar_column(row, bar));
}

static bool continues_symbol(const row_of_bars *row, int bar)
{
    double gap = gap_modules(row, bar);
    if (gap < LEAST_QUIET_MODULES)
        return true;
    if (gap <= WIDEST_SPACE && are_mates(row, bar, gap))
        return true;
    return gap >= 6 && gap <= WIDEST_ADD_ON_GAP && is_add_on_gap(row, bar);
}

/* ---- How far a symbol reaches along its bars ---- */

static bool pattern_is_at(const row_of_bars *row, int y)
{
    for (int i = 0; i < 2 * row->bars - 1; i++)
        if (view_ink(row->v, (row->edges[i] + row->edges[i + 1]) / 2, y) != (i % 2 == 0))
            return false;
    return true;
}

/* The last row in that direction with the pattern. One flawed row does not end it. */
static int last_row(const row_of_bars *row, int step)
{
    int y = row->y;
    for (int stride = SAMPLES_PER_DOT; stride > 0; stride = stride > 1 ? 1 : 0)
        while (pattern_is_at(row, y + step * stride) || pattern_is_at(row, y + 2 * step * stride))
            y += pattern_is_at(row, y + step * stride) ? step * stride : 2 * step * stride;
    return y;
}

static bool has_guards_at(const row_of_bars *row, int y)
{
    return bar_is_at(row, 0, y) || bar_is_at(row, row->bars - 1, y);
}

/* Moves one side out until it lies on white. False if it finds none within the limit. */
static bool clear_side(const view *v, rect *area, int dx, int dy, rect limit, bool *moved)
{
    for (;; *moved = true) {
        rect grown = {area->left + lesser(dx, 0), area->top + lesser(dy, 0),
                      area->right + greater(dx, 0), area->bottom + greater(dy, 0)};
        rect fringe = {dx > 0 ? area->right : grown.left, dy > 0 ? area->bottom : grown.top,
                       dx < 0 ? area->left : grown.right, dy < 0 ? area->top : grown.bottom};
        if (view_is_white(v, fringe))
            return true;
        if (!rect_contains(limit, grown))
            return false;
        *area = grown;
    }
}

/* Grows the area until white surrounds it. */
static bool enclose(const view *v, rect *area, rect limit)
{
    enum { STEP = 2 };
    for (bool moved = true; moved;) {
        moved = false;
        if (!clear_side(v, area, 0, -STEP, limit, &moved) ||
            !clear_side(v, area, 0, STEP, limit, &moved) ||
            !clear_side(v, area, -STEP, 0, limit, &moved) ||
            !clear_side(v, area, STEP, 0, limit, &moved))
            return false;
    }
    return true;
}

/* EAN and UPC print a digit out in the quiet zone, level with those between the guards. */
static rect with_outer_digits(const view *v, rect whole, rect body, int reach)
{
    rect bands[] = {{0, whole.top, 0, body.top}, {0, body.bottom, 0, whole.bottom}};
    rect wider = whole;
    for (size_t i = 0; i < 2; i++)
        for (int out = 1; out <= reach; out++) {
            rect band = bands[i];
            if (!view_is_white(v,
                               (rect){body.left - out, band.top, body.left - out + 1, band.bottom}))
                wider.left = lesser(wider.left, body.left - out);
            if (!view_is_white(
                    v, (rect){body.right + out - 1, band.top, body.right + out, band.bottom}))
                wider.right = greater(wider.right, body.right + out);
        }
    return wider;
}

/* If the guards and digits run into something else they stay put, and only the body is aligned. */
static rect with_skirts(const row_of_bars *row, rect body, double module)
{
    int guard = (int)(1.5 * module);
    if (!has_guards_at(row, body.top - guard) && !has_guards_at(row, body.bottom + guard))
        return body;

    rect limit = rect_grown(body, (int)(SKIRT_OVERHANG * module), (int)(SKIRT_HEIGHT * module));
    rect whole = body;
    if (!enclose(row->v, &whole, limit))
        return body;
    rect wider = with_outer_digits(row->v, whole, body, (int)(6 * module));
    if (enclose(row->v, &wider, limit))
        return wider;
    return whole;
}

static void try_symbol(row_of_bars row, symbol_list *list)
{
    int count = 2 * row.bars - 1;
    rect body = {row.edges[0], row.y, row.edges[count], row.y + 1};
    if (count > MOST_STRIPES || symbol_list_covers(list, row.v, body))
        return;

    stripe stripes[MOST_STRIPES + 1];
    double module = measure_bars(row.edges, count, stripes);
    int quiet = (int)(LEAST_QUIET_MODULES * module) - 1;
    if (module == 0 ||
        !view_is_white(row.v, (rect){body.left - quiet, row.y, body.left, row.y + 1}) ||
        !view_is_white(row.v, (rect){body.right, row.y, body.right + quiet, row.y + 1}))
        return;

    body.top = last_row(&row, -1);
    body.bottom = last_row(&row, 1) + 1;
    if (body.bottom - body.top >= LEAST_HEIGHT_MODULES * module)
        symbol_list_add(list, row.v,
                        (symbol){.x = {count, stripes},
                                 .module = module,
                                 .quiet = QUIET_MODULES,
                                 .body = body,
                                 .whole = with_skirts(&row, body, module)});
}

static void try_upright_bars(row_of_bars row, symbol_list *list)
{
    rect span = {row.edges[0], row.y, bar_end(&row, row.bars - 1), row.y + 1};
    if (symbol_list_covers(list, row.v, span))
        return;
    for (int first = 0, end = 1; end <= row.bars; end++)
        if (end == row.bars || !continues_symbol(&row, end)) {
            if (end - first >= FEWEST_BARS)
                try_symbol(some_bars(&row, first, end), list);
            first = end;
        }
}

void find_linear_symbols(const view *v, const scanline *line, symbol_list *list)
{
    row_of_bars all = {v, line->edges, line->count / 2, line->y};
    for (int first = 0, end = 0; all.bars - first >= FEWEST_BARS; end++)
        if (end == all.bars || !is_upright(&all, end)) {
            if (end - first >= FEWEST_BARS)
                try_upright_bars(some_bars(&all, first, end), list);
            first = end + 1;
        }
}
