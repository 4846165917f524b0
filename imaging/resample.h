/* A page's rows of pixels as rows of samples, at the place and scale that a layout gives. */
#ifndef IMAGING_RESAMPLE_H
#define IMAGING_RESAMPLE_H

#include "imaging/layout.h"
#include "imaging/page.h"

typedef struct resampler resampler;

/* For so many samples a dot, along each axis. NULL without memory. */
resampler *resampler_new(const page *sheet, const layout *plan, int per_dot);
void resampler_free(resampler *self);

/* Rows must be asked for from the top down. False if the input fails. */
bool resampler_read(resampler *self, int sample_row, uint8_t *row);

/* The page's next row of pixels, as bits. NULL if the input fails. */
const uint8_t *resampler_take_bits(resampler *self);

#endif
