/*
 * The one rule for putting a page on the stock: keep its true size where the ink fits, else move
 * it, else shrink it just enough.
 */
#ifndef DOCUMENT_FIT_H
#define DOCUMENT_FIT_H

#include "document/drawing.h"
#include "document/page_options.h"
#include "imaging/settings.h"

typedef struct {
    region paper, ink;
    bool is_part;  /* of a sheet, so that its paper is only the box around its ink */
    bool is_exact; /* as in a drawing */
    bool fills;    /* it is to be as large as the stock allows */
    turning turns;
} piece;

typedef struct {
    view seen;    /* all but `shown` */
    int quarters; /* clockwise */
    double scale;
    bool is_turned, is_moved, is_as_asked, loses_ink;
} fit;

/* The part of the stock that the head can reach, in mm. On a roll it has no end. */
region fit_room(const settings *chosen);

bool fit_lies_across(region paper, const settings *chosen);

/* Whether the job sets the scale itself. */
bool fit_is_as_asked(const page_options *asked);

/* Whether the ink can change the fit. If not, the paper may stand in for it. */
bool fit_depends_on_ink(const piece *what, const settings *chosen, const page_options *asked);

fit fit_piece(const piece *what, const settings *chosen, const page_options *asked);

#endif
