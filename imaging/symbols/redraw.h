/* Draws a symbol in solid ink on clean paper, at a new size or as it was. */
#ifndef IMAGING_SYMBOLS_REDRAW_H
#define IMAGING_SYMBOLS_REDRAW_H

#include "imaging/settings.h"
#include "imaging/symbols/fit.h"

typedef struct {
    bitmap *dots;
    const bitmap *rest; /* these dots are never changed */
    const settings *chosen;
} easel;

/* Both are false without memory. */
bool redraw_symbol(const symbol *s, placement at, const easel *on);
bool redraw_in_place(const symbol *s, bool is_whole, const easel *on);

#endif
