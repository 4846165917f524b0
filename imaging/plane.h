/* Zeroed memory for the sampler's large arrays. */
#ifndef IMAGING_PLANE_H
#define IMAGING_PLANE_H

#include <stddef.h>
#include <stdint.h>

/* NULL without memory. Pass `*block` to free(), not the result. */
uint8_t *plane_new(size_t size, void **block);

#endif
