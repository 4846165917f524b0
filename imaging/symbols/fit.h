/* Chooses a symbol's new module and place, so that it takes only paper and keeps a quiet zone. */
#ifndef IMAGING_SYMBOLS_FIT_H
#define IMAGING_SYMBOLS_FIT_H

#include "imaging/symbols/symbol.h"

/* In dots. Printed as drawn, a finer module is likely not to scan. */
#define FINEST_SAFE_MODULE 1.95

/* Where a symbol goes: the corner of its body in dots of its view, and its new module. */
typedef struct {
    int left, top;
    int module;
} placement;

/* The label as a symbol finds it. The rectangles are in dots of the page. */
typedef struct {
    const bitmap *rest; /* what is not the symbol's own, nor its paper */
    rect printable;
    rect known; /* beyond `printable` but within this, there is only paper */
    const symbol_list *symbols;
} surroundings;

int stripe_dots(const stripe *s, int module);

/* The dots of the symbol's view that its body and one of its fittings take up at a placement. */
rect placed_body(const symbol *s, placement at);
rect placed_fitting(const symbol *s, placement at, rect fitting);

/* The samples that a dot beside the body stands for: bearers grow with it, and digits do not. */
double samples_a_dot_beside(const symbol *s, placement at);

/* The dots of its view that a symbol and its quiet zone may come to take up. */
rect symbol_range(const symbol *s);

/* False if there is no room for the symbol at any size that will do. */
bool fit_symbol(const symbol *s, const surroundings *around, placement *at);

#endif
