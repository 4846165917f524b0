#include "document/sheet/features.h"

/*
 * Symbols are told by their texture alone, and generously: one that is imagined only keeps a part
 * on the label, and one that is missed could lose it.
 */
static const struct {
    double height_mm;
    int bars;
} linear_kinds[] = {{3, 11}, {1, 26}};
static const double matrix_sides_mm[] = {5, 9, 18};
static const double WIDEST_SPACE_MM = 4;

static const double THICKEST_DASH_MM = 1, CLEAR_OF_DASH_MM = 0.7;
static const double LONGEST_DASH_MM = 12, WIDEST_DASH_GAP_MM = 6;
static const double NARROWEST_LANE_MM = 0.4, LARGEST_SPECK_MM = 0.3, CLEAR_OF_SPECK_MM = 3;

static void mark(features *sheet, rect box)
{
    int i = 0;
    while (i < lesser(sheet->mark_count, MOST_MARKS - 1) && !rect_overlaps(sheet->marks[i], box))
        i++;
    sheet->marks[i] = i < sheet->mark_count ? rect_union(sheet->marks[i], box) : box;
    sheet->mark_count = greater(sheet->mark_count, i + 1);
}

static bool goes_on_down(const bitmap *dark, int x, int y, int height)
{
    for (int i = 1; i <= 4; i++)
        if (bitmap_get(dark, x, y + height * i / 4) != bitmap_get(dark, x, y))
            return false;
    return true;
}

static void mark_bars(features *sheet, direction way, int y, int height, int fewest)
{
    const bitmap *dark = &sheet->dark[way];
    int bars = 0;
    for (int x = dots_find(dark, y, 0, true), first = x; x < dark->width;) {
        int end = dots_find(dark, y, x, false);
        int next = dots_find(dark, y, end, true);
        bool is_bar = goes_on_down(dark, (x + end - 1) / 2, y, height);
        bool leads_on = is_bar && next < dark->width &&
                        next - end <= pixels_in(sheet, WIDEST_SPACE_MM) &&
                        goes_on_down(dark, (end + next - 1) / 2, y, height);
        bars += is_bar;
        if (!leads_on && bars >= fewest)
            mark(sheet, facing(way, (rect){first, y, end, y + height + 1}));
        if (!leads_on) {
            bars = 0;
            first = next;
        }
        x = next;
    }
}

enum { LINES_A_WINDOW = 16 };

static int line_of(rect window, int line)
{
    return window.top + (window.bottom - window.top) * line / LINES_A_WINDOW;
}

/* As there are between lines of text. */
static bool has_white_lines(const bitmap *dark, rect window)
{
    int white = 0;
    for (int line = 0; line < LINES_A_WINDOW && white < 2; line++) {
        int y = line_of(window, line);
        white += dots_are_white(dark, (rect){window.left, y, window.right, y + 1});
    }
    return white == 2;
}

/* About half black, with many edges. */
static bool is_speckled(const bitmap *dark, rect window)
{
    double all = (window.right - window.left) * LINES_A_WINDOW;
    int black = 0;
    int edges = 0;
    for (int line = 0; line < LINES_A_WINDOW; line++) {
        int y = line_of(window, line);
        for (int x = window.left, end; (x = dots_find(dark, y, x, true)) < window.right; x = end) {
            end = lesser(dots_find(dark, y, x, false), window.right);
            black += end - x;
            edges += (x > window.left) + (end < window.right);
        }
    }
    return edges >= 4 * LINES_A_WINDOW && black > 0.42 * all && black < 0.72 * all;
}

static bool is_matrix(const bitmap dark[2], rect window)
{
    rect across = rect_transposed(window);
    return !has_white_lines(&dark[ROWS], window) && !has_white_lines(&dark[COLUMNS], across) &&
           is_speckled(&dark[COLUMNS], across) && is_speckled(&dark[ROWS], window);
}

static void mark_matrices(features *sheet, int side)
{
    const bitmap *dark = sheet->dark;
    for (int y = 0; y + side <= dark->height; y += 1 + side / 3) {
        if (has_white_lines(dark, (rect){0, y, dark->width, y + side}))
            continue;
        for (int x = 0; x + side <= dark->width; x += 1 + side / 3)
            if (is_matrix(dark, (rect){x, y, x + side, y + side}))
                mark(sheet, (rect){x, y, x + side, y + side});
    }
}

