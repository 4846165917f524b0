/* A label's size as people write it. */
#ifndef JPLCTL_LABEL_SIZE_H
#define JPLCTL_LABEL_SIZE_H

#include <stdbool.h>

/* In mm. The width lies across the paper. All 0 is no size. */
typedef struct {
    double width, height;
} label_size;

/* Takes "40x30", "40 * 30 mm", "4x3cm", "4x6in" and "4x6". False after a message. */
bool label_size_parse(const char *text, label_size *size);

#endif
