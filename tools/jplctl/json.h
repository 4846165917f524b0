/* The little JSON that jplctl writes. */
#ifndef JPLCTL_JSON_H
#define JPLCTL_JSON_H

/* Prints "name": "value", or null for NULL or "". Bytes that are not printable ASCII become '?'. */
void json_print_text(const char *name, const char *value);

#endif
