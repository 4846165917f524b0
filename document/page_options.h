/* What a job says about choosing and laying out a document's pages. docs/options.md has each. */
#ifndef DOCUMENT_PAGE_OPTIONS_H
#define DOCUMENT_PAGE_OPTIONS_H

#include "document/region.h"

typedef enum { SCALING_AUTO, SCALING_FIT, SCALING_FILL, SCALING_NONE } scaling_rule;
typedef enum { PAGES_ALL, PAGES_ODD, PAGES_EVEN } page_set;

/* IPP's numbers. */
typedef enum {
    ORIENTATION_NONE = 0,
    ORIENTATION_PORTRAIT = 3,
    ORIENTATION_LANDSCAPE,
    ORIENTATION_REVERSE_LANDSCAPE,
    ORIENTATION_REVERSE_PORTRAIT
} orientation;

enum { POSITION_LEFT = 1, POSITION_RIGHT = 2, POSITION_TOP = 4, POSITION_BOTTOM = 8 };
enum { MOST_PAGE_RANGES = 100, DEFAULT_PAGE_SECONDS = 60 };

typedef struct {
    int first, last; /* from 1 */
} page_range;

/* All 0 is a job that says nothing. */
typedef struct {
    page_range ranges[MOST_PAGE_RANGES];
    int range_count;
    page_set set;
    bool reverse;

    scaling_rule scaling;
    double percent_of_label, percent_of_size;
    unsigned position;
    orientation orientation;
    bool never_turn, mirror;

    double ppi, gamma, brightness; /* of a picture; the last two are 1 for no change */
    double cpi, lpi;               /* of text */
    region margins_mm;             /* of text, each from its own edge */
    unsigned margins_given;        /* as POSITION_ bits */

    double page_seconds; /* the longest that Ghostscript may take over a page */
} page_options;

static inline bool asks_for_landscape(const page_options *asked)
{
    return asked->orientation == ORIENTATION_LANDSCAPE ||
           asked->orientation == ORIENTATION_REVERSE_LANDSCAPE;
}

#endif
