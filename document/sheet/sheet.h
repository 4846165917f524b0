/* Finds the labels on an office sheet. In doubt, all the ink is one label. */
#ifndef DOCUMENT_SHEET_SHEET_H
#define DOCUMENT_SHEET_SHEET_H

#include "document/survey.h"
#include "imaging/settings.h"

enum { MOST_SHEET_PARTS = 256 };

typedef struct {
    rect ink, cell; /* in the survey's pixels. The cell holds the ink, and nothing of other parts */
    bool is_label;  /* it has a symbol or a frame */
} sheet_part;

typedef enum { LEFT_OUT_NOTHING, LEFT_OUT_CUT_LINE, LEFT_OUT_MATTER } left_out;

typedef struct {
    sheet_part parts[MOST_SHEET_PARTS]; /* in reading order */
    int count;
    left_out left_out;
} sheet_parts;

/* From A5 and half Letter to A3. */
bool sheet_is_office_size(double width_mm, double height_mm);

/* `per_mm` is the survey's pixels to a millimetre of the sheet. False without memory. */
bool sheet_find_parts(survey *seen, double per_mm, const settings *chosen, sheet_parts *found);

#endif
