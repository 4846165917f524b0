/* Finds a carrier's label on an office page, and scales it to the stock. */
#ifndef DOCUMENT_CROP_H
#define DOCUMENT_CROP_H

#include "document/raster_layout.h"
#include "imaging/failure.h"
#include "imaging/rect.h"

/* A whole page in memory, a byte of ink a pixel. */
typedef struct {
    page_axis x, y;
    uint8_t *ink;
} held_page;

typedef struct {
    page sheet; /* the label alone, or the whole page if none was found */
    held_page held;
    rect area;
    int next_row;
} cropped_page;

/* False for a page that cannot be A4 or Letter, or that is too large to hold. */
bool crop_applies(const page *sheet);

/* Reads the page, and changes the plan if it finds a label. Free `cropped` in any case. */
bool crop_page(const page *sheet, const settings *chosen, cropped_page *cropped, layout *plan,
               failure *why);
void crop_free(cropped_page *cropped);

typedef struct {
    rect area; /* in pixels; empty if the page holds no label, or is one itself */
    bool framed;
} found_label;

/* False without memory. */
bool crop_find_label(const held_page *held, found_label *found);

#endif
