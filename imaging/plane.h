/* Zeroed memory for the sampler's large arrays. */
#ifndef IMAGING_PLANE_H
#define IMAGING_PLANE_H

#include <stddef.h>
#include <stdint.h>

/* NULL without memory. The caller frees it. */
uint8_t *plane_new(size_t size);

#endif
