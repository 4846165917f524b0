/* Where a picture's decoder puts its pixels, so that they end up as a viewer shows them. */
#ifndef DOCUMENT_PICTURE_CANVAS_H
#define DOCUMENT_PICTURE_CANVAS_H

#include "document/held.h"
#include "document/input.h"

typedef struct {
    held_page held;
    double dpi;        /* as the file states it, or 0 */
    int reduction;     /* so many of the file's pixels make one of ours, each way */
    uint8_t tone[256]; /* the job's brightness and gamma */
    failure *why;

    uint8_t *corner; /* of the file's first pixel, and the steps to the next one and the next row */
    ptrdiff_t across, down;
} canvas;

/* The size is the file's own. `exif` begins "Exif", or is NULL. */
bool canvas_begin(canvas *self, int width, int height, const uint8_t *exif, size_t exif_length);

/* Puts `count` pixels of ink into the file's row y, at x and every `step` columns after it. */
void canvas_put(canvas *self, int x, int y, int step, const uint8_t *ink, int count);

bool decode_png(input *in, canvas *onto);
bool decode_jpeg(input *in, canvas *onto);
bool decode_gif(input *in, canvas *onto);

#endif
