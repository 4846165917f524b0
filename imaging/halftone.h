/* Turns ink into black and white dots. */
#ifndef IMAGING_HALFTONE_H
#define IMAGING_HALFTONE_H

#include "imaging/sample.h"
#include "imaging/settings.h"

/* `out` is white, and as large as `dots`. False without memory. */
bool halftone(const samples *dots, halftone_method method, int dots_per_mm, bitmap *out);

#endif
