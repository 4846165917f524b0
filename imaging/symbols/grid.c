#include "imaging/symbols/grid.h"

#include <math.h>
#include <stdlib.h>

/* A pixel of a coarse picture that straddles a corner is in between, which is no difference. */
static bool differs(const grid *g, int x, int y, int other_x, int other_y)
{
    return !g->v.detail->has_extremes ||
           3 * abs(view_tone(&g->v, x, y) - view_tone(&g->v, other_x, other_y)) > 2 * g->contrast;
}

int grid_odd_corners(const grid *g, int column, int row, float reach)
{
    int xs[2] = {grid_sample(&g->axes[0], column, 0.5F - reach),
                 grid_sample(&g->axes[0], column, 0.5F + reach)};
    int ys[2] = {grid_sample(&g->axes[1], row, 0.5F - reach),
                 grid_sample(&g->axes[1], row, 0.5F + reach)};
    int x = (xs[0] + xs[1] + 1) / 2;
    int y = (ys[0] + ys[1] + 1) / 2;
    bool inked = view_ink(&g->v, x, y);
    int odd = 0;
    for (int i = 0; i < 4; i++)
        odd += view_ink(&g->v, xs[i % 2], ys[i / 2]) != inked &&
               differs(g, x, y, xs[i % 2], ys[i / 2]);
    return odd;
}

/* Where the tone would step from that at `from` to that at `to`, if it did so at once. */
static float step_between(const view *v, int from, int to, int y)
{
    int first = view_tone(v, from, y);
    int last = view_tone(v, to, y);
    int sum = 0;
    for (int x = from; x < to; x++)
        sum += last - view_tone(v, x, y);
    float into = (float)sum / (float)(last - first);
    return into < 0 ? (float)from : into > (float)(to - from) ? (float)to : (float)from + into;
}

void grid_snap_edge(grid *g, int along, int k, int from, int to)
{
    enum { ENOUGH = 6 };
    view v = along ? view_turned(g->v) : g->v;
    const grid_axis *across = &g->axes[!along];
    float sum = 0;
    int seen = 0;
    for (int other = across->first; other < across->end && seen < ENOUGH; other++) {
        int y = grid_sample(across, other, 0.5F);
        if (view_ink(&v, from, y) != view_ink(&v, to, y) &&
            view_tone(&v, from, y) != view_tone(&v, to, y)) {
            sum += step_between(&v, from, to, y);
            seen++;
        }
    }
    if (seen)
        g->axes[along].edges[k] = sum / (float)seen;
}

void grid_snap(grid *g)
{
    for (int along = 0; along < 2; along++) {
        const grid_axis *axis = &g->axes[along];
        for (int k = axis->first + 1; k < axis->end; k++)
            grid_snap_edge(g, along, k, grid_sample(axis, k - 1, 0.5F), grid_sample(axis, k, 0.5F));
    }
}

rect grid_bounds(const grid *g)
{
    const grid_axis *x = &g->axes[0];
    const grid_axis *y = &g->axes[1];
    rect area = {(int)lroundf(x->edges[x->first]), (int)lroundf(y->edges[y->first]),
                 (int)lroundf(x->edges[x->end]), (int)lroundf(y->edges[y->end])};
    return rect_intersection(area, view_bounds(&g->v));
}

void grid_divide_eye(grid_axis *axis, int first, int start, int end)
{
    for (int i = 0; i <= EYE; i++)
        axis->edges[first + i] = (float)start + (float)((end - start) * i) / EYE;
}

bool is_eye_ink(int column, int row)
{
    return greater(abs(column - 3), abs(row - 3)) != 2;
}

/* ---- Evening out ---- */

void grid_divide(grid_axis *axis, int cells, float start, float pitch)
{
    axis->first = 0;
    axis->end = cells;
    for (int k = 0; k <= cells; k++)
        axis->edges[k] = start + (float)k * pitch;
}

/* Gives the straight line through the edges, by least squares, and how far the worst lay off it. */
static float straighten(grid_axis *axis)
{
    int cells = axis->end - axis->first;
    const float *edges = axis->edges + axis->first;
    float middle = (float)cells / 2;
    float mean = 0;
    float moment = 0;
    float spread = 0;
    for (int k = 0; k <= cells; k++) {
        mean += edges[k] / (float)(cells + 1);
        moment += ((float)k - middle) * (edges[k] - edges[0]);
        spread += ((float)k - middle) * ((float)k - middle);
    }
    float pitch = moment / spread;
    float start = mean - middle * pitch;
    float worst = 0;
    for (int k = 0; k <= cells; k++)
        worst = fmaxf(worst, fabsf(edges[k] - start - (float)k * pitch));
    grid_divide(axis, cells, start, pitch);
    return worst / pitch;
}

/* Each edge may lie half a pixel out, which is a third of a cell at 1.5 pixels a module. */
void grid_snap_nearby(grid *g)
{
    for (int along = 0; along < 2; along++) {
        float reach = 0.42F * grid_pitch(g, along);
        const grid_axis *axis = &g->axes[along];
        for (int k = axis->first; k <= axis->end; k++)
            grid_snap_edge(g, along, k, (int)floorf(axis->edges[k] - reach),
                           (int)floorf(axis->edges[k] + reach));
    }
}

/* The better the cells fit the ink, the more their middles differ from their neighbours'. */
static int sharpness(const grid *g)
{
    enum { PLACES = 3 };
    int sum = 0;
    for (int along = 0; along < 2; along++) {
        view v = along ? view_turned(g->v) : g->v;
        const grid_axis *axis = &g->axes[along];
        const grid_axis *across = &g->axes[!along];
        for (int other = across->first; other < across->end; other++) {
            int y = grid_sample(across, other, 0.5F);
            for (int k = axis->first, before = 0; k < axis->end; k++) {
                int tone = 0;
                for (int i = 0; i < PLACES; i++)
                    tone += view_tone(&v, grid_sample(axis, k, 0.3F + 0.2F * (float)i), y);
                sum += k > axis->first ? abs(tone - before) : 0;
                before = tone;
            }
        }
    }
    return sum;
}

void grid_even_out(grid *g)
{
    grid even = *g;
    float across = straighten(&even.axes[0]);
    if (fmaxf(across, straighten(&even.axes[1])) < 0.1F)
        return;
    /* Edges that follow a blur's noise always seem a little sharper. */
    int handicap = measure_tones(&g->v, grid_bounds(g)).soft ? 8 : 0;
    if (sharpness(&even) > sharpness(g) / 100 * (100 - handicap))
        *g = even;
}
