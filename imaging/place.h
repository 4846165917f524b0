/* Puts a label where it lies under the head, and holds it to the model's page. */
#ifndef IMAGING_PLACE_H
#define IMAGING_PLACE_H

#include "imaging/bitmap.h"
#include "imaging/failure.h"
#include "imaging/settings.h"

/* Why some ink is not on the label. */
typedef enum { CLIPPED_NOWHERE, CLIPPED_BY_OFFSET, CLIPPED_BY_HEAD, CLIPPED_BY_LENGTH } clipping;

typedef struct {
    bitmap dots; /* on continuous media, of any height from 0 */
    int left;    /* from the head's first dot */
    media_type media;
    clipping clipped;
} label;

/* Changes a label that holds the rendered dots and its media type. */
bool place_label(label *placed, const settings *chosen, failure *why);

#endif
