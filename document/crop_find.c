/*
 * The page is cut again and again along a dividing line or its widest white lane, until a block is
 * the size of a label. The raster no longer says how large the page was, so all lengths here are
 * what they would be if it was A4.
 */
#include "document/crop.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>

enum { A4_SHORT_MM = 210, A4_LONG_MM = 297, CELLS_PER_MM = 2, VISIBLE_INK = 48, DIVIDER_REACH = 2 };

/* Long and short sides in mm. Only a frame shows that a block larger than 4 x 6 in is one label. */
typedef struct {
    int longer, shorter;
} size;
static const size SMALLEST = {70, 45}, LARGEST = {160, 112}, LARGEST_FRAMED = {216, 150};
static const size SMALLEST_CERTAIN = {110, 65};

/* The strokes of 12-point type. On a page that is itself a label they would look twice as thick. */
static const double SMALL_PRINT_STROKE_MM = 0.42;

typedef struct {
    const held_page *held;
    double cell_width, cell_height; /* in pixels */
    int columns, rows;
    uint8_t *cells; /* the share of each that is inked; 0 only if none of it is */
} grid;

typedef struct {
    rect area;
    bool framed;
    double weight;
} block;

typedef struct {
    int start, end;
    int merit; /* the width of a white lane; a divider beats them all */
} lane;

static void fill_cell_row(grid *g, int row)
{
    const held_page *held = g->held;
    int top = (int)(row * g->cell_height);
    int bottom = lesser(greater((int)((row + 1) * g->cell_height), top + 1), held->y.pixels);
    for (int column = 0; column < g->columns; column++) {
        int left = (int)(column * g->cell_width);
        int right = lesser(greater((int)((column + 1) * g->cell_width), left + 1), held->x.pixels);
        int inked = 0;
        for (int y = top; y < bottom; y++)
            for (int x = left; x < right; x++)
                inked += held->ink[(size_t)y * (size_t)held->x.pixels + (size_t)x] >= VISIBLE_INK;
        if (inked)
            g->cells[row * g->columns + column] =
                (uint8_t)ceil(255.0 * inked / (bottom - top) / (right - left));
    }
}

static bool make_grid(grid *g, const held_page *held)
{
    double width_mm = held->x.pixels / held->x.pixels_per_mm;
    double height_mm = held->y.pixels / held->y.pixels_per_mm;
    double shrunk_by =
        fmin(fmin(width_mm, height_mm) / A4_SHORT_MM, fmax(width_mm, height_mm) / A4_LONG_MM);
    *g = (grid){.held = held,
                .cell_width = held->x.pixels_per_mm * shrunk_by / CELLS_PER_MM,
                .cell_height = held->y.pixels_per_mm * shrunk_by / CELLS_PER_MM};
    g->columns = (int)ceil(held->x.pixels / g->cell_width);
    g->rows = (int)ceil(held->y.pixels / g->cell_height);
    g->cells = calloc((size_t)g->columns, (size_t)g->rows);
    for (int row = 0; g->cells && row < g->rows; row++)
        fill_cell_row(g, row);
    return g->cells;
}

static int count_inked(const grid *g, rect area)
{
    int count = 0;
    for (int y = area.top; y < area.bottom; y++)
        for (int x = area.left; x < area.right; x++)
            count += g->cells[y * g->columns + x] != 0;
    return count;
}

static rect column_of(rect area, int x)
{
    return (rect){x, area.top, x + 1, area.bottom};
}

static rect row_of(rect area, int y)
{
    return (rect){area.left, y, area.right, y + 1};
}

static rect trimmed(const grid *g, rect area)
{
    while (!rect_is_empty(area) && !count_inked(g, row_of(area, area.top)))
        area.top++;
    while (!rect_is_empty(area) && !count_inked(g, row_of(area, area.bottom - 1)))
        area.bottom--;
    while (!rect_is_empty(area) && !count_inked(g, column_of(area, area.left)))
        area.left++;
    while (!rect_is_empty(area) && !count_inked(g, column_of(area, area.right - 1)))
        area.right--;
    return area;
}

static int inked_in_line(const grid *g, rect area, bool upright, int i)
{
    return count_inked(g, rect_intersection(upright ? column_of(area, i) : row_of(area, i), area));
}

/* A line to cut or fold along: thin, perhaps dashed, and longer than a label. */
static bool is_divider(const grid *g, rect area, bool upright, int i)
{
    int length = upright ? area.bottom - area.top : area.right - area.left;
    return length > LARGEST.longer * CELLS_PER_MM &&
           3 * inked_in_line(g, area, upright, i) > length &&
           !inked_in_line(g, area, upright, i - DIVIDER_REACH) &&
           !inked_in_line(g, area, upright, i + DIVIDER_REACH);
}

static lane best_lane(const grid *g, rect area, bool upright)
{
    lane best = {0};
    int width = 0;
    for (int i = upright ? area.left : area.top; i < (upright ? area.right : area.bottom); i++) {
        if (is_divider(g, area, upright, i))
            return (lane){i - DIVIDER_REACH, i + DIVIDER_REACH, INT_MAX};
        width = inked_in_line(g, area, upright, i) ? 0 : width + 1;
        if (width > best.merit)
            best = (lane){i + 1 - width, i + 1, width};
    }
    return best;
}

static bool split(const grid *g, rect area, rect parts[2])
{
    lane upright = best_lane(g, area, true);
    lane level = best_lane(g, area, false);
    parts[0] = parts[1] = area;
    if (upright.merit > level.merit) {
        parts[0].right = upright.start;
        parts[1].left = upright.end;
    } else {
        parts[0].bottom = level.start;
        parts[1].top = level.end;
    }
    return upright.merit || level.merit;
}

