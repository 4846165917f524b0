/* Bytes that grow at the end. Start with {0}. */
#ifndef JPL_BUFFER_H
#define JPL_BUFFER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    uint8_t *bytes;
    size_t length, capacity;
} jpl_buffer;

/* Makes room for `more` bytes past the length. Without memory: false, and nothing has changed. */
bool jpl_buffer_reserve(jpl_buffer *buffer, size_t more);
bool jpl_buffer_append(jpl_buffer *buffer, const void *bytes, size_t length);

/* Removes the first `length` bytes. */
void jpl_buffer_drop(jpl_buffer *buffer, size_t length);

/* Leaves it empty and ready for use. */
void jpl_buffer_free(jpl_buffer *buffer);

#endif
