/* Finds linear barcodes: rows of upright bars with the widths of a known symbology. */
#include "imaging/symbols/find.h"
#include "imaging/symbols/measure.h"
#include "imaging/symbols/reach.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { FEWEST_EDGES = 24, LEAST_HEIGHT_MODULES = 4 };

/* An edge keeps its place for this many samples above and below the scanline. */
enum { UPRIGHT_REACH = 4 * SAMPLES_PER_DOT, EDGE_SLACK = 2 };

typedef struct {
    view v;
    const int *edges;
    int count; /* of edges, two a bar */
    int y;
} row_of_bars;

static rect span_of(const row_of_bars *row, int first, int end)
{
    return (rect){row->edges[first], row->y, row->edges[end - 1], row->y + 1};
}

/* ---- Smoothed pictures ---- */

/* Where the edge would be if all the ink near it were solid. */
static int sharpened_edge(const row_of_bars *row, int edge, int reach, symbol_tones tones)
{
    const int *at = row->edges + edge;
    int from = edge > 0 ? greater(*at - reach, (at[-1] + *at) / 2) : *at - reach;
    int to = edge + 1 < row->count ? lesser(*at + reach, (*at + at[1]) / 2) : *at + reach;
    int ink = 0;
    for (int x = from; x < to; x++)
        ink += view_tone(&row->v, x, row->y) - tones.paper;
    int length = (int)lround(ink / (double)greater(1, tones.ink - tones.paper));
    return edge % 2 ? from + length : to - length;
}

/* A picture with little more than a pixel a module tells where its edges are only by its greys. */
static measurement measure_grey_bars(const row_of_bars *row, int first, int count, stripe *stripes)
{
    const int *drawn = row->edges + first;
    symbol_tones tones = {255, 0, true};
    for (int i = 0; i < count; i++) {
        int tone = view_tone(&row->v, (drawn[i] + drawn[i + 1]) / 2, row->y);
        tones = (symbol_tones){lesser(tones.paper, tone), greater(tones.ink, tone), true};
    }
    int edges[MOST_STRIPES + 1];
    int half_a_stripe = (drawn[count] - drawn[0]) / count / 2;
    for (int i = 0; i <= count; i++)
        edges[i] = sharpened_edge(row, first + i, half_a_stripe, tones);

    measurement found = measure_bars(edges, count, stripes);
    for (int i = 0; i <= count; i++)
        stripes[i].start = drawn[i];
    return found;
}

/* ---- Add-ons ---- */

/* The supplement of an EAN or UPC has two or five digits, and stands up to 12 modules away. */
static const int add_on_edges[] = {32, 14};

static bool is_add_on(const symbol *s, const int *edges, int count, double gap, stripe *stripes)
{
    return gap > 5 && gap < 13 &&
           fabs(measure_add_on(edges, count - 1, stripes).module / s->module - 1) < 0.1;
}

/* The symbol's stripes have room for an add-on before and after them. */
static void take_add_on(symbol *s, const row_of_bars *row, int first, int end)
{
    const int *edges = row->edges;
    stripe found[32];
    for (size_t i = 0; i < sizeof add_on_edges / sizeof *add_on_edges; i++) {
        int count = add_on_edges[i];
        double after = end + count <= row->count ? (edges[end] - edges[end - 1]) / s->module : 0;
        double before = first >= count ? (edges[first] - edges[first - 1]) / s->module : 0;
        if (is_add_on(s, edges + end, count, after, found)) {
            s->x.stripes[s->x.count].modules = round(after);
            memcpy(s->x.stripes + s->x.count + 1, found, (size_t)count * sizeof *found);
        } else if (first >= count && is_add_on(s, edges + first - count, count, before, found)) {
            found[count - 1].modules = round(before);
            s->x.stripes = memcpy(s->x.stripes - count, found, (size_t)count * sizeof *found);
        } else {
            continue;
        }
        s->x.count += count;
        return;
    }
}

/* ---- Where one symbol ends and the next thing begins ---- */

static bool ends_evenly(const symbol *s, int y)
{
    int longer = 0;
    for (int i = 0; i < s->x.count; i += 2)
        longer += bar_goes_on(s, i, y);
    return longer <= s->x.count / 4;
}

/* A barcode's bars are level at one end at least, or else are guard bars. A logo's need not be. */
static bool is_ragged(const symbol *s)
{
    return rect_is_empty(s->fittings[0]) && rect_is_empty(s->fittings[1]) &&
           !ends_evenly(s, s->body.top - SAMPLES_PER_DOT) &&
           !ends_evenly(s, s->body.bottom + SAMPLES_PER_DOT);
}

/* A bar that ends level with the others stands closer than any quiet zone would allow. */
static bool has_bar_beside(const symbol *s, int edge, int step)
{
    enum { CLOSE_MODULES = 5, SLACK = 3 };
    int y = (s->core.top + s->core.bottom) / 2;
    int height = s->core.bottom - s->core.top;
    for (int out = SLACK; out < CLOSE_MODULES * s->module; out += 2)
        if (view_ink(&s->v, edge + step * out, y)) {
            rect bar = view_column(&s->v, edge + step * (out + 1), y, height);
            return 4 * (bar.bottom - bar.top) > 3 * height &&
                   (abs(bar.top - s->body.top) <= SLACK ||
                    abs(bar.bottom - s->body.bottom) <= SLACK);
        }
    return false;
}

