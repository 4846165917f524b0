/*
 * Finds a matrix symbol that is too coarse to be followed cell by cell. If it stands alone on its
 * paper, its outline is known, and only the number of its cells has to be tried.
 */
#include "imaging/symbols/find.h"
#include "imaging/symbols/patterns.h"

#include <math.h>

/* Larger modules gain little by aligning, and to cells so large a whole label is one island. */
enum { LARGEST_PITCH = 6 * SAMPLES_PER_DOT };

/* The strip of that depth beyond a side. */
static rect beyond(rect area, int side, int depth)
{
    rect strips[] = {{area.left - depth, area.top, area.left, area.bottom},
                     {area.left, area.top - depth, area.right, area.top},
                     {area.right, area.top, area.right + depth, area.bottom},
                     {area.left, area.bottom, area.right, area.bottom + depth}};
    return strips[side];
}

static rect trim_rows(const view *v, rect area)
{
    while (area.top < area.bottom &&
           view_is_all(v, (rect){area.left, area.top, area.right, area.top + 1}, false))
        area.top++;
    while (area.top < area.bottom &&
           view_is_all(v, (rect){area.left, area.bottom - 1, area.right, area.bottom}, false))
        area.bottom--;
    return area;
}

/*
 * All the ink that no more than a cell of paper parts from the area. Empty if there is too much, or
 * if it runs to the page's edge, as a frame or a background does.
 */
static rect island_around(const view *v, rect area, float pitch)
{
    int gap = (int)(1.7F * pitch);
    for (int closed = 0, side = 0; closed < 4; side = (side + 1) % 4) {
        rect strip = beyond(area, side, gap);
        closed = view_is_all(v, strip, false) ? closed + 1 : 0;
        area = closed ? area : rect_union(area, strip);
        if (!rect_contains(view_bounds(v), area) ||
            (float)greater(area.right - area.left, area.bottom - area.top) > MOST_CELLS * pitch)
            return (rect){0};
    }
    view turned = view_turned(*v);
    return rect_transposed(trim_rows(&turned, rect_transposed(trim_rows(v, area))));
}

/* With the wrong number of cells a finder pattern may still match, but edges then cross cells. */
static bool cells_are_plain(const grid *g)
{
    int mixed = 0;
    for (int row = 0; row < grid_cells(g, 1); row++)
        for (int column = 0; column < grid_cells(g, 0); column++)
            mixed += grid_odd_corners(g, column, row, 0.2F) > 1;
    return 10 * mixed <= grid_cells(g, 0) * grid_cells(g, 1);
}

static bool try_columns(grid *g, rect island, int columns, symbol_list *list)
{
    float width = (float)(island.right - island.left);
    float height = (float)(island.bottom - island.top);
    int rows = (int)lroundf(height / width * (float)columns);
    if (lesser(rows, columns) < FEWEST_CELLS || greater(rows, columns) > MOST_CELLS)
        return false;
    grid_divide(&g->axes[0], columns, (float)island.left, width / (float)columns);
    grid_divide(&g->axes[1], rows, (float)island.top, height / (float)rows);
    if (!has_finder_pattern(g))
        return false;
    grid_snap_nearby(g);
    return cells_are_plain(g) && add_if_symbol(g, list);
}

static bool try_island(const grid *piece, view v, float pitch, symbol_list *list)
{
    rect island = island_around(&v, grid_bounds(piece), pitch);
    float guess = (float)(island.right - island.left) / pitch;
    grid g = {.v = v, .contrast = piece->contrast};
    for (int columns = (int)(0.8F * guess); (float)columns < 1.2F * guess; columns++)
        if (try_columns(&g, island, columns, list))
            return true;
    return false;
}

/* A piece does not show which of its colours is the ink. */
bool find_symbol_on_island(const grid *piece, symbol_list *list)
{
    float pitch = (grid_pitch(piece, 0) + grid_pitch(piece, 1)) / 2;
    view negative = piece->v;
    negative.inverted = !negative.inverted;
    return pitch <= LARGEST_PITCH &&
           (try_island(piece, piece->v, pitch, list) || try_island(piece, negative, pitch, list));
}
