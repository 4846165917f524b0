/*
 * Finds matrix symbols. A lone black square suggests a grid. The grid grows a line of cells at a
 * time, correcting its pitch by the edges that it meets, until white surrounds it. It is a symbol
 * if every cell was of one colour and it has a finder pattern.
 */
#include "imaging/symbols/symbol.h"

#include <math.h>
#include <stdlib.h>

enum { MOST_CELLS = 200, FEWEST_CELLS = 7, WORTH_REMEMBERING = 144 };

/* Cell k spans origin + k * pitch to the next: a least-squares line through the edges seen. */
typedef struct {
    int first, end;
    double origin, pitch;
    double n, sum_k, sum_kk, sum_edge, sum_k_edge;
} grid_axis;

typedef struct {
    const view *v;
    grid_axis axes[2]; /* x, y */
} grid;

typedef enum { WHITE, BLACK, MIXED } shade;

static void note_edge(grid_axis *axis, int k, int edge)
{
    axis->n++;
    axis->sum_k += k;
    axis->sum_kk += k * k;
    axis->sum_edge += edge;
    axis->sum_k_edge += (double)k * edge;
}

static void refit(grid_axis *a)
{
    a->pitch =
        (a->n * a->sum_k_edge - a->sum_k * a->sum_edge) / (a->n * a->sum_kk - a->sum_k * a->sum_k);
    a->origin = (a->sum_edge - a->pitch * a->sum_k) / a->n;
}

static grid_axis axis_of_cell(int start, int end)
{
    grid_axis axis = {.end = 1};
    note_edge(&axis, 0, start);
    note_edge(&axis, 1, end);
    refit(&axis);
    return axis;
}

static int sample_at(const grid_axis *axis, double cells)
{
    return (int)floor(axis->origin + cells * axis->pitch);
}

static bool ink_at(const grid *g, double column, double row)
{
    return view_ink(g->v, sample_at(&g->axes[0], column), sample_at(&g->axes[1], row));
}

/* One corner may differ: blurring rounds them, and JPEG leaves specks. */
static shade shade_of(const grid *g, int column, int row)
{
    static const double near = 0.28;
    static const double far = 0.72;
    bool black = ink_at(g, column + 0.5, row + 0.5);
    int black_corners = ink_at(g, column + near, row + near) + ink_at(g, column + far, row + near) +
                        ink_at(g, column + near, row + far) + ink_at(g, column + far, row + far);
    if (black)
        return black_corners >= 3 ? BLACK : MIXED;
    return black_corners <= 1 ? WHITE : MIXED;
}

/* Looks between the centres of cells k - 1 and k of an axis, in line `other` of the other axis. */
static void look_for_edge(grid *g, int along, int k, int other)
{
    grid_axis *axis = &g->axes[along];
    view v = view_of(g->v->fine, along == 1);
    int level = sample_at(&g->axes[!along], other + 0.5);
    int from = sample_at(axis, k - 0.5);
    int to = sample_at(axis, k + 0.5);
    bool colour = view_ink(&v, from, level);
    if (colour == view_ink(&v, to, level))
        return;
    while (view_ink(&v, from, level) == colour)
        from++;
    note_edge(axis, k, from);
}

/* Takes in the next line of cells on one side, unless it is all WHITE or some cell is MIXED. */
static shade extend(grid *g, int along, bool forward)
{
    grid_axis *axis = &g->axes[along];
    const grid_axis *across = &g->axes[!along];
    int k = forward ? axis->end : axis->first - 1;
    shade line = WHITE;
    for (int other = across->first; other < across->end; other++) {
        shade cell = along ? shade_of(g, other, k) : shade_of(g, k, other);
        if (cell == MIXED)
            return MIXED;
        line = cell == BLACK ? BLACK : line;
    }
    if (line == WHITE)
        return WHITE;

    for (int other = across->first; other < across->end; other++) {
        look_for_edge(g, along, k, other);
        look_for_edge(g, along, k + 1, other);
    }
    *(forward ? &axis->end : &axis->first) += forward ? 1 : -1;
    refit(axis);
    bool plausible = axis->end - axis->first <= MOST_CELLS && axis->pitch >= SMALLEST_MODULE - 0.5;
    return plausible ? BLACK : MIXED;
}

