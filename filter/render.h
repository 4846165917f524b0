/* Takes a page through the imaging stages: crop, sample, halftone, symbols. */
#ifndef FILTER_RENDER_H
#define FILTER_RENDER_H

#include "filter/bitmap.h"
#include "filter/failure.h"
#include "filter/page.h"
#include "filter/settings.h"

/* Gives the label's dots as they lie under the head. Free them whether or not this succeeds. */
bool render_page(const page *sheet, const settings *chosen, bitmap *dots, failure *why);

#endif
