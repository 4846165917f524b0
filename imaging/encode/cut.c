/*
 * Bands and columns are found alike: the area is sliced wherever a cut might pay, and dynamic
 * programming picks the runs of slices that are cheapest to keep together.
 */
#include "imaging/encode/cut.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

enum {
    /* In one part, which bounds the time. Areas that need more are drawn uncut, or joined later. */
    MOST_SLICES = 16,
    /* An area taller than this is taken to hold several lines of text. */
    LINE_HEIGHT = 64
};

#define EACH_BYTE UINT64_C(0x0101010101010101)

struct cut_slice {
    rect box;
    int cost;  /* of the cheapest parts up to and with this slice */
    int first; /* slice of the last of those parts */
};

bool cutter_init(cutter *knife, const bitmap *dots, const jpl_dialect *dialect)
{
    *knife = (cutter){
        .dots = dots,
        .dialect = dialect,
        .shadow = calloc(1, dots->stride),
        .cells = malloc(((size_t)dots->height + 2) * dots->stride),
        .slices = malloc((size_t)greater(dots->width, dots->height) * sizeof(cut_slice)),
    };
    return knife->shadow && knife->cells && knife->slices;
}

void cutter_free(cutter *knife)
{
    free(knife->parts.items);
    free(knife->shadow);
    free(knife->cells);
    free(knife->slices);
}

static void push(cutter *knife, rect box)
{
    piece_list_add(&knife->parts, (piece){.box = box});
}

static void cast_shadow(cutter *knife, rect box)
{
    const bitmap *dots = knife->dots;
    for (int at = box.left >> 3; at * 8 < box.right; at += 8) {
        uint64_t ink = 0;
        for (int y = box.top; y < box.bottom; y++) {
            uint64_t word;
            memcpy(&word, bitmap_row(dots, y) + at, sizeof word);
            ink |= word;
        }
        memcpy(knife->shadow + at, &ink, sizeof ink);
    }
}

rect cutter_trim(cutter *knife, rect box)
{
    box = area_trim_rows(knife->dots, box);
    if (!area_height(box))
        return box;
    cast_shadow(knife, box);
    box.left = find_dot(knife->shadow, box.left, box.right, true);
    box.right = end_of_ink(knife->shadow, box.left, box.right);
    return box;
}

/* Notes a part from slice `first` to slice `last`, if it is the cheapest so far that ends there. */
static void consider(cut_slice *slices, int first, int last, int cost)
{
    cost += first ? slices[first - 1].cost : 0;
    if (first == last || cost <= slices[last].cost) {
        slices[last].cost = cost;
        slices[last].first = first;
    }
}

/* The last part goes first, so that they leave the stack in reading order. */
static void push_parts(cutter *knife, int count)
{
    const cut_slice *slices = knife->slices;
    for (int last = count - 1; last >= 0; last = slices[last].first - 1) {
        rect part = slices[last].box;
        for (int i = slices[last].first; i < last; i++)
            part = rect_union(part, slices[i].box);
        push(knife, part);
    }
}

/* ---- Columns ---- */

/* A slice for each letter or bar: whatever has white columns to both sides. */
static int slice_at_white_columns(cutter *knife, rect box)
{
    int count = 0;
    cast_shadow(knife, box);
    for (rect slice = box; slice.left < box.right;) {
        slice.right = find_dot(knife->shadow, slice.left, box.right, false);
        knife->slices[count++].box = area_trim_rows(knife->dots, slice);
        slice.left = find_dot(knife->shadow, slice.right, box.right, true);
    }
    return count;
}

void cut_into_columns(cutter *knife, rect box)
{
    cut_slice *slices = knife->slices;
    int count = slice_at_white_columns(knife, box);
    int heads = bitmap_cost(knife->dialect, 1, area_height(box)) - area_height(box);
    for (int last = 0; last < count; last++) {
        rect part = slices[last].box;
        for (int first = last; first >= greater(0, last - MOST_SLICES); first--) {
            part = rect_union(part, slices[first].box);
            consider(slices, first, last, heads + area_row_bytes(part) * area_height(part));
        }
    }
    push_parts(knife, count);
}

void cut_at_wide_gaps(cutter *knife, rect box)
{
    cut_slice *slices = knife->slices;
    int count = slice_at_white_columns(knife, box);
    int widest = 0;
    for (int i = 1; i < count; i++)
        widest = greater(widest, slices[i].box.left - slices[i - 1].box.right);
    for (int i = 0; i < count; i++) {
        bool apart = !i || 2 * (slices[i].box.left - slices[i - 1].box.right) > widest;
        slices[i].first = apart ? i : slices[i - 1].first;
    }
    push_parts(knife, count);
}

/* ---- Bands ---- */

