/* Draws barcodes again with a whole number of dots to a module. docs/barcodes.md tells how. */
#ifndef FILTER_SYMBOLS_H
#define FILTER_SYMBOLS_H

#include "filter/rect.h"
#include "filter/sample.h"

/* `dots` holds the halftone of `detail`. No symbol leaves `printable`. False without memory. */
bool symbols_align(const samples *detail, rect printable, bitmap *dots);

#endif
