/* Where a page has ink. */
#ifndef DOCUMENT_SURVEY_H
#define DOCUMENT_SURVEY_H

#include "document/drawing.h"
#include "imaging/dots.h"
#include "imaging/failure.h"

typedef struct {
    page_axis x, y;
    bitmap ink;  /* whatever would print */
    bitmap dark; /* what a scanner would take for black */
} survey;

/* Free it whether or not this succeeds. */
bool survey_take(const drawing *of, survey *seen, failure *why);
void survey_free(survey *seen);

/* From the bitmaps' pixels to the page's millimetres. */
region survey_region(const survey *seen, rect pixels);

#endif
