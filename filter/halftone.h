/* Turns ink into black and white dots. */
#ifndef FILTER_HALFTONE_H
#define FILTER_HALFTONE_H

#include "filter/sample.h"

/* `out` is white, and as large as `dots`. False without memory. */
bool halftone(const samples *dots, halftone_method method, int dots_per_mm, bitmap *out);

#endif
