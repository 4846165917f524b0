/* Draws barcodes again with a whole number of dots to a module. docs/barcodes.md tells how. */
#ifndef IMAGING_SYMBOLS_H
#define IMAGING_SYMBOLS_H

#include "imaging/rect.h"
#include "imaging/sample.h"
#include "imaging/settings.h"
#include "imaging/symbol_report.h"

/* The rectangles, and the places in the reports, are in the dots of `detail`. */
typedef struct {
    const samples *detail;
    const settings *chosen;
    rect label;     /* of which `detail` may be only a slice */
    rect printable; /* no symbol leaves it */
    symbol_listener listener;
} symbols_task;

/*
 * `dots` holds the halftone of the task's detail. With alignment off, symbols are still made solid
 * and reported. False without memory.
 */
bool symbols_redraw(const symbols_task *task, bitmap *dots);

#endif
