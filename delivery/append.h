/* Building a line of text piece by piece. */
#ifndef DELIVERY_APPEND_H
#define DELIVERY_APPEND_H

#include <stddef.h>

/* Adds to the string in a buffer of `size` bytes. What finds no room is cut off. */
__attribute__((format(printf, 3, 4))) void append_to(char *text, size_t size, const char *format,
                                                     ...);

/* The same for an array, which knows its size. */
#define APPEND(array, ...) append_to(array, sizeof(array), __VA_ARGS__)

#endif
