/* Takes a page through the imaging stages: sample, halftone, symbols. */
#ifndef IMAGING_RENDER_H
#define IMAGING_RENDER_H

#include "imaging/bitmap.h"
#include "imaging/failure.h"
#include "imaging/layout.h"
#include "imaging/page.h"
#include "imaging/settings.h"
#include "imaging/symbol_report.h"

/*
 * Gives the label's dots as they lie under the head. Free them whether or not this succeeds.
 * `listener`, which may be NULL, hears of each symbol that is found.
 */
bool render_page(const page *sheet, const layout *plan, const settings *chosen,
                 const symbol_listener *listener, bitmap *dots, failure *why);

#endif
