/* A page's pixels in memory, as a drawing. */
#ifndef DOCUMENT_HELD_H
#define DOCUMENT_HELD_H

#include "document/drawing.h"
#include "imaging/failure.h"
#include "imaging/rect.h"

/* docs/limits.md lists this. A4 at 1016 dpi is 100 million, and so are phones' largest photos. */
#define MOST_HELD_PIXELS 128e6

typedef struct {
    page_axis x, y; /* the margins say where the first pixel lies on the page */
    uint8_t *ink;   /* a byte a pixel, row after row */
    int overscan;   /* as in a layout, down the page */

    rect reading; /* the pixels that are still to be given */
} held_page;

/* All white. Free it whether or not this succeeds. */
bool held_init(held_page *held, int width, int height, failure *why);
void held_free(held_page *held);

/* Reads all of a page, to lie as the plan has it. */
bool held_read(held_page *held, const page *sheet, const layout *plan, double dots_per_mm,
               failure *why);

drawing held_drawing(held_page *held, region paper);

#endif
