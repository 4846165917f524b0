/* Tells a matrix symbol from any other grid of cells, by its finder pattern. */
#ifndef IMAGING_SYMBOLS_PATTERNS_H
#define IMAGING_SYMBOLS_PATTERNS_H

#include "imaging/symbols/grid.h"

enum { FEWEST_CELLS = 7 }; /* along a side */

bool is_large_enough(const grid *g);
bool has_finder_pattern(const grid *g);
bool add_if_symbol(const grid *g, symbol_list *list);

#endif
