/* Makes one page into its labels, and warns of what the user would want to know. */
#ifndef DOCUMENT_LABELLER_H
#define DOCUMENT_LABELLER_H

#include "delivery/host.h"
#include "document/drawing.h"
#include "document/page_options.h"
#include "imaging/place.h"
#include "imaging/symbol_report.h"

/* A label, and how it came about. */
typedef struct {
    label *placed;
    long long page;  /* from 1 */
    int part, parts; /* from 1; a sheet may hold several labels */
    double scale;    /* of the page's true size, or 0 for a picture that has none */
    bool is_exact;   /* each of the file's pixels is a dot */
    bool is_turned, is_moved;
    bool is_cropped;        /* it was taken from an office sheet */
    bool leaves_matter_out; /* of that sheet */
    bool loses_ink;
    const symbol_report *symbols;
    int symbol_count;
} label_report;

enum { MOST_REPORTED_SYMBOLS = 512 };

/* Fill in the first group, and leave the rest 0. */
typedef struct {
    const page_options *asked;
    const host *listener;
    failure *why;
    bool (*made)(void *context, const label_report *report); /* may take the label's dots */
    void *context;
    long long page;

    unsigned warned; /* a job gives each kind of warning once */
    int symbol_count;
    symbol_report symbols[MOST_REPORTED_SYMBOLS];
} labeller;

/* A page that is already laid out. `finish`, given its source, says whether it was whole. */
bool label_as_laid(labeller *self, const page *sheet, const layout *plan, const settings *chosen,
                   bool (*finish)(void *source));

/* A page that goes on the stock by the rule in fit.h, and may be a sheet that holds labels. */
bool label_drawing(labeller *self, const drawing *whole, const settings *chosen);

#endif
