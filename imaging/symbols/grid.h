/* The cells of a matrix symbol. Their edges follow the ink, as a coarse picture's are uneven. */
#ifndef IMAGING_SYMBOLS_GRID_H
#define IMAGING_SYMBOLS_GRID_H

#include "imaging/symbols/symbol.h"

enum { MOST_CELLS = 200, EYE = 7 };

/* Cell k lies from edges[k] to edges[k + 1]. A grid that is to grow starts in the middle. */
typedef struct {
    int first, end;
    float edges[2 * MOST_CELLS + 8];
} grid_axis;

typedef struct {
    view v;
    int contrast;      /* between its ink and its paper */
    grid_axis axes[2]; /* x, y */
} grid;

typedef enum { CELL_PAPER, CELL_INK, CELL_MIXED } shade;

static inline int grid_cells(const grid *g, int along)
{
    return g->axes[along].end - g->axes[along].first;
}

static inline float grid_span(const grid *g, int along)
{
    const grid_axis *axis = &g->axes[along];
    return axis->edges[axis->end] - axis->edges[axis->first];
}

static inline float grid_pitch(const grid *g, int along)
{
    return grid_span(g, along) / (float)grid_cells(g, along);
}

/* The sample that lies a share of the way through cell k. */
static inline int grid_sample(const grid_axis *axis, int k, float share)
{
    return (int)(axis->edges[k] + share * (axis->edges[k + 1] - axis->edges[k]) + 1024) - 1024;
}

static inline bool grid_ink(const grid *g, int column, int row)
{
    return view_ink(&g->v, grid_sample(&g->axes[0], column, 0.5F),
                    grid_sample(&g->axes[1], row, 0.5F));
}

/* How many of four places, `reach` of a cell from its middle each way, differ from the middle. */
int grid_odd_corners(const grid *g, int column, int row, float reach);

/* Moves edge k to where the colour changes between two places, on average, if it does anywhere. */
void grid_snap_edge(grid *g, int along, int k, int from, int to);

/* Does that for every edge between two cells. */
void grid_snap(grid *g);

rect grid_bounds(const grid *g);

/* Spreads the edges of a QR code's finder pattern, or eye, from cell `first` on. */
void grid_divide_eye(grid_axis *axis, int first, int start, int end);

/* Whether a cell of an eye is ink, counting from its corner. */
bool is_eye_ink(int column, int row);

/* Gives an axis so many cells of one size. */
void grid_divide(grid_axis *axis, int cells, float start, float pitch);

/* Moves each edge to any change of colour less than half a cell away. */
void grid_snap_nearby(grid *g);

/* Blur or print close by may have led an edge astray. Even cells are taken if they fit better. */
void grid_even_out(grid *g);

#endif
