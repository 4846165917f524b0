/* The little JSON that jplctl writes. */
#ifndef JPLCTL_JSON_H
#define JPLCTL_JSON_H

#include <stdbool.h>

/* In quotes. Control characters, and bytes that are not UTF-8, become '?'. */
void json_print_string(const char *text);

/* Prints "name": "value", or null for NULL or "". */
void json_print_text(const char *name, const char *value);

static inline const char *json_truth(bool value)
{
    return value ? "true" : "false";
}

#endif