/* Dashes and round corners leave some of a side white. */
static bool is_ruled(const grid *g, rect side)
{
    return 5 * count_inked(g, side) >= 3 * rect_area(side);
}

/* A barcode has ink along all its sides as well, but half of it is black. */
static bool is_mostly_white(const grid *g, rect area)
{
    double sum = 0;
    for (int y = area.top; y < area.bottom; y++)
        for (int x = area.left; x < area.right; x++)
            sum += g->cells[y * g->columns + x];
    return sum < 0.38 * 255 * rect_area(area);
}

static bool is_framed(const grid *g, rect area)
{
    return is_mostly_white(g, area) && is_ruled(g, row_of(area, area.top)) &&
           is_ruled(g, row_of(area, area.bottom - 1)) && is_ruled(g, column_of(area, area.left)) &&
           is_ruled(g, column_of(area, area.right - 1));
}

static size size_of(rect area)
{
    int width = (area.right - area.left) / CELLS_PER_MM;
    int height = (area.bottom - area.top) / CELLS_PER_MM;
    return (size){greater(width, height), lesser(width, height)};
}

static bool fits_in(size inner, size outer)
{
    return inner.longer <= outer.longer && inner.shorter <= outer.shorter;
}

/* Squaring favours the solid ink of barcodes and bold type over a page of instructions. */
static double solid_ink(const grid *g, rect area)
{
    double sum = 0;
    for (int y = area.top; y < area.bottom; y++)
        for (int x = area.left; x < area.right; x++)
            sum += g->cells[y * g->columns + x] * g->cells[y * g->columns + x];
    return sum;
}

/* Every label has a barcode, and no paragraph of instructions has 8 mm square that dark. */
static bool has_dark_patch(const grid *g, rect area)
{
    enum { PATCH = 8 * CELLS_PER_MM };
    for (int y = area.top; y + PATCH <= area.bottom; y += PATCH / 4)
        for (int x = area.left; x + PATCH <= area.right; x += PATCH / 4)
            if (!is_mostly_white(g, (rect){x, y, x + PATCH, y + PATCH}))
                return true;
    return false;
}

/* Without a frame, a smaller block may be just a part of the label. */
static bool looks_like_whole_label(const grid *g, rect area)
{
    return fits_in(SMALLEST_CERTAIN, size_of(area)) && fits_in(size_of(area), LARGEST) &&
           has_dark_patch(g, area);
}

/* NOLINTNEXTLINE(misc-no-recursion): every step drops a row or column of the small grid */
static block best_block(const grid *g, rect area)
{
    area = trimmed(g, area);
    if (rect_is_empty(area) || !fits_in(SMALLEST, size_of(area)))
        return (block){0};
    if (is_framed(g, area) && fits_in(size_of(area), LARGEST_FRAMED))
        return (block){area, true, (has_dark_patch(g, area) ? 2 : 0.5) * solid_ink(g, area)};

    block best = {0};
    rect parts[2];
    if (split(g, area, parts)) {
        block first = best_block(g, parts[0]);
        block second = best_block(g, parts[1]);
        best = first.weight > second.weight ? first : second;
    }
    bool is_mostly_frame = best.framed && 3 * rect_area(best.area) > 2 * rect_area(area);
    if (!is_mostly_frame && looks_like_whole_label(g, area))
        return (block){area, false, solid_ink(g, area)};
    return best;
}

/* Whether a quarter of all the strokes that a row of pixels crosses are thin. */
static bool has_small_print(const grid *g)
{
    const held_page *held = g->held;
    double thin = SMALL_PRINT_STROKE_MM * CELLS_PER_MM * g->cell_width;
    long strokes = 0;
    long thin_strokes = 0;
    for (int y = 0; y < held->y.pixels; y += (int)ceil(g->cell_height)) {
        const uint8_t *ink = held->ink + (size_t)y * (size_t)held->x.pixels;
        for (int x = 0, width = 0; x < held->x.pixels; x++) {
            if (ink[x] < 128 && width) {
                strokes++;
                thin_strokes += width <= thin;
            }
            width = ink[x] < 128 ? 0 : width + 1;
        }
    }
    return strokes && 4 * thin_strokes >= strokes;
}

/* A box or a paragraph on a page that is already a label must not be blown up. */
static bool is_credible(const grid *g, block best)
{
    size sides = size_of(best.area);
    double all_ink = solid_ink(g, (rect){0, 0, g->columns, g->rows});
    double share = solid_ink(g, best.area) / all_ink;
    if (best.framed && fits_in(SMALLEST_CERTAIN, sides) && share > 0.8)
        return true;
    return share > 0.25 && has_small_print(g);
}

bool crop_find_label(const held_page *held, found_label *found)
{
    grid g;
    *found = (found_label){0};
    if (!make_grid(&g, held))
        return false;

    block best = best_block(&g, (rect){0, 0, g.columns, g.rows});
    if (best.weight > 0 && is_credible(&g, best)) {
        rect pixels = {(int)(best.area.left * g.cell_width), (int)(best.area.top * g.cell_height),
                       (int)ceil(best.area.right * g.cell_width),
                       (int)ceil(best.area.bottom * g.cell_height)};
        found->area = rect_intersection(pixels, (rect){0, 0, held->x.pixels, held->y.pixels});
        found->framed = best.framed;
    }
    free(g.cells);
    return true;
}
