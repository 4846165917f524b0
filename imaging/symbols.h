/* Draws barcodes again with a whole number of dots to a module. docs/barcodes.md tells how. */
#ifndef IMAGING_SYMBOLS_H
#define IMAGING_SYMBOLS_H

#include "imaging/rect.h"
#include "imaging/sample.h"

/* `dots` holds the halftone of `detail`. No symbol leaves `printable`. False without memory. */
bool symbols_align(const samples *detail, rect printable, bitmap *dots);

#endif
