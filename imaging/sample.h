/* Brings a page's rows to the head's resolution, and keeps what later stages need of the detail. */
#ifndef IMAGING_SAMPLE_H
#define IMAGING_SAMPLE_H

#include "imaging/bitmap.h"
#include "imaging/layout.h"
#include "imaging/page.h"

#include <string.h>

enum { SAMPLES_PER_DOT = 5 }; /* along each axis */

/* Ink up to PAPER_INK counts as white, and from BLACK_INK as black. */
enum { PAPER_INK = 15, BLACK_INK = 230 };

/* Some rows of a page. The planes hold a byte of ink a dot, and are 0 past the width. */
typedef struct {
    int width, height;
    size_t stride; /* a multiple of 8 */
    uint8_t *mean;
    uint8_t *darkest, *lightest; /* of each dot's samples */
    bool has_extremes;           /* if not, those two mean nothing, and no sample is grey */
    bitmap fine;                 /* a bit a sample; without bits for a dot-for-dot page */
    bitmap darker;               /* in a dot that has_low_contrast(): its darker samples */
    bool has_detail;             /* some dot's samples differ from each other */
} samples;

/* Whether a dot's samples differ, but not widely enough about half grey for `fine` to show how. */
static inline bool has_low_contrast(uint8_t darkest, uint8_t lightest)
{
    return darkest != lightest && (darkest < 192 || lightest >= 64);
}

/* For working on eight samples or dots at once, in whatever order the host keeps them. */
static inline uint64_t eight_bytes(const uint8_t *bytes)
{
    uint64_t word;
    memcpy(&word, bytes, sizeof word);
    return word;
}

typedef struct sampler sampler;

/* Holds up to `capacity` rows of dots at a time. NULL without memory. */
sampler *sampler_new(const page *sheet, const layout *plan, int capacity);
void sampler_free(sampler *self);

/* Reads on until it is full or the page has ended. NULL if the input fails. */
const samples *sampler_fill(sampler *self);

/* Makes room by forgetting the top rows. */
void sampler_drop(sampler *self, int rows);

#endif
