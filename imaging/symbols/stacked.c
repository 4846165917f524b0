/* Finds PDF417: a start pattern, then groups of four bars in 17 modules, then one narrow bar. */
#include "imaging/symbols/find.h"

#include <math.h>
#include <stdlib.h>

enum { GROUP_STRIPES = 8, GROUP_MODULES = 17, FEWEST_GROUPS = 3 };
enum { LEAST_HEIGHT_MODULES = 6 };
static const double WIDTH_ERROR = 0.65; /* a pixel, at 1.5 pixels a module */

/* The stripes of a scanline, read from one edge to the right (step 1) or to the left (-1). */
typedef struct {
    const scanline *line;
    int first, step;
} reading;

/* The width of `count` stripes, or 0 if the line ends before them. */
static int width_of(reading r, int from, int count)
{
    int last = r.first + r.step * (from + count);
    if (last < 0 || last >= r.line->count)
        return 0;
    return abs(r.line->edges[last] - r.line->edges[r.first + r.step * from]);
}

static bool has_width(reading r, int from, int count, int modules, double module)
{
    return fabs(width_of(r, from, count) / module - modules) <= WIDTH_ERROR + 0.02 * modules;
}

static bool has_start_pattern(reading r, double module)
{
    static const int start[GROUP_STRIPES] = {8, 1, 1, 1, 1, 1, 1, 3};
    for (int i = 0; i < GROUP_STRIPES; i++)
        if (!has_width(r, i, 1, start[i], module))
            return false;
    return true;
}

static bool is_on_grid(const view *v, const ruling *columns, double module, int y)
{
    for (int i = 0; i < columns->count; i++) {
        double start = columns->stripes[i].start;
        if (view_ink(v, (int)(start + 0.38 * module), y) !=
            view_ink(v, (int)(start + 0.62 * module), y))
            return false;
    }
    return true;
}

/* Where two rows meet, a blurred picture may be off the grid. */
static bool is_mostly_on_grid(const view *v, const symbol *s)
{
    int rows = 0;
    int good = 0;
    for (int y = s->body.top + 1; y < s->body.bottom; y += SAMPLES_PER_DOT, rows++)
        good += is_on_grid(v, &s->x, s->module, y);
    return 3 * good > 2 * rows;
}

/* The rows that have all of the start pattern. Text or a rule may touch any one bar. */
static rect start_column(const view *v, int start, double step, int y)
{
    int reach = view_bounds(v).bottom;
    rect rows = view_column(v, start + (int)(4 * step), y, reach);
    for (int bar = 9; bar <= 13; bar += 2) {
        rect narrow = view_column(v, start + (int)((bar + 0.5) * step), y, reach);
        rect space = view_column(v, start + (int)((bar - 0.5) * step), y, reach);
        rows.top = greater(rows.top, greater(narrow.top, space.top));
        rows.bottom = lesser(rows.bottom, lesser(narrow.bottom, space.bottom));
    }
    return rows;
}

static void try_symbol(const view *upright, reading r, symbol_list *list)
{
    double module = width_of(r, 0, GROUP_STRIPES) / (double)GROUP_MODULES;
    if (module < SMALLEST_MODULE || !has_start_pattern(r, module))
        return;
    int groups = 1;
    while (has_width(r, groups * GROUP_STRIPES, GROUP_STRIPES, GROUP_MODULES, module))
        groups++;
    int count = groups * GROUP_MODULES + 1;
    if (groups < FEWEST_GROUPS || count > MOST_STRIPES ||
        !has_width(r, groups * GROUP_STRIPES, 1, 1, module))
        return;

    view v = view_from_edge(*upright, r.first + (r.step < 0));
    int y = r.line->y;
    int start = r.line->edges[r.first];
    int end = start + r.step * width_of(r, 0, groups * GROUP_STRIPES + 1);
    rect body = {lesser(start, end), y, greater(start, end), y + 1};
    if (symbol_list_covers(list, &v, body))
        return;
    body = rect_union(body, start_column(&v, start, r.step * module, y));

    stripe stripes[MOST_STRIPES + 1];
    module = (body.right - body.left) / (double)count;
    for (int i = 0; i <= count; i++)
        stripes[i] = (stripe){body.left + i * module, 1};
    symbol found = {.kind = SYMBOL_PDF417,
                    .v = v,
                    .tones = measure_tones(&v, body),
                    .x = {count, stripes},
                    .module = module,
                    .quiet = {3, 2, 1},
                    .body = body,
                    .core = body};
    if (body.bottom - body.top >= LEAST_HEIGHT_MODULES * module - 2 &&
        is_mostly_on_grid(&v, &found))
        symbol_list_add(list, &found);
}

void find_stacked_symbols(const view *v, const scanline *line, symbol_list *list)
{
    const int *edges = line->edges;
    for (int i = 1; i + 2 < line->count; i++) {
        /* The start pattern's first bar is eight times as wide as the space after it. */
        int width = edges[i + 1] - edges[i];
        if (edges[i] - edges[i - 1] > 4 * width)
            try_symbol(v, (reading){line, i - 1, 1}, list);
        if (edges[i + 2] - edges[i + 1] > 4 * width)
            try_symbol(v, (reading){line, i + 2, -1}, list);
    }
}
