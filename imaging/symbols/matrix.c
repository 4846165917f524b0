/*
 * Finds matrix symbols whose cells are all plain. A lone square and the gap after it suggest a
 * grid. It grows a line of cells at a time, until each side meets paper or something off the grid.
 * It is a symbol if it then has a finder pattern.
 */
#include "imaging/symbols/find.h"
#include "imaging/symbols/patterns.h"

#include <math.h>
#include <stdlib.h>

enum { SEED_CELLS = 2, SMALLEST_PIECE = 4, WORTH_RETRYING = 48 }; /* along a side */
enum { WORTH_SNAPPING = 25, WORTH_REMEMBERING = 144 };            /* cells in all */

enum { LEFT, TOP, RIGHT, BOTTOM, NO_SIDE };

/* ---- Growing ---- */

/* One corner may differ: blurring rounds them, and JPEG leaves specks. */
static shade shade_of(const grid *g, int column, int row)
{
    if (grid_odd_corners(g, column, row, 0.24F) > 1)
        return CELL_MIXED;
    return grid_ink(g, column, row) ? CELL_INK : CELL_PAPER;
}

static shade shade_of_line(const grid *g, int along, int k)
{
    shade line = CELL_PAPER;
    int forgiven = g->v.detail->has_extremes ? grid_cells(g, !along) / 8 : 0;
    for (int other = g->axes[!along].first; other < g->axes[!along].end; other++) {
        shade cell = along ? shade_of(g, other, k) : shade_of(g, k, other);
        if (cell == CELL_MIXED && --forgiven < 0)
            return CELL_MIXED;
        line = cell == CELL_INK ? CELL_INK : line;
    }
    return line;
}

static float pitch_of(const grid *g, int along)
{
    if (grid_cells(g, along) >= FEWEST_CELLS)
        return grid_pitch(g, along);
    return (grid_span(g, 0) + grid_span(g, 1)) / (float)(grid_cells(g, 0) + grid_cells(g, 1));
}

/* From the last few edges, since in a coarse picture each is up to half a pixel out. */
static float expected_edge(const grid *g, int along, int k, int step)
{
    int count = lesser(4, grid_cells(g, along) + 1);
    float sum = 0;
    for (int back = step; back != step * (count + 1); back += step)
        sum += g->axes[along].edges[k - back] + (float)back * pitch_of(g, along);
    return sum / (float)count;
}

/* Gives the shade of the line beyond a side. */
static shade look_beyond(grid *g, int side)
{
    int along = side % 2;
    grid_axis *axis = &g->axes[along];
    float pitch = pitch_of(g, along);
    if (grid_cells(g, along) == MOST_CELLS || pitch < SMALLEST_MODULE - 0.5F)
        return CELL_MIXED;
    int far = side >= RIGHT ? axis->end + 1 : axis->first - 1;
    float expected = expected_edge(g, along, far, side >= RIGHT ? 1 : -1);
    axis->edges[far] = expected;
    grid_snap_edge(g, along, far, (int)floorf(expected - pitch / 2),
                   (int)floorf(expected + pitch / 2));
    return shade_of_line(g, along, side >= RIGHT ? far - 1 : far);
}

static void move_side(grid *g, int side, int outwards)
{
    if (side >= RIGHT)
        g->axes[side % 2].end += outwards;
    else
        g->axes[side % 2].first -= outwards;
}

/* No symbol has two long lines of ink in a row at its rim. The page around a white one does. */
static bool is_background(const grid *g, int side)
{
    enum { LONG_LINE = 10 };
    int along = side % 2;
    const grid_axis *across = &g->axes[!along];
    int inner = side >= RIGHT ? g->axes[along].end - 1 : g->axes[along].first - 1;
    if (grid_cells(g, !along) < LONG_LINE)
        return false;
    for (int k = inner; k <= inner + 1; k++)
        for (int other = across->first; other < across->end; other++)
            if (!(along ? grid_ink(g, other, k) : grid_ink(g, k, other)))
                return false;
    return true;
}

