/* From a grid to a symbol: which cells are ink, and which belong to a logo. */
#ifndef IMAGING_SYMBOLS_CELLS_H
#define IMAGING_SYMBOLS_CELLS_H

#include "imaging/symbols/grid.h"

/* What a finder has made out. */
typedef struct {
    symbol_kind kind;
    quiet_zone quiet;
    rect eyes[3]; /* in cells: QR finder patterns, which are drawn square whatever their style */
} grid_reading;

/* Reads the cells, finds any logo, and lists the symbol. */
void grid_add_symbol(const grid *g, const grid_reading *reading, symbol_list *list);

#endif
