#include "document/sheet/features.h"

#include <stdlib.h>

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

static const double THICKEST_DASH_MM = 0.9, LONGEST_DASH_PITCH_MM = 16, SHORTEST_RULE_MM = 20;
static const double NARROWEST_LANE_MM = 0.4;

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

/* About half black, with many edges, and without the white lanes that lie between lines of text. */
static bool is_speckled(const bitmap *dark, rect window)
{
    enum { LINES = 16 };
    int side = window.right - window.left;
    int black = 0;
    int edges = 0;
    int white_lines = 0;
    for (int line = 0; line < LINES; line++) {
        int y = window.top + side * line / LINES;
        if (dots_are_white(dark, (rect){window.left, y, window.right, y + 1}) && ++white_lines > 1)
            return false;
        for (int x = window.left; x < window.right; x++) {
            black += bitmap_get(dark, x, y);
            edges += x > window.left && bitmap_get(dark, x, y) != bitmap_get(dark, x - 1, y);
        }
    }
    return edges >= 4 * LINES && black > 0.42 * side * LINES && black < 0.72 * side * LINES;
}

static void mark_matrices(features *sheet, int side)
{
    const bitmap *dark = sheet->dark;
    for (int y = 0; y + side <= dark->height; y += 1 + side / 3)
        for (int x = 0; x + side <= dark->width; x += 1 + side / 3) {
            rect window = {x, y, x + side, y + side};
            if (is_speckled(&dark[ROWS], window) &&
                is_speckled(&dark[COLUMNS], rect_transposed(window)))
                mark(sheet, window);
        }
}

bool features_find(const survey *seen, double per_mm, features *sheet)
{
    *sheet = (features){.ink = {seen->ink}, .dark = {seen->dark}, .per_mm = per_mm};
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

static bool is_thin(const features *sheet, direction way, int x, int y)
{
    const bitmap *across = &sheet->ink[!way];
    int most = pixels_in(sheet, THICKEST_DASH_MM);
    int from = dots_find(across, x, y, false) - most - 1;
    return from < 0 || dots_find(across, x, from, false) <= y;
}

typedef struct {
    int length, pitch;
} dash;

static bool are_alike(dash a, dash b)
{
    return abs(a.length - b.length) <= 1 && abs(a.pitch - b.pitch) <= 1;
}

/* A pattern repeats after one, two or three dashes, and so after two or three. */
int features_ruled(const features *sheet, direction way, rect area, int y, bool solid)
{
    const bitmap *ink = &sheet->ink[way];
    dash before[3] = {0};
    int ruled = 0;
    for (int x = dots_find(ink, y, area.left, true), next; x < area.right; x = next) {
        int end = dots_find(ink, y, x, false);
        next = dots_find(ink, y, end, true);
        dash here = {end - x, next - x};
        if (solid && here.length >= pixels_in(sheet, SHORTEST_RULE_MM))
            ruled += here.length;
        else if ((are_alike(here, before[1]) || are_alike(here, before[2])) &&
                 here.pitch <= pixels_in(sheet, LONGEST_DASH_PITCH_MM) &&
                 is_thin(sheet, way, (x + end - 1) / 2, y))
            ruled += here.pitch;
        before[2] = before[1];
        before[1] = before[0];
        before[0] = here;
    }
    return ruled;
}
