#include "document/sheet/sheet.h"

#include "document/sheet/features.h"

#include <stdlib.h>

typedef struct {
    double shorter, longer;
} size_mm;

/* Carriers' labels go up to 105 x 200 mm. A dashed box that is smaller than 4 x 6 in is on one. */
static const size_mm LARGEST_LABEL = {107, 202}, HALF_A_SHEET = {150, 216};
static const size_mm SMALLEST_FRAME = {45, 70}, SMALLEST_DASHED_FRAME = {88, 130};

/* Scissors and a few words often sit on a cut line. */
static const double CUT_LINE_REACH_MM = 4;

/* A sheet divided by lanes. The first and last lanes are its edges. */
typedef struct {
    lane lanes[2][MOST_LANES + 2];
    int count[2];
} grid;

bool sheet_is_office_size(double width_mm, double height_mm)
{
    double shorter = fmin(width_mm, height_mm);
    double longer = fmax(width_mm, height_mm);
    return shorter >= 138 && shorter <= 310 && longer >= 205 && longer <= 440;
}

static size_mm size_of(const features *sheet, rect box)
{
    double width = (box.right - box.left) / sheet->per_mm;
    double height = (box.bottom - box.top) / sheet->per_mm;
    return (size_mm){fmin(width, height), fmax(width, height)};
}

static bool fits_in(size_mm inner, size_mm outer)
{
    return inner.shorter <= outer.shorter && inner.longer <= outer.longer;
}

static bool has_symbol(const features *sheet, rect area)
{
    return !rect_is_empty(features_symbols(sheet, area));
}

/* Not a table's row, nor most of the page. */
static bool could_be_label(const features *sheet, rect ink)
{
    size_mm size = size_of(sheet, ink);
    return size.longer < 5 * size.shorter && fits_in(size, HALF_A_SHEET) &&
           rect_area(ink) < 0.6 * rect_area(dots_bounds(sheet->ink));
}

static void add_part(sheet_parts *found, sheet_part part)
{
    if (found->count < MOST_SHEET_PARTS)
        found->parts[found->count++] = part;
}

static void add_lane(grid *cells, direction way, int start, int end)
{
    if (cells->count[way] < MOST_LANES + 2)
        cells->lanes[way][cells->count[way]++] = (lane){start, end};
}

/* Each inked cell with a symbol becomes a part. Returns how many have ink and no symbol. */
static int collect_cells(const features *sheet, const grid *cells, sheet_parts *found)
{
    int without = 0;
    for (const lane *y = cells->lanes[ROWS]; y + 1 < cells->lanes[ROWS] + cells->count[ROWS]; y++)
        for (int i = 0; i + 1 < cells->count[COLUMNS]; i++) {
            const lane *x = &cells->lanes[COLUMNS][i];
            rect cell = {x->end, y->end, x[1].start, y[1].start};
            if (has_symbol(sheet, cell))
                add_part(found, (sheet_part){features_ink(sheet, cell), cell, true});
            else
                without += !dots_are_white(sheet->ink, cell);
        }
    return without;
}

/* ---- Cut lines ---- */

static bool is_white_row(const bitmap *ink, int y)
{
    return dots_are_white(ink, (rect){0, y, ink->width, y + 1});
}

/* The first white row beyond a line, if there is one near, or else the first that is not ruled. */
static int beyond_line(const features *sheet, direction way, int y, int step)
{
    const bitmap *ink = &sheet->ink[way];
    for (int i = 1; i <= pixels_in(sheet, CUT_LINE_REACH_MM); i++)
        if (is_white_row(ink, y + i * step))
            return y + i * step;
    while (y >= 0 && y < ink->height &&
           features_ruled(sheet, way, dots_bounds(ink), y, false) > ink->width / 8)
        y += step;
    return y;
}

/* A dotted line with no white row on either side lies in a box, and is there to be written on. */
static void find_cut_lines(const features *sheet, direction way, rect all_ink, grid *cells)
{
    const bitmap *ink = &sheet->ink[way];
    rect inked = facing(way, all_ink);
    double enough = fmax(0.45 * ink->width, 0.65 * (inked.right - inked.left));
    add_lane(cells, way, 0, 0);
    for (int y = 0; y < ink->height && cells->count[way] <= MOST_LANES; y++)
        if (features_ruled(sheet, way, dots_bounds(ink), y, false) > enough) {
            int above = beyond_line(sheet, way, y, -1);
            y = beyond_line(sheet, way, y, 1);
            if (is_white_row(ink, above) || is_white_row(ink, y))
                add_lane(cells, way, above + 1, y);
        }
    add_lane(cells, way, ink->height, ink->height);
}

