/* What can be seen on a sheet: symbols, dashed lines and white lanes. */
#ifndef DOCUMENT_SHEET_FEATURES_H
#define DOCUMENT_SHEET_FEATURES_H

#include "document/survey.h"

/* Everything looks along rows. Columns are the rows of a second, transposed, bitmap. */
typedef enum { ROWS, COLUMNS } direction;

enum { MOST_MARKS = 512, MOST_LANES = 128 };

typedef struct {
    bitmap ink[2], dark[2];
    double per_mm;
    rect marks[MOST_MARKS]; /* what may be a symbol */
    int mark_count;
} features;

/* Rows between two parts of a sheet. */
typedef struct {
    int start, end;
} lane;

static inline int pixels_in(const features *sheet, double mm)
{
    return greater(1, (int)lround(mm * sheet->per_mm));
}

static inline rect facing(direction way, rect box)
{
    return way == COLUMNS ? rect_transposed(box) : box;
}

/* Free it whether or not this succeeds. It borrows from the survey, and clears it of dust. */
bool features_find(survey *seen, double per_mm, features *sheet);
void features_free(features *sheet);

/* The box around the ink, or the symbols, that lie in an area. Empty if there are none. */
rect features_ink(const features *sheet, rect area);
rect features_symbols(const features *sheet, rect area);

/* Here and below, the area is as `facing` gives it. The white lanes that cut no symbol. */
int features_lanes(const features *sheet, direction way, rect area, lane lanes[MOST_LANES]);

/* How much of a row is thin dashes or dots, or with `solid` long strokes as well. */
int features_ruled(const features *sheet, direction way, rect area, int y, bool solid);

#endif
