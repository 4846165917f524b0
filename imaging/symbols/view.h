/* A page's samples as the finders see them: ink or paper, with the bars upright. */
#ifndef IMAGING_SYMBOLS_VIEW_H
#define IMAGING_SYMBOLS_VIEW_H

#include "imaging/dots.h"
#include "imaging/sample.h"

/* In samples. A smaller module is lost in the rounding of its edges. */
enum { SMALLEST_MODULE = 4, LARGEST_MODULE = 150 };

typedef struct {
    const samples *detail;
    const bitmap *fine; /* the samples that have `level` of ink or more */
    int level;
    bool turned;   /* x and y are swapped, for symbols that lie on their side */
    bool inverted; /* the lighter colour is the ink, for white on black */
} view;

static inline rect oriented(bool turned, rect area)
{
    return turned ? rect_transposed(area) : area;
}

static inline rect view_bounds(const view *v)
{
    return oriented(v->turned, dots_bounds(v->fine));
}

static inline view view_turned(view v)
{
    v.turned = !v.turned;
    return v;
}

/* Beyond the page there is none. */
static inline bool view_ink(const view *v, int x, int y)
{
    int column = v->turned ? y : x;
    int row = v->turned ? x : y;
    return (unsigned)column < (unsigned)v->fine->width &&
           (unsigned)row < (unsigned)v->fine->height &&
           bitmap_get(v->fine, column, row) != v->inverted;
}

/* A dot of a bitmap that lies as the page does. */
static inline bool view_get_dot(const view *v, const bitmap *dots, int x, int y)
{
    return v->turned ? bitmap_get(dots, y, x) : bitmap_get(dots, x, y);
}

static inline void view_put_dot(const view *v, bitmap *dots, int x, int y, bool set)
{
    dots_put(dots, v->turned ? y : x, v->turned ? x : y, set);
}

int view_grey_tone(const view *v, int x, int y);

/* How much ink a sample has, to 255. Exact if its dot holds no more than two tones. */
static inline int view_tone(const view *v, int x, int y)
{
    return v->detail->has_extremes ? view_grey_tone(v, x, y) : 255 * view_ink(v, x, y);
}

/* The tones within a dot. */
typedef struct {
    int lightest, mean, darkest;
} dot_tones;

dot_tones view_dot(const view *v, int x, int y);

/* Whether every sample of an area is ink, or else every one paper. */
bool view_is_all(const view *v, rect area, bool ink);

/* The unbroken column of one colour through a sample, as far as `reach` each way. */
rect view_column(const view *v, int x, int y, int reach);

/* One row of an upright or turned view. The darker colour begins at each even edge. */
typedef struct {
    int y;
    int *edges; /* with room for the view's width plus one */
    int count;
    const int *changes; /* for a turned view, from view_list_changes() */
} scanline;

/*
 * The rows of the page at which a column may change colour, and then -1. It strides, and so may
 * miss what is thinner than any module.
 */
void view_list_changes(const view *v, int *rows);

void view_scan(const view *v, int y, scanline *line);

/* The view in which ink begins at that edge of a scanline. */
static inline view view_from_edge(view v, int edge)
{
    v.inverted = edge % 2;
    return v;
}

/* Makes the `fine` of a view for any level. False without memory. */
bool view_cut_at(const samples *detail, int level, bitmap *fine);

#endif