static bool extend(grid *g, int side)
{
    if (look_beyond(g, side) != CELL_INK || is_background(g, side))
        return false;
    move_side(g, side, 1);
    return true;
}

static bool grow_while_plain(grid *g, int held_side)
{
    bool grew = false;
    for (int closed = 0, side = 0; closed < 4; side = (side + 1) % 4) {
        closed = side != held_side && extend(g, side) ? 0 : closed + 1;
        grew |= !closed;
    }
    return grew;
}

/* An edge that was guessed while the grid was small shows once it is larger. */
static void grow(grid *g, int held_side)
{
    while (grow_while_plain(g, held_side) && grid_cells(g, 0) * grid_cells(g, 1) >= WORTH_SNAPPING)
        grid_snap(g);
}

static void trim_paper(grid *g)
{
    for (int side = 0; side < 4; side++) {
        const grid_axis *axis = &g->axes[side % 2];
        if (shade_of_line(g, side % 2, side >= RIGHT ? axis->end - 1 : axis->first) == CELL_PAPER)
            move_side(g, side, -1);
    }
}

/* A white line of a finder pattern may run right through a symbol. */
static bool cross_white_line(grid *g)
{
    for (int side = 0; side < 4; side++) {
        grid wider = *g;
        if (look_beyond(&wider, side) != CELL_PAPER)
            continue;
        move_side(&wider, side, 1);
        if (look_beyond(&wider, side) == CELL_INK) {
            move_side(&wider, side, 1);
            grow(&wider, NO_SIDE);
            *g = wider;
            return true;
        }
    }
    return false;
}

/* ---- Seeds ---- */

static void plant(grid *g, view v, const int *edges, rect first_cell)
{
    g->v = v;
    int y = (first_cell.top + first_cell.bottom) / 2;
    g->contrast =
        view_tone(&v, (edges[0] + edges[1]) / 2, y) - view_tone(&v, (edges[1] + edges[2]) / 2, y);
    g->axes[0].first = g->axes[1].first = MOST_CELLS + 1;
    g->axes[0].end = MOST_CELLS + 1 + SEED_CELLS;
    g->axes[1].end = MOST_CELLS + 2;
    for (int i = 0; i <= SEED_CELLS; i++)
        g->axes[0].edges[MOST_CELLS + 1 + i] = (float)edges[i];
    g->axes[1].edges[MOST_CELLS + 1] = (float)first_cell.top;
    g->axes[1].edges[MOST_CELLS + 2] = (float)first_cell.bottom;
}

static bool grow_to_symbol(grid *g, symbol_list *list)
{
    enum { MOST_WHITE_LINES = 2, BULLSEYE = 5 };
    grow(g, NO_SIDE);
    trim_paper(g);
    for (int crossed = 0; lesser(grid_cells(g, 0), grid_cells(g, 1)) >= BULLSEYE; crossed++) {
        if (add_if_symbol(g, list))
            return true;
        if (crossed == MOST_WHITE_LINES || !cross_white_line(g))
            break;
    }
    return false;
}

/*
 * Most seeds lie in text, where cells are seldom plain to their corners. Cells that touch only at a
 * corner belong together too, so the first ring is taken even where it is paper.
 */
static bool take_first_ring(grid *g)
{
    float reach = fminf(0.33F, 0.5F - 1.5F / pitch_of(g, 0));
    for (int column = g->axes[0].first; column < g->axes[0].end; column++)
        if (grid_odd_corners(g, column, g->axes[1].first, reach))
            return false;
    for (int i = 0; i < 4; i++) {
        int side = (int[]){TOP, BOTTOM, LEFT, RIGHT}[i];
        if (look_beyond(g, side) == CELL_MIXED)
            return false;
        move_side(g, side, 1);
    }
    if (g->v.detail->has_extremes)
        grid_snap(g);
    return true;
}

/* A rule or small print close by may pass for more cells. So that side goes a line at a time. */
static bool creep_to_symbol(grid g, int side, symbol_list *list)
{
    do {
        grow(&g, side);
        grid trimmed = g;
        trim_paper(&trimmed);
        if (add_if_symbol(&trimmed, list))
            return true;
    } while (extend(&g, side));
    return false;
}

