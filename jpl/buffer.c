#include "jpl/buffer.h"

#include <stdlib.h>
#include <string.h>

#define FIRST_CAPACITY 256

bool jpl_buffer_reserve(jpl_buffer *buffer, size_t more)
{
    if (buffer->bytes && more <= buffer->capacity - buffer->length)
        return true;
    if (more > SIZE_MAX / 2 - buffer->length)
        return false;

    size_t capacity = buffer->capacity ? buffer->capacity : FIRST_CAPACITY;
    while (capacity < buffer->length + more)
        capacity *= 2;
    uint8_t *bytes = realloc(buffer->bytes, capacity);
    if (!bytes)
        return false;
    buffer->bytes = bytes;
    buffer->capacity = capacity;
    return true;
}

bool jpl_buffer_append(jpl_buffer *buffer, const void *bytes, size_t length)
{
    if (!length)
        return true;
    if (!jpl_buffer_reserve(buffer, length))
        return false;
    memcpy(buffer->bytes + buffer->length, bytes, length);
    buffer->length += length;
    return true;
}

void jpl_buffer_drop(jpl_buffer *buffer, size_t length)
{
    if (!length)
        return;
    buffer->length -= length;
    memmove(buffer->bytes, buffer->bytes + length, buffer->length);
}

void jpl_buffer_free(jpl_buffer *buffer)
{
    free(buffer->bytes);
    *buffer = (jpl_buffer){0};
}
