/* The ways to cut an area into parts that may be cheaper to draw apart. */
#ifndef IMAGING_ENCODE_CUT_H
#define IMAGING_ENCODE_CUT_H

#include "imaging/encode/plan.h"

typedef struct cut_slice cut_slice;

typedef struct {
    const bitmap *dots;
    const jpl_dialect *dialect;
    piece_list parts;  /* a stack; only their areas count */
    uint8_t *shadow;   /* a row that is black in each column of the area that has ink */
    uint64_t *cells;   /* for each slice of rows, which of its bytes have ink */
    cut_slice *slices; /* the thinnest parts that a cut may make */
} cutter;

/* False without memory. Free it either way. */
bool cutter_init(cutter *knife, const bitmap *dots, const jpl_dialect *dialect);
void cutter_free(cutter *knife);

/* The smallest area that holds the same ink, with no height if there is none. */
rect cutter_trim(cutter *knife, rect box);

/* Each takes a trimmed area, and pushes parts that together hold all its ink. */
void cut_into_bands(cutter *knife, rect box);
void cut_into_columns(cutter *knife, rect box);

/* These set free what Compact can enlarge: stems and bars, and symbols in their quiet zones. */
void cut_at_repeated_rows(cutter *knife, rect box);
void cut_at_white_rows(cutter *knife, rect box);
void cut_at_wide_gaps(cutter *knife, rect box);

#endif