/* Many lines make a table or a form, and a line within something of a label's size is part of it.
 */
static bool part_at_cut_lines(const features *sheet, sheet_part whole, sheet_parts *found)
{
    grid cells = {0};
    find_cut_lines(sheet, ROWS, whole.ink, &cells);
    find_cut_lines(sheet, COLUMNS, whole.ink, &cells);
    int lines = greater(cells.count[ROWS], cells.count[COLUMNS]) - 2;
    bool loses_matter = lines && collect_cells(sheet, &cells, found);
    bool divides = loses_matter || found->count > 1;
    if (!found->count || (loses_matter && lines > 2) ||
        (divides && fits_in(size_of(sheet, whole.ink), LARGEST_LABEL)))
        return false;
    for (int i = 0; i < found->count; i++)
        if (divides && !could_be_label(sheet, found->parts[i].ink))
            return false;
    found->left_out = loses_matter ? LEFT_OUT_MATTER : LEFT_OUT_CUT_LINE;
    return true;
}

/* ---- Like blocks ---- */

static double overlap(rect a, rect b)
{
    return (double)rect_area(rect_intersection(a, b)) / rect_area(rect_union(a, b));
}

/* Laid corner on corner, they have about the same size, their symbols and their ink. */
static bool are_alike(const features *sheet, rect a, rect b)
{
    int right = b.left - a.left;
    int down = b.top - a.top;
    if (overlap(rect_moved(a, right, down), b) < 0.65 ||
        overlap(rect_moved(features_symbols(sheet, a), right, down), features_symbols(sheet, b)) <
            0.35)
        return false;
    int side = pixels_in(sheet, 3);
    int both = 0;
    int either = 0;
    for (int y = a.top; y < a.bottom; y += side)
        for (int x = a.left; x < a.right; x += side) {
            rect patch = {x, y, x + side, y + side};
            bool in_a = !dots_are_white(sheet->ink, rect_intersection(patch, a));
            bool in_b =
                !dots_are_white(sheet->ink, rect_intersection(rect_moved(patch, right, down), b));
            both += in_a && in_b;
            either += in_a || in_b;
        }
    return both > 0.55 * either;
}

/* Cuts at the lane that ends the first block, and then at those that lie one pitch further on. */
static bool cut_by_pitch(const features *sheet, direction way, sheet_part whole, const lane *lanes,
                         int count, grid *cells)
{
    rect cell = facing(way, whole.cell);
    int start = facing(way, whole.ink).top;
    int pitch = count ? lanes->end - start : 0;
    cells->count[way] = 0;
    add_lane(cells, way, cell.top, cell.top);
    for (int i = 0; i < count; i++) {
        int error = abs(lanes[i].end - start - pitch);
        if (error > pitch / 6 || (i + 1 < count && abs(lanes[i + 1].end - start - pitch) < error))
            continue;
        int middle = (lanes[i].start + lanes[i].end) / 2;
        if (!has_symbol(sheet, facing(way, (rect){cell.left, start, cell.right, middle})) ||
            !has_symbol(sheet, facing(way, (rect){cell.left, middle, cell.right, cell.bottom})))
            break;
        add_lane(cells, way, middle, middle);
        start = lanes[i].end;
    }
    add_lane(cells, way, cell.bottom, cell.bottom);
    return !count || cells->count[way] > 2;
}

static bool are_all_alike(const features *sheet, const sheet_parts *blocks)
{
    for (int i = 1; i < blocks->count; i++)
        if (!are_alike(sheet, blocks->parts[0].ink, blocks->parts[i].ink))
            return false;
    return true;
}

/* Of all the grids whose cells are alike, the one with the most. */
static void find_like_blocks(const features *sheet, sheet_part whole, sheet_parts *best)
{
    lane rows[MOST_LANES];
    lane columns[MOST_LANES];
    int row_count = features_lanes(sheet, ROWS, whole.ink, rows);
    int column_count = features_lanes(sheet, COLUMNS, facing(COLUMNS, whole.ink), columns);
    grid cells;
    for (int y = 0; y <= row_count; y++) {
        if (!cut_by_pitch(sheet, ROWS, whole, rows + y, row_count - y, &cells))
            continue;
        for (int x = 0; x <= column_count; x++) {
            sheet_parts blocks = {0};
            if (cut_by_pitch(sheet, COLUMNS, whole, columns + x, column_count - x, &cells) &&
                !collect_cells(sheet, &cells, &blocks) && blocks.count > best->count &&
                are_all_alike(sheet, &blocks))
                *best = blocks;
        }
    }
}

