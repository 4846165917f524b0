/* A line of a file, for messages about it. */
#ifndef TEXT_PLACE_H
#define TEXT_PLACE_H

#include <stdbool.h>

typedef struct {
    const char *file;
    unsigned line;
} place;

/* Says "FILE:LINE: cause" and returns false. */
__attribute__((format(printf, 2, 3))) bool refuse_at(const place *at, const char *format, ...);
__attribute__((format(printf, 2, 3))) void warn_at(const place *at, const char *format, ...);

#endif