/* Print stops a grid soon. One that ran on both ways is in a photograph, and slow to retry. */
static bool ran_on(const grid *g)
{
    return lesser(grid_cells(g, 0), grid_cells(g, 1)) > WORTH_RETRYING;
}

/* A seed at a symbol's rim may have taken in print beside it, so one further down gets a turn. */
static void remember_failure(const grid *g, rect first_cell, bitmap *tried)
{
    rect area = grid_bounds(g);
    if (!ran_on(g))
        area.bottom = lesser(area.bottom, first_cell.bottom + (area.bottom - area.top) / 4);
    area = dots_touched(area);
    for (int y = area.top; y < area.bottom; y++)
        for (int x = area.left; x < area.right; x++)
            bitmap_set(tried, x, y);
}

static void try_seed(view v, const int *edges, rect first_cell, bitmap *tried, symbol_list *list)
{
    grid g;
    plant(&g, v, edges, first_cell);
    if (!take_first_ring(&g))
        return;
    grid seed = g;
    if (grow_to_symbol(&g, list) || lesser(grid_cells(&g, 0), grid_cells(&g, 1)) < SMALLEST_PIECE ||
        find_symbol_on_island(&g, list) || !is_large_enough(&g))
        return;
    for (int side = 0; !ran_on(&g) && side < 4; side++)
        if (creep_to_symbol(seed, side, list))
            return;
    if (grid_cells(&g, 0) * grid_cells(&g, 1) >= WORTH_REMEMBERING)
        remember_failure(&g, first_cell, tried);
}

/* In a coarse picture, one module may be twice as wide as the next. */
static bool are_alike(const int *edges)
{
    int narrowest = LARGEST_MODULE;
    int widest = 0;
    for (int i = 0; i < SEED_CELLS; i++) {
        narrowest = lesser(narrowest, edges[i + 1] - edges[i]);
        widest = greater(widest, edges[i + 1] - edges[i]);
    }
    return widest <= 2 * narrowest + 1 && widest <= LARGEST_MODULE;
}

/* The first run must be about square, which rules out any bar and most letters. */
static bool is_lone_cell(const view *v, int x, int y, int pitch, rect *cell)
{
    int reach = pitch + pitch / 2;
    if ((view_ink(v, x, y - reach) && view_ink(v, x, y - reach / 2)) ||
        (view_ink(v, x, y + reach) && view_ink(v, x, y + reach / 2)))
        return false;
    *cell = view_column(v, x, y, reach);
    return 2 * abs(cell->bottom - cell->top - pitch) < pitch;
}

void find_matrix_symbols(const view *v, const scanline *line, bitmap tried[2], symbol_list *list)
{
    for (int i = 0; i + SEED_CELLS < line->count; i++) {
        const int *edges = line->edges + i;
        int x = (edges[0] + edges[1]) / 2;
        int pitch = (edges[SEED_CELLS] - edges[0]) / SEED_CELLS;
        view inked = view_from_edge(*v, i);
        rect cell;
        if (pitch >= SMALLEST_MODULE && are_alike(edges) &&
            !bitmap_get(&tried[inked.inverted], x / SAMPLES_PER_DOT, line->y / SAMPLES_PER_DOT) &&
            is_lone_cell(&inked, x, line->y, pitch, &cell) && !symbol_list_covers(list, v, cell))
            try_seed(inked, edges, cell, &tried[inked.inverted], list);
    }
}

void find_symbol_at_eye(view v, rect eye, symbol_list *list)
{
    symbol_tones tones = measure_tones(&v, eye);
    grid g = {.v = v, .contrast = tones.ink - tones.paper};
    for (int along = 0; along < 2; along++) {
        rect span = oriented(along, eye);
        g.axes[along].first = MOST_CELLS + 1;
        g.axes[along].end = MOST_CELLS + 1 + EYE;
        grid_divide_eye(&g.axes[along], MOST_CELLS + 1, span.left, span.right);
    }
    grow_to_symbol(&g, list);
}
