/* Writing to a pipe or a file. */
#ifndef DELIVERY_OUTPUT_H
#define DELIVERY_OUTPUT_H

#include <stdbool.h>
#include <stddef.h>

/*
 * Sets errno with false. A signal does not stop it, not even a cancel: half a command would swallow
 * the start of the next job.
 */
bool write_all(int descriptor, const void *bytes, size_t length);

#endif
