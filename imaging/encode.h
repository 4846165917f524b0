/* The last stage: a page's dots as drawing commands. */
#ifndef IMAGING_ENCODE_H
#define IMAGING_ENCODE_H

#include "imaging/bitmap.h"
#include "jpl/jpl.h"

typedef enum { ENCODING_CROPPED, ENCODING_WHOLE, ENCODING_COMPACT } encoding;

/* Draws the dots on the page that the writer has begun, which has their width and height. */
jpl_result encode_page(jpl_writer *writer, const jpl_model *model, encoding method,
                       const bitmap *dots);

#endif