/* Without one, white bars are only the spaces between black ones. */
static bool has_quiet_zone(const symbol *s, int y)
{
    int quiet = (int)(s->quiet.least * s->module);
    return view_is_all(&s->v, (rect){s->body.left - quiet, y, s->body.left, y + 1}, false) &&
           view_is_all(&s->v, (rect){s->body.right, y, s->body.right + quiet, y + 1}, false);
}

static bool stands_as_a_barcode(const symbol *s, int y)
{
    return s->core.bottom - s->core.top >= fmax(LEAST_HEIGHT_MODULES * s->module, UPRIGHT_REACH) &&
           !is_ragged(s) && !has_bar_beside(s, s->body.left - 1, -1) &&
           !has_bar_beside(s, s->body.right, 1) && (!s->v.inverted || has_quiet_zone(s, y));
}

/* An EAN or UPC is read again, as its add-on may show only further down. */
static bool is_read_already(const row_of_bars *row, int first, int end, const symbol_list *list)
{
    enum { MOST_RETAIL_EDGES = 60 };
    int middle = (first + end) / 2;
    return end - first > MOST_RETAIL_EDGES &&
           symbol_list_covers(list, &row->v, span_of(row, middle, middle + 1));
}

static bool try_symbol(const row_of_bars *row, int first, int end, symbol_list *list)
{
    enum { SPARE = 32 };
    stripe stripes[SPARE + MOST_STRIPES + 1 + SPARE];
    int count = end - first - 1;
    if (count > MOST_STRIPES || is_read_already(row, first, end, list))
        return false;
    measurement found = measure_bars(row->edges + first, count, stripes + SPARE);
    if (found.module == 0 && row->v.detail->has_extremes)
        found = measure_grey_bars(row, first, count, stripes + SPARE);
    if (found.module == 0)
        return false;

    symbol s = {.kind = SYMBOL_LINEAR,
                .v = row->v,
                .x = {count, stripes + SPARE},
                .module = found.module,
                .quiet = found.quiet};
    if (found.takes_add_on)
        take_add_on(&s, row, first, end);
    s.body =
        (rect){(int)s.x.stripes[0].start, row->y, (int)s.x.stripes[s.x.count].start, row->y + 1};
    if (symbol_list_covers(list, &s.v, s.body))
        return true;
    find_reach(&s);
    if (!stands_as_a_barcode(&s, row->y))
        return false;
    symbol_list_add(list, &s);
    return true;
}

/* A guess at the module. Taking a bar with a space cancels any spread of the ink. */
static double module_near(const row_of_bars *row, int edge)
{
    enum { NEARBY = 14 };
    int least = 2 * LARGEST_MODULE;
    for (int i = greater(0, edge - NEARBY); i + 2 < lesser(row->count, edge + NEARBY); i++)
        least = lesser(least, row->edges[i + 2] - row->edges[i]);
    return least / 2.0;
}

/* A symbol may end at a wide gap, or however close to the side of a frame or a table's cell. */
static bool may_part_at(const row_of_bars *row, int edge)
{
    enum { FRAME_EDGES = 4, GAP_MODULES = 5 };
    return edge <= FRAME_EDGES || edge >= row->count - FRAME_EDGES ||
           row->edges[edge] - row->edges[edge - 1] >= GAP_MODULES * module_near(row, edge);
}

/* From each possible start, tries the longest symbol first. */
static void try_bars(const row_of_bars *row, symbol_list *list)
{
    enum { MOST_PARTS = 32 };
    if (row->count < FEWEST_EDGES || symbol_list_covers(list, &row->v, span_of(row, 0, row->count)))
        return;
    int parts[MOST_PARTS];
    int count = 0;
    for (int edge = 0; edge < row->count && count < MOST_PARTS - 1; edge += 2)
        if (may_part_at(row, edge))
            parts[count++] = edge;
    parts[count++] = row->count;

    for (int first = 0; first < count; first++)
        for (int last = count - 1; last > first && parts[last] - parts[first] >= FEWEST_EDGES;
             last--)
            if (try_symbol(row, parts[first], parts[last], list))
                first = last - 1;
}

static bool is_upright(const view *v, const scanline *line, int edge)
{
    int x = line->edges[edge];
    bool rises = edge % 2 == 0;
    for (int y = line->y - UPRIGHT_REACH; y <= line->y + UPRIGHT_REACH; y += 2 * UPRIGHT_REACH)
        if (view_ink(v, x + EDGE_SLACK, y) != rises || view_ink(v, x - 1 - EDGE_SLACK, y) == rises)
            return false;
    return true;
}

/* Takes the upright edges as black bars, then as white ones. */
static void try_edges(const view *v, const scanline *line, int first, int end, symbol_list *list)
{
    for (int inverted = 0; inverted < 2; inverted++) {
        int from = first + (first % 2 != inverted);
        try_bars(&(row_of_bars){view_from_edge(*v, from), line->edges + from, (end - from) / 2 * 2,
                                line->y},
                 list);
    }
}

void find_linear_symbols(const view *v, const scanline *line, symbol_list *list)
{
    for (int first = 0; first + FEWEST_EDGES <= line->count;) {
        /* From the far end, so that one slanting edge rules out all those before it. */
        int end = first + FEWEST_EDGES;
        int start = end;
        while (start > first && is_upright(v, line, start - 1))
            start--;
        if (start > first) {
            first = start;
            continue;
        }
        while (end < line->count && is_upright(v, line, end))
            end++;
        try_edges(v, line, first, end, list);
        first = end + 1;
    }
}
