/* What the test labels show. docs/troubleshooting.md says how to read each. */
#ifndef IMAGING_PATTERN_H
#define IMAGING_PATTERN_H

#include "imaging/bitmap.h"

/* A label within a page that may be wider. Whatever does not fit is left out. */
typedef struct {
    bitmap *dots;
    int dots_per_mm;
    int left, right;
} pattern_label;

/*
 * A frame 2 mm inside the label, and millimetre rulers down the label and across the whole page.
 * The caption's lines are separated by '\n'.
 */
void pattern_ruler(const pattern_label *label, const char *caption);

/*
 * Shapes that show bleeding, an overlong block and a scale factor that the firmware lacks, then
 * two barcodes, and the advice on what to look for.
 */
void pattern_shapes(const pattern_label *label, const char *caption, const char *advice);

#endif
