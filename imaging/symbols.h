/* Draws barcodes again with a whole number of dots to a module. docs/barcodes.md tells how. */
#ifndef IMAGING_SYMBOLS_H
#define IMAGING_SYMBOLS_H

#include "imaging/rect.h"
#include "imaging/sample.h"
#include "imaging/symbol_report.h"

/*
 * `dots` holds the halftone of `detail`. No symbol leaves `printable`. The reports are in the dots
 * of `detail`, and say nothing of the label's size. False without memory.
 */
bool symbols_align(const samples *detail, rect printable, symbol_listener listener, bitmap *dots);

#endif
