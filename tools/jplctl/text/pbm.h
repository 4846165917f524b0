/* Reads a portable bitmap, plain (P1) or raw (P4). */
#ifndef TEXT_PBM_H
#define TEXT_PBM_H

#include "jpl/buffer.h"

#include <stdio.h>

/* Appends the dots as a bitmap command has them. Returns NULL, or what is wrong with the file. */
const char *pbm_read(FILE *file, uint32_t *width, uint32_t *height, jpl_buffer *dots);

#endif
