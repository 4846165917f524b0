/* Rectangles of whole dots or samples. Right and bottom are one past the last. */
#ifndef IMAGING_RECT_H
#define IMAGING_RECT_H

#include <stdbool.h>

typedef struct {
    int left, top, right, bottom;
} rect;

static inline int lesser(int a, int b)
{
    return a < b ? a : b;
}

static inline int greater(int a, int b)
{
    return a > b ? a : b;
}

static inline rect rect_intersection(rect a, rect b)
{
    return (rect){greater(a.left, b.left), greater(a.top, b.top), lesser(a.right, b.right),
                  lesser(a.bottom, b.bottom)};
}

static inline rect rect_union(rect a, rect b)
{
    return (rect){lesser(a.left, b.left), lesser(a.top, b.top), greater(a.right, b.right),
                  greater(a.bottom, b.bottom)};
}

static inline rect rect_grown(rect r, int x, int y)
{
    return (rect){r.left - x, r.top - y, r.right + x, r.bottom + y};
}

static inline rect rect_moved(rect r, int x, int y)
{
    return (rect){r.left + x, r.top + y, r.right + x, r.bottom + y};
}

static inline rect rect_transposed(rect r)
{
    return (rect){r.top, r.left, r.bottom, r.right};
}

static inline bool rect_is_empty(rect r)
{
    return r.left >= r.right || r.top >= r.bottom;
}

static inline int rect_area(rect r)
{
    return rect_is_empty(r) ? 0 : (r.right - r.left) * (r.bottom - r.top);
}

static inline bool rect_overlaps(rect a, rect b)
{
    return !rect_is_empty(rect_intersection(a, b));
}

static inline bool rect_contains(rect outer, rect inner)
{
    return outer.left <= inner.left && outer.top <= inner.top && outer.right >= inner.right &&
           outer.bottom >= inner.bottom;
}

#endif
