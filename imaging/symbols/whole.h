/*
 * A symbol moves whole or not at all, and everything else stays dot for dot. Every redraw rests on
 * these two functions, whatever found the symbol.
 */
#ifndef IMAGING_SYMBOLS_WHOLE_H
#define IMAGING_SYMBOLS_WHOLE_H

#include "imaging/symbols/symbol.h"

/* False if moving it would leave a piece behind, tear something, or erase what is printed on it. */
bool symbol_is_whole(const symbol *s);

/* Clears the symbol's own dots from a copy of the label. No redraw touches what is left. */
void symbol_lift(const symbol *s, bitmap *rest);

/* The dots of its view that the symbol, its fittings and its blur may take up. */
rect symbol_footprint(const symbol *s);

#endif
