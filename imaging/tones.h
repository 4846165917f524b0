/* Tells true grey areas, which are dithered, from strokes of a light colour, which print solid. */
#ifndef IMAGING_TONES_H
#define IMAGING_TONES_H

#include "imaging/sample.h"

/* Any greater value is the ink of the stroke that the dot belongs to. */
enum { TONE_BLACK_ON_WHITE = 0, TONE_AREA = 1 };

bool tones_has_grey(const samples *dots);

/* A plane like those of `dots`, to be freed. NULL without memory. */
uint8_t *tones_classify(const samples *dots, int dots_per_mm);

#endif
