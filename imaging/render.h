/* Takes a page through the imaging stages: sample, halftone, symbols. */
#ifndef IMAGING_RENDER_H
#define IMAGING_RENDER_H

#include "imaging/bitmap.h"
#include "imaging/failure.h"
#include "imaging/layout.h"
#include "imaging/page.h"
#include "imaging/settings.h"

/* Gives the label's dots as they lie under the head. Free them whether or not this succeeds. */
bool render_page(const page *sheet, const layout *plan, const settings *chosen, bitmap *dots,
                 failure *why);

#endif