/* Carriers' scanned and faxed sheets have specks, which would count as the ends of the label. */
static void remove_dust(bitmap *ink, int speck, int clear)
{
    for (int y = 0; y < ink->height; y++)
        for (int x = 0, end; (x = dots_find(ink, y, x, true)) < ink->width; x = end) {
            end = dots_find(ink, y, x, false);
            rect in = {end - speck, y, x + speck, y + speck};
            rect out = rect_grown(in, clear, clear);
            if (end - x > speck || !dots_are_white(ink, (rect){out.left, y - 1, out.right, y}) ||
                !dots_are_white(ink, (rect){out.left, out.top, out.right, y}) ||
                !dots_are_white(ink, (rect){out.left, in.bottom, out.right, out.bottom}) ||
                !dots_are_white(ink, (rect){out.left, y, in.left, in.bottom}) ||
                !dots_are_white(ink, (rect){in.right, y, out.right, in.bottom}))
                continue;
            dots_clear(ink, (rect){x, y, end, y + 1});
        }
}

bool features_find(survey *seen, double per_mm, features *sheet)
{
    *sheet = (features){.ink = {seen->ink}, .dark = {seen->dark}, .per_mm = per_mm};
    remove_dust(&seen->ink, pixels_in(sheet, LARGEST_SPECK_MM),
                pixels_in(sheet, CLEAR_OF_SPECK_MM));
    if (!dots_transpose(&seen->ink, &sheet->ink[COLUMNS]) ||
        !dots_transpose(&seen->dark, &sheet->dark[COLUMNS]))
        return false;
    for (direction way = ROWS; way <= COLUMNS; way++)
        for (size_t i = 0; i < sizeof linear_kinds / sizeof *linear_kinds; i++) {
            int height = pixels_in(sheet, linear_kinds[i].height_mm);
            for (int y = 0; y + height < sheet->dark[way].height; y += 1 + height / 2)
                mark_bars(sheet, way, y, height, linear_kinds[i].bars);
        }
    for (size_t i = 0; i < sizeof matrix_sides_mm / sizeof *matrix_sides_mm; i++)
        mark_matrices(sheet, pixels_in(sheet, matrix_sides_mm[i]));
    return true;
}

void features_free(features *sheet)
{
    bitmap_free(&sheet->ink[COLUMNS]);
    bitmap_free(&sheet->dark[COLUMNS]);
}

static bool row_is_white(const features *sheet, direction way, rect area, int y)
{
    return dots_are_white(&sheet->ink[way], (rect){area.left, y, area.right, y + 1});
}

rect features_ink(const features *sheet, rect area)
{
    for (direction way = ROWS; way <= COLUMNS; way++) {
        while (area.top < area.bottom && row_is_white(sheet, way, area, area.top))
            area.top++;
        while (area.top < area.bottom && row_is_white(sheet, way, area, area.bottom - 1))
            area.bottom--;
        area = rect_transposed(area);
    }
    return area;
}

rect features_symbols(const features *sheet, rect area)
{
    rect all = {0};
    for (int i = 0; i < sheet->mark_count; i++) {
        rect inside = rect_intersection(sheet->marks[i], area);
        if (!rect_is_empty(inside))
            all = rect_is_empty(all) ? inside : rect_union(all, inside);
    }
    return all;
}

int features_lanes(const features *sheet, direction way, rect area, lane lanes[MOST_LANES])
{
    int count = 0;
    for (int y = area.top, start = y; y < area.bottom && count < MOST_LANES; y++) {
        if (row_is_white(sheet, way, area, y))
            continue;
        rect middle = {area.left, (start + y) / 2, area.right, (start + y) / 2 + 1};
        if (y - start >= pixels_in(sheet, NARROWEST_LANE_MM) &&
            rect_is_empty(features_symbols(sheet, facing(way, middle))))
            lanes[count++] = (lane){start, y};
        start = y + 1;
    }
    return count;
}

/* Letters are too tall for this, or too close to each other. */
static bool is_thin_and_alone(const features *sheet, direction way, int y, int left, int end,
                              int right)
{
    int gap = (end + right) / 2;
    int near = pixels_in(sheet, THICKEST_DASH_MM / 2) + 1;
    int far = near + pixels_in(sheet, CLEAR_OF_DASH_MM);
    return dots_are_white(&sheet->ink[way], (rect){left, y - far, right, y - near}) &&
           dots_are_white(&sheet->ink[way], (rect){left, y + near, right, y + far}) &&
           dots_are_white(&sheet->ink[way], (rect){gap, y - near, gap + 1, y + near});
}

int features_ruled(const features *sheet, direction way, rect area, int y, bool solid)
{
    const bitmap *ink = &sheet->ink[way];
    int longest = pixels_in(sheet, LONGEST_DASH_MM);
    int widest = pixels_in(sheet, WIDEST_DASH_GAP_MM);
    int ruled = 0;
    for (int x = dots_find(ink, y, area.left, true), next; x < area.right; x = next) {
        int end = dots_find(ink, y, x, false);
        next = dots_find(ink, y, end, true);
        if (end - x > longest)
            ruled += solid ? end - x : 0;
        else if (next - end <= widest && is_thin_and_alone(sheet, way, y, x, end, next))
            ruled += next - x;
    }
    return ruled;
}
