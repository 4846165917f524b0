/*
 * Finds more QR codes by their three eyes and the timing patterns between them. Nothing else is
 * looked at, so a logo, a style of module or text close by makes no difference.
 */
#include "imaging/symbols/cells.h"
#include "imaging/symbols/find.h"

#include <math.h>
#include <stdlib.h>

enum { FEWEST_MODULES = 21, MOST_MODULES = 177 };

/* Whether six edges part runs of 1, 1, 3, 1 and 1 modules, each within 0.6 module. */
static bool crosses_eye(const int *edges)
{
    static const int modules[] = {1, 1, 3, 1, 1};
    int size = edges[5] - edges[0];
    for (int i = 0; i < 5; i++)
        if (5 * abs(EYE * (edges[i + 1] - edges[i]) - modules[i] * size) > 3 * size)
            return false;
    return size >= EYE * SMALLEST_MODULE;
}

/* Measures an eye from top to bottom, through a sample of its middle. */
static bool measure_eye(const view *v, int x, int y, int size, int *top, int *bottom)
{
    int reach = size / 2 + 1;
    rect middle = view_column(v, x, y, reach);
    if (abs(EYE * (middle.bottom - middle.top) - 3 * size) > size)
        return false;
    int edges[6] = {[2] = middle.top, [3] = middle.bottom};
    for (int i = 1; i >= 0; i--) {
        edges[i] = view_column(v, x, edges[i + 1] - 1, reach).top;
        edges[5 - i] = view_column(v, x, edges[4 - i], reach).bottom;
    }
    *top = edges[0];
    *bottom = edges[5];
    return crosses_eye(edges) && 4 * abs(*bottom - *top - size) <= size;
}

static bool is_known(const eye_list *eyes, int x, int y)
{
    for (int i = eyes->count - 1; i >= 0; i--)
        if (rect_holds(eyes->items[i].place, x, y))
            return true;
    return false;
}

void find_eyes(const view *v, const scanline *line, const symbol_list *list, eye_list *eyes)
{
    for (int i = 0; i + 5 < line->count && eyes->count < MOST_EYES; i++) {
        const int *edges = line->edges + i;
        int x = (edges[2] + edges[3]) / 2;
        int size = edges[5] - edges[0];
        if (!crosses_eye(edges) || is_known(eyes, x, line->y) ||
            symbol_list_covers(list, v, (rect){edges[0], line->y, edges[5], line->y + 1}))
            continue;

        view upright = view_from_edge(*v, i);
        view turned = view_turned(upright);
        rect eye;
        if (measure_eye(&upright, x, line->y, size, &eye.top, &eye.bottom) &&
            measure_eye(&turned, (eye.top + eye.bottom) / 2, x, size, &eye.left, &eye.right) &&
            !symbol_list_covers(list, v, eye)) {
            eyes->items[eyes->count].place = eye;
            eyes->items[eyes->count++].inverted = upright.inverted;
        }
    }
}

/* Takes the columns from the timing pattern between two eyes, at their top or else their bottom. */
static bool read_timing(const view *v, rect a, rect b, bool at_top, grid_axis *axis)
{
    rect left = a.left < b.left ? a : b;
    rect right = a.left < b.left ? b : a;
    float module = (float)(left.right - left.left + right.right - right.left) / (2 * EYE);
    int half = (int)(module / 2);
    int y = at_top ? (a.top + b.top) / 2 + half : (a.bottom + b.bottom - 1) / 2 - half;

    grid_divide_eye(axis, 0, left.left, left.right);
    int k = EYE;
    for (int x = left.right + half; x < right.left - half && k < MOST_MODULES - EYE; x++)
        if (view_ink(v, x, y) != (k % 2 == 0))
            axis->edges[++k] = (float)x;
    grid_divide_eye(axis, ++k, right.left, right.right);
    axis->first = 0;
    axis->end = k + EYE;

    for (int i = EYE; i < k; i++)
        if (fabsf(axis->edges[i + 1] - axis->edges[i] - module) > 0.7F * module)
            return false;
    return axis->end >= FEWEST_MODULES && axis->end <= MOST_MODULES && axis->end % 4 == 1;
}

static rect eye_cells(bool at_right, bool at_bottom, int size)
{
    int left = at_right ? size - EYE : 0;
    int top = at_bottom ? size - EYE : 0;
    return (rect){left, top, left + EYE, top + EYE};
}

/* `beside` is level with `corner`, and `under` is above or below it. */
static void try_eyes(view v, rect corner, rect beside, rect under, symbol_list *list)
{
    bool at_right = corner.left > beside.left;
    bool at_bottom = corner.top > under.top;
    view turned = view_turned(v);
    grid g;
    g.v = v;
    if (!read_timing(&v, corner, beside, at_bottom, &g.axes[0]) ||
        !read_timing(&turned, rect_transposed(corner), rect_transposed(under), at_right,
                     &g.axes[1]) ||
        grid_cells(&g, 0) != grid_cells(&g, 1))
        return;

    grid_snap(&g);
    symbol_tones tones = measure_tones(&v, corner);
    g.contrast = tones.ink - tones.paper;
    int size = grid_cells(&g, 0);
    grid_reading reading = {SYMBOL_QR,
                            {4, 2, 1},
                            {eye_cells(at_right, at_bottom, size),
                             eye_cells(!at_right, at_bottom, size),
                             eye_cells(at_right, !at_bottom, size)}};
    grid_add_symbol(&g, &reading, list);
}

/* How far apart two eyes are, if they are level and could be those of one code; or else 0. */
static int distance_if_level(rect a, rect b)
{
    int size = a.bottom - a.top;
    int distance = abs(a.left - b.left);
    bool level = abs(a.top - b.top) <= size / EYE && abs(a.bottom - b.bottom) <= size / EYE;
    return level && distance > size && EYE * distance < MOST_MODULES * size ? distance : 0;
}

void find_qr_codes(const view *v, const eye_list *eyes, symbol_list *list)
{
    for (int c = 0; c < eyes->count; c++) {
        rect corner = eyes->items[c].place;
        for (int b = 0; b < eyes->count; b++) {
            int across = distance_if_level(corner, eyes->items[b].place);
            for (int u = 0; across && u < eyes->count; u++) {
                rect under = eyes->items[u].place;
                int down = distance_if_level(rect_transposed(corner), rect_transposed(under));
                if (4 * abs(down - across) <= across)
                    try_eyes(view_from_edge(*v, eyes->items[c].inverted), corner,
                             eyes->items[b].place, under, list);
            }
        }
    }
}
