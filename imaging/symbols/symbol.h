/* What the parts of the symbols stage share. They go by geometry alone, and never decode. */
#ifndef IMAGING_SYMBOLS_SYMBOL_H
#define IMAGING_SYMBOLS_SYMBOL_H

#include "imaging/dots.h"
#include "imaging/sample.h"
#include "imaging/symbol_report.h"

enum { MOST_SYMBOLS = 512, MOST_STRIPES = 1024 };

/* In samples. A smaller module is lost in the rounding of its edges. */
enum { SMALLEST_MODULE = 4, LARGEST_MODULE = 100 };

/* The fine bitmap, or its transpose for symbols that lie on their side. Bars are upright in it. */
typedef struct {
    const bitmap *fine;
    bool turned;
    int width, height;
} view;

static inline bool view_ink(const view *v, int x, int y)
{
    if (x < 0 || x >= v->width || y < 0 || y >= v->height)
        return false;
    return v->turned ? bitmap_get(v->fine, y, x) : bitmap_get(v->fine, x, y);
}

view view_of(const bitmap *fine, bool turned);
bool view_is_white(const view *v, rect area);

/* One row of a view. Bar i lies from edges[2 * i] to edges[2 * i + 1]. */
typedef struct {
    int y;
    int *edges; /* with room for the view's width plus one */
    int count;
} scanline;

void view_scan(const view *v, int y, scanline *line);

/* The unbroken column of ink through a sample. */
rect view_column(const view *v, int x, int y);

/* One bar or space of a linear symbol, or one column or row of modules of any other. */
typedef struct {
    double start;   /* in samples */
    double modules; /* a fraction only for the wide bars and spaces of a two-width code */
} stripe;

typedef struct {
    int count;       /* 0 for the direction along the bars, which needs no aligning */
    stripe *stripes; /* one more than the count: the last only says where the symbol ends */
} ruling;

/* All in the coordinates of its view, and in samples. */
typedef struct {
    symbol_kind kind;
    bool turned;
    ruling x, y;
    double module;
    int quiet;  /* the modules of white that its symbology asks for */
    rect body;  /* where the rulings describe all the ink */
    rect whole; /* with what must move along: guard bars and the digits between them */
} symbol;

typedef struct {
    symbol items[MOST_SYMBOLS];
    int count;
    bool out_of_memory;
} symbol_list;

/* Copies the symbol and its stripes. Of two that overlap, the one with more stripes stays. */
void symbol_list_add(symbol_list *list, const view *v, symbol found);

/* Whether a listed symbol already takes in all of an area of the view. */
bool symbol_list_covers(const symbol_list *list, const view *v, rect area);

/* `count` stripes of one module each. */
ruling ruling_even(stripe *stripes, int count, double start, double module);

static inline rect oriented(bool turned, rect area)
{
    return turned ? rect_transposed(area) : area;
}

static inline rect dots_touched(rect area)
{
    enum { N = SAMPLES_PER_DOT };
    return (rect){area.left / N, area.top / N, (area.right + N - 1) / N, (area.bottom + N - 1) / N};
}

/* ---- Find ---- */

/* `tried` has a bit a dot, and keeps a large pattern that is no symbol from being tried again. */
void find_matrix_symbols(const view *v, const scanline *line, bitmap *tried, symbol_list *list);
void find_stacked_symbols(const view *v, const scanline *line, symbol_list *list);
void find_linear_symbols(const view *v, const scanline *line, symbol_list *list);

/* ---- Measure ---- */

/* Fills in the stripes between `count` + 1 edges. Returns the module, or 0 for no barcode. */
double measure_bars(const int *edges, int count, stripe *stripes);

/* ---- Fit and redraw ---- */

/* Where a symbol goes: the corner of its body in dots of its view, and its new module. */
typedef struct {
    int left, top;
    int module;
} placement;

/* The dots that a stripe gets, and that a whole ruling gets. */
int stripe_dots(const stripe *s, int module);
int ruling_dots(const ruling *r, int module);

/* The dots of the symbol's view that its body and its whole take up at a placement. */
rect placed_body(const symbol *s, placement at);
rect placed_whole(const symbol *s, placement at);

/* The label as the symbols find it. */
typedef struct {
    const samples *detail;
    bitmap *dots;
    rect printable;
    const symbol_list *symbols;
} surroundings;

/* False if there is no room for the symbol at any size that will do. */
bool fit_symbol(const symbol *s, const surroundings *around, placement *at);

/* False without memory. */
bool redraw_symbol(const symbol *s, placement at, const bitmap *fine, bitmap *dots);

#endif