/* Cells are bytes of dots, eight to a word, each brought down to 1 if it has ink and 0 if not. */
static uint64_t inked_cells(uint64_t dots)
{
    return (((dots & 0x7F * EACH_BYTE) + 0x7F * EACH_BYTE) | dots) >> 7 & EACH_BYTE;
}

static int count_cells(uint64_t cells)
{
    return (int)(cells * EACH_BYTE >> 56);
}

/* Finds a row's cells, and counts those in which it differs from the slice above. */
static int read_cells(uint64_t *cells, const uint64_t *above, const uint8_t *row, rect box)
{
    int changed = 0;
    uint64_t has_ink = 0;
    uint64_t had_ink = 0;
    for (int i = 0; 64 * i < area_width(box); i++) {
        cells[i] = inked_cells(dots_between(row, box.left + 64 * i, box.right));
        changed += count_cells(cells[i] ^ above[i]);
        has_ink |= cells[i];
        had_ink |= above[i];
    }
    /* Where white paper begins or ends, a cut is always worth a thought. */
    return !has_ink == !had_ink ? changed : INT_MAX;
}

/* Starts a slice at each row where enough cells change. The first row of cells stays white. */
static int slice_where_ink_changes(cutter *knife, rect box, int enough)
{
    int words = divide_up(area_width(box), 64);
    uint64_t *cells = memset(knife->cells, 0, (size_t)words * sizeof *cells);
    int count = 0;
    for (int y = box.top; y < box.bottom; y++) {
        uint64_t *next = cells + words;
        if (read_cells(next, cells, bitmap_row(knife->dots, y), box) >= enough || !count) {
            knife->slices[count++].box = (rect){box.left, y, box.right, y};
            cells = next;
        } else {
            for (int i = 0; i < words; i++)
                cells[i] |= next[i];
        }
        knife->slices[count - 1].box.bottom = y + 1;
    }
    return count;
}

/* Adds a slice's cells to a band's, and guesses what the band will cost once cut into columns. */
static int grow_band(uint64_t *band, const uint64_t *cells, rect box)
{
    int inked = 0;
    int runs = 0;
    uint64_t before = 0;
    for (int i = 0; 64 * i < area_width(box); i++) {
        band[i] |= cells[i];
        inked += count_cells(band[i]);
        runs += count_cells(band[i] & ~(band[i] >> 8 | before << 56));
        before = band[i];
    }
    return lesser(runs * BITMAP_HEAD + inked * area_height(box),
                  BITMAP_HEAD + area_row_bytes(box) * area_height(box));
}

/* Returns the number of slices. */
static int choose_bands(cutter *knife, rect box, int sixteenths)
{
    cut_slice *slices = knife->slices;
    int words = divide_up(area_width(box), 64);
    int count =
        slice_where_ink_changes(knife, box, greater(2, area_row_bytes(box) * sixteenths / 16));
    for (int last = 0; last < count; last++) {
        rect part = slices[last].box;
        uint64_t *band = memset(knife->cells, 0, (size_t)words * sizeof *band);
        for (int first = last; first >= greater(0, last - MOST_SLICES); first--) {
            part.top = slices[first].box.top;
            consider(slices, first, last, grow_band(band, band + (first + 1) * words, part));
        }
    }
    return count;
}

void cut_into_bands(cutter *knife, rect box)
{
    /* Rules and edges first: finer cuts across a page would suit one column and spoil the next. */
    int count = area_height(box) > LINE_HEIGHT ? choose_bands(knife, box, 6) : 0;
    if (!count || !knife->slices[count - 1].first)
        count = choose_bands(knife, box, 1);
    push_parts(knife, count);
}

/* ---- White and repeated rows ---- */

void cut_at_white_rows(cutter *knife, rect box)
{
    for (rect rest = box; area_height(rest); rest = area_trim_rows(knife->dots, rest)) {
        rect part = rest;
        part.top = rest.bottom - 1;
        while (part.top > rest.top &&
               !row_is_white(bitmap_row(knife->dots, part.top - 1), box.left, box.right))
            part.top--;
        push(knife, part);
        rest.bottom = part.top;
    }
}

void cut_at_repeated_rows(cutter *knife, rect box)
{
    const bitmap *dots = knife->dots;
    int enough = greater(2, divide_up(2 * BITMAP_HEAD, area_row_bytes(box)));
    rect rest = box;
    for (rect run = box; run.bottom > box.top; run.bottom = run.top) {
        const uint8_t *row = bitmap_row(dots, run.bottom - 1);
        run.top = run.bottom - 1;
        while (run.top > box.top &&
               rows_are_alike(row, bitmap_row(dots, run.top - 1), box.left, box.right))
            run.top--;
        if (area_height(run) < enough)
            continue;
        if (run.bottom < rest.bottom)
            push(knife, (rect){box.left, run.bottom, box.right, rest.bottom});
        push(knife, run);
        rest.bottom = run.top;
    }
    if (area_height(rest))
        push(knife, rest);
}
