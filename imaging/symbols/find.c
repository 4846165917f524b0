#include "imaging/symbols/find.h"

#include <stdlib.h>
#include <string.h>

/* Between scanlines, in samples. Most rows of modules are crossed, and every bar of 2 mm. */
enum { MATRIX_STEP = 7, BARS_STEP = 6 * SAMPLES_PER_DOT };

/*
 * The levels at which ink is told from paper. The first suits black on white. The others find pale
 * symbols and those on a dark colour, and are tried only if the page has tones in their range.
 */
static const struct {
    int level;
    int lightest, darkest;
} levels[LEVELS] = {{128, PAPER_INK + 1, BLACK_INK}, {64, 64, 180}, {24, 24, 100}, {208, 110, 208}};

/* Counts the dots of each tone that lie in a flat area, which the edges of text do not. */
static void count_flat_tones(const samples *detail, int counts[256])
{
    enum { NOISE = 3 };
    for (int y = 0; detail->has_extremes && y + 1 < detail->height; y++)
        for (int first = 0; first < detail->width; first += 8) {
            size_t start = (size_t)y * detail->stride + (size_t)first;
            uint64_t group = eight_bytes(detail->lightest + start);
            for (size_t at = start; group && ~group && at < start + 8; at++) {
                int tone = detail->lightest[at];
                counts[tone] += detail->darkest[at] - tone <= NOISE &&
                                abs(detail->mean[at + 1] - tone) <= NOISE &&
                                abs(detail->mean[at + detail->stride] - tone) <= NOISE;
            }
        }
}

static bool has_tones_for(int index, const int counts[256])
{
    enum { FEWEST_DOTS = 8 };
    int dots = 0;
    for (int tone = levels[index].lightest; tone < levels[index].darkest; tone++)
        dots += counts[tone];
    return dots >= FEWEST_DOTS;
}

/* Micro QR has one eye, and may be too small to hold any other clue. */
static void find_lone_eyes(const view *v, findings *found)
{
    for (int i = 0; i < found->eyes.count; i++)
        if (!symbol_list_covers(&found->symbols, v, found->eyes.items[i].place))
            find_symbol_at_eye(view_from_edge(*v, found->eyes.items[i].inverted),
                               found->eyes.items[i].place, &found->symbols);
}

/* Whatever two like scanlines have shown, a third will not add to it. */
static bool repeats_twice(const bitmap *fine, int y)
{
    const uint8_t *row = bitmap_row(fine, y);
    size_t step = MATRIX_STEP * fine->stride;
    return y >= 2 * MATRIX_STEP && memcmp(row, row - step, fine->stride) == 0 &&
           memcmp(row, row - 2 * step, fine->stride) == 0;
}

static bool find_matrices(const view *v, scanline *line, findings *found)
{
    bitmap tried[2] = {0};
    bool has_memory = bitmap_init(&tried[0], v->detail->width, v->detail->height) &&
                      bitmap_init(&tried[1], v->detail->width, v->detail->height);
    found->eyes.count = 0;
    for (int y = MATRIX_STEP / 2; has_memory && y < v->fine->height; y += MATRIX_STEP) {
        if (repeats_twice(v->fine, y))
            continue;
        view_scan(v, y, line);
        find_eyes(v, line, &found->symbols, &found->eyes);
        find_matrix_symbols(v, line, tried, &found->symbols);
    }
    find_qr_codes(v, &found->eyes, &found->symbols);
    find_lone_eyes(v, found);
    bitmap_free(&tried[0]);
    bitmap_free(&tried[1]);
    return has_memory;
}

static void find_bars(view v, scanline *line, symbol_list *list)
{
    for (int y = BARS_STEP / 2; y < view_bounds(&v).bottom; y += BARS_STEP) {
        view_scan(&v, y, line);
        find_stacked_symbols(&v, line, list);
        find_linear_symbols(&v, line, list);
    }
}

static bool find_in(view v, findings *found)
{
    size_t longest = (size_t)greater(v.fine->width, v.fine->height) + 2;
    scanline line = {.edges = malloc(2 * longest * sizeof(int))};
    bool searched = line.edges && find_matrices(&v, &line, found);
    if (searched) {
        find_bars(v, &line, &found->symbols);
        view_list_changes(&v, line.edges + longest);
        line.changes = line.edges + longest;
        find_bars(view_turned(v), &line, &found->symbols);
    }
    free(line.edges);
    return searched && !found->symbols.out_of_memory;
}

static bool has_miscut_symbol(const symbol_list *list)
{
    for (int i = 0; i < list->count; i++)
        if (list->items[i].miscut)
            return true;
    return false;
}

static bool find_at_each_level(const samples *detail, findings *found)
{
    int counts[256] = {0};
    count_flat_tones(detail, counts);
    for (int i = 0; i < LEVELS; i++) {
        bool is_cut = i == 0 && detail->fine.bits;
        if (!is_cut && !has_tones_for(i, counts) && !has_miscut_symbol(&found->symbols))
            continue;
        view v = {detail, is_cut ? &detail->fine : &found->cuts[i], .level = levels[i].level};
        if (!(is_cut || view_cut_at(detail, v.level, &found->cuts[i])) || !find_in(v, found))
            return false;
    }
    return true;
}

findings *find_symbols(const samples *detail)
{
    findings *found = calloc(1, sizeof *found);
    if (found && find_at_each_level(detail, found))
        return found;
    findings_free(found);
    return NULL;
}

void findings_free(findings *found)
{
    if (!found)
        return;
    symbol_list_clear(&found->symbols);
    for (int i = 0; i < LEVELS; i++)
        bitmap_free(&found->cuts[i]);
    free(found);
}
