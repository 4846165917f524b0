#ifndef TEXT_GUESS_H
#define TEXT_GUESS_H

#include "jpl/jpl.h"

/* The model with the least to object to in the start of a stream; among equals, the default. */
const jpl_model *guess_model(const uint8_t *bytes, size_t length);

#endif
