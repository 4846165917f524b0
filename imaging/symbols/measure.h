/* Says how many modules each bar and space has, if they are laid out as some symbology's are. */
#ifndef IMAGING_SYMBOLS_MEASURE_H
#define IMAGING_SYMBOLS_MEASURE_H

#include "imaging/symbols/symbol.h"

typedef struct {
    double module; /* in samples; 0 for no barcode */
    quiet_zone quiet;
    bool takes_add_on;
} measurement;

/* Each fills in the stripes between `count` + 1 edges, of which the first begins a bar. */
measurement measure_bars(const int *edges, int count, stripe *stripes);
measurement measure_add_on(const int *edges, int count, stripe *stripes);

#endif
