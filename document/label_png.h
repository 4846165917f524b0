/* A label as a picture, to see it before it prints. */
#ifndef DOCUMENT_LABEL_PNG_H
#define DOCUMENT_LABEL_PNG_H

#include "imaging/place.h"
#include "jpl/buffer.h"

/*
 * Appends a black-and-white PNG with one pixel a dot. It starts at the head's first dot, as
 * jplsim's do, so it shows where the label lies. It fails in a build without HAVE_DOCUMENTS.
 */
bool label_png(const label *placed, unsigned dots_per_mm, jpl_buffer *png, failure *why);

#endif