static bool part_into_like_blocks(const features *sheet, sheet_part whole, const settings *chosen,
                                  sheet_parts *found)
{
    /* One label may well hold two like barcodes with their captions. */
    double least_mm = fits_in(size_of(sheet, whole.ink), LARGEST_LABEL)
                          ? 0.4 * fmin(chosen->stock_width_mm, chosen->stock_height_mm)
                          : 0;
    find_like_blocks(sheet, whole, found);
    rect first = found->parts[0].ink;
    if (found->count < 2 || !could_be_label(sheet, first) ||
        size_of(sheet, first).shorter < least_mm)
        found->count = 0;
    return found->count;
}

/* ---- Frames ---- */

static bool is_framed(const features *sheet, rect ink, bool solid)
{
    for (int side = 0; side < 4; side++) {
        direction way = side % 2 ? COLUMNS : ROWS;
        rect box = facing(way, ink);
        int most = 0;
        for (int i = 0; i < pixels_in(sheet, 1); i++)
            most =
                greater(most, features_ruled(sheet, way, box,
                                             side < 2 ? box.top + i : box.bottom - 1 - i, solid));
        if (most < 0.7 * (box.right - box.left))
            return false;
    }
    return fits_in(size_of(sheet, ink), HALF_A_SHEET);
}

/* Halves an area at its widest lane. False if it has none. */
static bool halve(const features *sheet, rect area, rect halves[2])
{
    int widest = 0;
    for (direction way = ROWS; way <= COLUMNS; way++) {
        lane lanes[MOST_LANES];
        rect box = facing(way, area);
        for (int i = features_lanes(sheet, way, box, lanes); i-- > 0;)
            if (lanes[i].end - lanes[i].start > widest) {
                widest = lanes[i].end - lanes[i].start;
                halves[0] = facing(way, (rect){box.left, box.top, box.right, lanes[i].start});
                halves[1] = facing(way, (rect){box.left, lanes[i].end, box.right, box.bottom});
            }
    }
    return widest;
}

/* A dashed frame is a cut line. A solid one counts only when the user has asked for a label. */
static bool part_at_frames(const features *sheet, sheet_part whole, bool solid, sheet_parts *found)
{
    rect pending[MOST_LANES] = {whole.ink};
    for (int count = 1; count;) {
        rect ink = features_ink(sheet, pending[--count]);
        rect halves[2];
        bool is_large =
            fits_in(solid ? SMALLEST_FRAME : SMALLEST_DASHED_FRAME, size_of(sheet, ink));
        if (is_large && is_framed(sheet, ink, solid) &&
            (has_symbol(sheet, ink) || (solid && !sheet->mark_count))) {
            add_part(found, (sheet_part){ink, rect_grown(ink, 1, 1), true});
        } else if (is_large && count + 2 <= MOST_LANES && halve(sheet, ink, halves)) {
            pending[count++] = halves[1];
            pending[count++] = halves[0];
        } else if (has_symbol(sheet, ink)) {
            return false;
        } else {
            found->left_out = LEFT_OUT_MATTER;
        }
    }
    return found->count;
}

static void part_further(const features *sheet, sheet_part whole, const settings *chosen,
                         sheet_parts *found)
{
    sheet_parts within = {0};
    bool is_one_label = fits_in(size_of(sheet, whole.ink), LARGEST_LABEL) && whole.is_label;
    if (!part_into_like_blocks(sheet, whole, chosen, &within) &&
        (is_one_label || !part_at_frames(sheet, whole, chosen->crop == CROP_LABEL, &within)))
        within = (sheet_parts){{whole}, .count = 1};
    for (int i = 0; i < within.count; i++)
        add_part(found, within.parts[i]);
    if (within.left_out > found->left_out)
        found->left_out = within.left_out;
}

bool sheet_find_parts(survey *seen, double per_mm, const settings *chosen, sheet_parts *found)
{
    features sheet;
    bool has_memory = features_find(seen, per_mm, &sheet);
    if (has_memory) {
        rect all = dots_bounds(&seen->ink);
        sheet_part whole = {features_ink(&sheet, all), all, sheet.mark_count};
        sheet_parts cut = {0};
        if (!rect_is_empty(whole.ink) && !part_at_cut_lines(&sheet, whole, &cut))
            cut = (sheet_parts){{whole}, .count = 1};
        *found = (sheet_parts){.left_out = cut.left_out};
        for (int i = 0; i < cut.count; i++)
            part_further(&sheet, cut.parts[i], chosen, found);
        if (found->count == MOST_SHEET_PARTS)
            *found = (sheet_parts){{whole}, .count = 1};
    }
    features_free(&sheet);
    return has_memory;
}
