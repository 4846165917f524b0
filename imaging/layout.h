/* How a page's pixels lie on the head's dots. */
#ifndef IMAGING_LAYOUT_H
#define IMAGING_LAYOUT_H

#include <stdbool.h>

/* Dot i covers the pixels from origin + i * step. Where there are none, the paper is white. */
typedef struct {
    int dots;
    double origin, step;
    int overscan; /* for so many pixels beyond each end, the last one is repeated instead */
} layout_axis;

/* The axes are the page's own. A turned page gets its quarter turn once it has become dots. */
typedef struct {
    layout_axis x, y;
    bool dot_for_dot; /* both steps are 1, and both origins whole */
    bool turned;
} layout;

#endif