static bool line_is_white(const grid *g, int along, int k)
{
    for (int other = g->axes[!along].first; other < g->axes[!along].end; other++)
        if ((along ? shade_of(g, other, k) : shade_of(g, k, other)) != WHITE)
            return false;
    return true;
}

static bool is_crisp(const grid *g)
{
    for (int row = g->axes[1].first; row < g->axes[1].end; row++)
        for (int column = g->axes[0].first; column < g->axes[0].end; column++)
            if (shade_of(g, column, row) == MIXED)
                return false;
    return true;
}

/* Cells that touch only at a corner belong together too, so the first ring is taken whole. */
static bool take_first_ring(grid *g)
{
    for (int along = 0; along < 2; along++) {
        g->axes[along].first--;
        g->axes[along].end++;
    }
    if (!is_crisp(g))
        return false;
    for (int along = 0; along < 2; along++) {
        grid_axis *axis = &g->axes[along];
        axis->first += line_is_white(g, along, axis->first);
        axis->end -= line_is_white(g, along, axis->end - 1);
    }
    return true;
}

static bool grow(grid *g)
{
    for (int white_sides = 0, side = 0; white_sides < 4; side = (side + 1) % 4) {
        shade line = extend(g, side % 2, side >= 2);
        if (line == MIXED)
            return false;
        white_sides = line == WHITE ? white_sides + 1 : 0;
    }
    return true;
}

static int cells(const grid *g, int along)
{
    return g->axes[along].end - g->axes[along].first;
}

/* ---- Finder patterns ---- */

/* Counts from one of the four corners. */
static bool cell_from(const grid *g, int corner, int column, int row)
{
    const grid_axis *x = &g->axes[0];
    const grid_axis *y = &g->axes[1];
    return ink_at(g, (corner & 1 ? x->end - 1 - column : x->first + column) + 0.5,
                  (corner & 2 ? y->end - 1 - row : y->first + row) + 0.5);
}

static bool has_square(const grid *g, int corner, int left, int top, int size,
                       bool (*is_black)(int, int))
{
    for (int row = 0; row < size; row++)
        for (int column = 0; column < size; column++)
            if (cell_from(g, corner, left + column, top + row) != is_black(column, row))
                return false;
    return true;
}

static bool qr_finder(int column, int row)
{
    return greater(abs(column - 3), abs(row - 3)) != 2;
}

static bool han_xin_finder(int column, int row)
{
    return lesser(column, row) != 1 && lesser(column, row) != 3;
}

static bool aztec_finder(int column, int row)
{
    return greater(abs(column - 4), abs(row - 4)) % 2 == 0;
}

/* Solid along the two sides that meet at the corner, and alternating along the other two. */
static bool has_data_matrix_border(const grid *g, int corner)
{
    int columns = cells(g, 0);
    int rows = cells(g, 1);
    for (int i = 0; i < columns; i++)
        if (!cell_from(g, corner, i, 0) || cell_from(g, corner, i, rows - 1) != (i % 2 == 0))
            return false;
    for (int i = 0; i < rows; i++)
        if (!cell_from(g, corner, 0, i) || cell_from(g, corner, columns - 1, i) != (i % 2 == 0))
            return false;
    return true;
}

/* A piece of a QR code has a finder pattern too, but neither this shape nor that of rMQR. */
static bool is_square(const grid *g)
{
    return cells(g, 0) == cells(g, 1);
}

static bool has_rmqr_shape(const grid *g)
{
    static const int lengths[] = {27, 43, 59, 77, 99, 139};
    for (size_t i = 0; i < sizeof lengths / sizeof *lengths; i++)
        if (greater(cells(g, 0), cells(g, 1)) == lengths[i])
            return lesser(cells(g, 0), cells(g, 1)) <= 17;
    return false;
}

/* The quiet zone that goes with the finder pattern, or 0 without one. */
static int quiet_zone(const grid *g)
{
    if (lesser(cells(g, 0), cells(g, 1)) < FEWEST_CELLS || greater(cells(g, 0), cells(g, 1)) < 10)
        return 0;
    for (int corner = 0; corner < 4; corner++) {
        if ((is_square(g) || has_rmqr_shape(g)) && has_square(g, corner, 0, 0, 7, qr_finder))
            return 4;
        if (is_square(g) && has_square(g, corner, 0, 0, 7, han_xin_finder))
            return 3;
        if (has_data_matrix_border(g, corner))
            return 2;
        if (has_square(g, corner, cells(g, 0) / 2 - 4, cells(g, 1) / 2 - 4, 9, aztec_finder))
            return 2;
    }
    return 0;
}

