/* A rectangle of a page, in millimetres from its top left corner. */
#ifndef DOCUMENT_REGION_H
#define DOCUMENT_REGION_H

#include <math.h>
#include <stdbool.h>

typedef struct {
    double left, top, right, bottom;
} region;

static inline double region_width(region r)
{
    return r.right - r.left;
}

static inline double region_height(region r)
{
    return r.bottom - r.top;
}

static inline bool region_is_empty(region r)
{
    return !(r.left < r.right && r.top < r.bottom);
}

static inline region region_intersection(region a, region b)
{
    return (region){fmax(a.left, b.left), fmax(a.top, b.top), fmin(a.right, b.right),
                    fmin(a.bottom, b.bottom)};
}

static inline region region_grown(region r, double by)
{
    return (region){r.left - by, r.top - by, r.right + by, r.bottom + by};
}

static inline region region_scaled(region r, double by)
{
    return (region){r.left * by, r.top * by, r.right * by, r.bottom * by};
}

/* Clockwise about the origin, so that turning on to four quarters gives it back. */
static inline region region_turned(region r, int quarters)
{
    for (int i = 0; i < quarters % 4; i++)
        r = (region){-r.bottom, r.left, -r.top, r.right};
    return r;
}

#endif
