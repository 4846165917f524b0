#include "imaging/symbols.h"

#include "imaging/symbols/symbol.h"

#include <stdlib.h>

/* Between scanlines, in samples. Every row of modules is crossed, and every bar of 2 mm. */
enum { MATRIX_STEP = SAMPLES_PER_DOT, BARS_STEP = 6 * SAMPLES_PER_DOT };

static bool find_matrices(const samples *detail, scanline *line, symbol_list *list)
{
    bitmap tried;
    if (!bitmap_init(&tried, detail->width, detail->height))
        return false;
    view upright = view_of(&detail->fine, false);
    for (int y = MATRIX_STEP / 2; y < upright.height; y += MATRIX_STEP) {
        view_scan(&upright, y, line);
        find_matrix_symbols(&upright, line, &tried, list);
    }
    bitmap_free(&tried);
    return true;
}

static void find_bars(view v, scanline *line, symbol_list *list)
{
    for (int y = BARS_STEP / 2; y < v.height; y += BARS_STEP) {
        view_scan(&v, y, line);
        find_stacked_symbols(&v, line, list);
        find_linear_symbols(&v, line, list);
    }
}

static bool find_all(const samples *detail, symbol_list *list)
{
    const bitmap *fine = &detail->fine;
    scanline line = {.edges = calloc((size_t)greater(fine->width, fine->height) + 1, sizeof(int))};
    bool searched = line.edges && find_matrices(detail, &line, list);
    if (searched) {
        find_bars(view_of(fine, false), &line, list);
        find_bars(view_of(fine, true), &line, list);
    }
    free(line.edges);
    return searched && !list->out_of_memory;
}

/* From then on the others must keep clear of where it is, not of where it was. */
static void note_move(symbol *s, placement at)
{
    enum { N = SAMPLES_PER_DOT };
    rect body = placed_body(s, at);
    s->body = (rect){body.left * N, body.top * N, body.right * N, body.bottom * N};
    s->module = at.module * N;
}

static void report(const symbol *s, double module_before, symbol_outcome outcome,
                   symbol_listener listener)
{
    symbol_report told = {.kind = s->kind,
                          .place = oriented(s->turned, dots_touched(s->body)),
                          .module_before = module_before / SAMPLES_PER_DOT,
                          .module_after = s->module / SAMPLES_PER_DOT,
                          .outcome = outcome,
                          .needs_length = s->turned};
    told.should_scan = told.module_after >= 1.75;
    listener.found(listener.context, &told);
}

bool symbols_align(const samples *detail, rect printable, symbol_listener listener, bitmap *dots)
{
    symbol_list *list = calloc(1, sizeof *list);
    if (!list)
        return false;
    bool done = find_all(detail, list);

    surroundings around = {detail, dots, printable, list};
    for (symbol *s = list->items; done && s < list->items + list->count; s++) {
        placement at;
        double module = s->module;
        bool fits = fit_symbol(s, &around, &at);
        if (fits) {
            done = redraw_symbol(s, at, &detail->fine, dots);
            note_move(s, at);
        }
        report(s, module, fits ? SYMBOL_ALIGNED : SYMBOL_LEFT_NO_ROOM, listener);
    }

    for (int i = 0; i < list->count; i++)
        free(list->items[i].x.stripes);
    free(list);
    return done;
}