/* The white line beside a finder pattern may by chance run right through a symbol. */
static bool cross_white_line(grid *g)
{
    for (int side = 0; side < 4 && lesser(cells(g, 0), cells(g, 1)) >= FEWEST_CELLS; side++) {
        grid wider = *g;
        grid_axis *axis = &wider.axes[side % 2];
        *(side >= 2 ? &axis->end : &axis->first) += side >= 2 ? 1 : -1;
        if (extend(&wider, side % 2, side >= 2) == BLACK && grow(&wider)) {
            *g = wider;
            return true;
        }
    }
    return false;
}

static bool grow_to_symbol(grid *g)
{
    if (!take_first_ring(g) || !grow(g))
        return false;
    while (!quiet_zone(g))
        if (!cross_white_line(g))
            return false;
    return is_crisp(g);
}

/* ---- Seeds ---- */

static rect bounds(const grid *g)
{
    const grid_axis *x = &g->axes[0];
    const grid_axis *y = &g->axes[1];
    rect area = {
        (int)lround(x->origin + x->first * x->pitch), (int)lround(y->origin + y->first * y->pitch),
        (int)lround(x->origin + x->end * x->pitch), (int)lround(y->origin + y->end * y->pitch)};
    return rect_intersection(area, dots_bounds(g->v->fine));
}

static ruling ruling_of(const grid *g, int along, stripe *stripes)
{
    const grid_axis *axis = &g->axes[along];
    return ruling_even(stripes, cells(g, along), axis->origin + axis->first * axis->pitch,
                       axis->pitch);
}

static void add_symbol(const grid *g, symbol_list *list)
{
    stripe columns[MOST_CELLS + 1];
    stripe rows[MOST_CELLS + 1];
    symbol_list_add(list, g->v,
                    (symbol){.kind = quiet_zone(g) == 4   ? SYMBOL_QR
                                     : quiet_zone(g) == 3 ? SYMBOL_HAN_XIN
                                     : has_square(g, 0, cells(g, 0) / 2 - 4, cells(g, 1) / 2 - 4, 9,
                                                  aztec_finder)
                                         ? SYMBOL_AZTEC
                                         : SYMBOL_DATA_MATRIX,
                             .x = ruling_of(g, 0, columns),
                             .y = ruling_of(g, 1, rows),
                             .module = (g->axes[0].pitch + g->axes[1].pitch) / 2,
                             .quiet = quiet_zone(g),
                             .body = bounds(g),
                             .whole = bounds(g)});
}

static void try_seed(const view *v, rect cell, bitmap *tried, symbol_list *list)
{
    grid g = {v, {axis_of_cell(cell.left, cell.right), axis_of_cell(cell.top, cell.bottom)}};
    if (grow_to_symbol(&g))
        add_symbol(&g, list);

    rect area = dots_touched(bounds(&g));
    for (int y = area.top; cells(&g, 0) * cells(&g, 1) >= WORTH_REMEMBERING && y < area.bottom; y++)
        for (int x = area.left; x < area.right; x++)
            bitmap_set(tried, x, y);
}

void find_matrix_symbols(const view *v, const scanline *line, bitmap *tried, symbol_list *list)
{
    for (int i = 0; i < line->count; i += 2) {
        int size = line->edges[i + 1] - line->edges[i];
        int x = line->edges[i] + size / 2;
        int slack = 1 + size / 6;
        if (size < SMALLEST_MODULE || size > LARGEST_MODULE ||
            bitmap_get(tried, x / SAMPLES_PER_DOT, line->y / SAMPLES_PER_DOT))
            continue;
        /* Only a scanline through the middle of a square counts, which rules out any bar. */
        if (view_ink(v, x, line->y - size) || view_ink(v, x, line->y + size))
            continue;

        rect cell = view_column(v, x, line->y);
        cell.left = line->edges[i];
        cell.right = line->edges[i + 1];
        if (abs(cell.bottom - cell.top - size) <= slack)
            try_seed(v, cell, tried, list);
    }
}
