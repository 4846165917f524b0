/* A symbol as it was drawn. The stage goes by geometry alone, and never decodes. */
#ifndef IMAGING_SYMBOLS_SYMBOL_H
#define IMAGING_SYMBOLS_SYMBOL_H

#include "imaging/symbol_report.h"
#include "imaging/symbols/view.h"

enum { MOST_SYMBOLS = 512, MOST_STRIPES = 1024 };

/* One bar or space of a linear symbol, or one column or row of modules of any other. */
typedef struct {
    double start;   /* in samples */
    double modules; /* a fraction only for the wide bars and spaces of a two-width code */
} stripe;

typedef struct {
    int count;       /* 0 for the direction along the bars, which needs no aligning */
    stripe *stripes; /* one more than the count: the last only says where the symbol ends */
} ruling;

/* Modules of paper beside a symbol. */
typedef struct {
    int ideal;  /* as its symbology asks */
    int enough; /* for every reader that was tried */
    int least;  /* for the most forgiving */
} quiet_zone;

/* As view_tone() gives them. */
typedef struct {
    int paper, ink;
    bool soft; /* it is a blurred or noisy picture, so a tone between those may be its own */
} symbol_tones;

enum { MOST_FITTINGS = 4 };

/* All in the coordinates of its view, and in samples. */
typedef struct {
    symbol_kind kind;
    view v;
    symbol_tones tones;
    ruling x, y;
    double module;
    quiet_zone quiet;
    rect body; /* what the rulings span */
    rect core; /* the body, less the rows at the ends of the bars that are left to a caption */

    /* What moves with the bars: guard bars with the digits between them, or bearers. Or empty. */
    rect fittings[MOST_FITTINGS];
    bool has_bearers;

    uint8_t *cells; /* of a matrix symbol, row by row: 1 for ink */
    rect logo;      /* in cells; or empty */
    int flaws;      /* cells that are not plain ink or paper */
    int miscut;     /* cells that the view's level takes for the wrong colour */
    int last_level; /* at which it was read, in the hope of fewer of either */

    rect now;          /* the dots that its core takes up, before and after any move */
    double module_now; /* in dots */
} symbol;

typedef struct {
    symbol items[MOST_SYMBOLS];
    int count;
    bool out_of_memory;
} symbol_list;

/* Copies the symbol with its stripes and cells. Of two that overlap, the better reading stays. */
void symbol_list_add(symbol_list *list, const symbol *found);
void symbol_list_clear(symbol_list *list);

/* Whether an area of the view lies within a listed symbol that there is no need to read again. */
bool symbol_list_covers(const symbol_list *list, const view *v, rect area);

symbol_tones measure_tones(const view *v, rect body);

/* A tone that differs from a symbol's paper by more than this is some other ink. */
enum { TONE_TOLERANCE = 20 };

/* Whether a sample has ink of any colour, the blur of a soft symbol aside. */
bool symbol_sees_mark(const symbol *s, int x, int y);

/* The stripe that a place lies in, or else the nearest. */
int ruling_find(const ruling *r, double place);

static inline int stripe_middle(const stripe *s)
{
    return (int)((s[0].start + s[1].start) / 2);
}

static inline bool is_matrix(const symbol *s)
{
    return s->y.count;
}

/* No symbol can do without more than 30% of its cells, and the rest of this is a margin. */
static inline bool has_oversized_logo(const symbol *s)
{
    return 2 * rect_area(s->logo) > s->x.count * s->y.count;
}

/* The samples of the logo. */
rect symbol_logo(const symbol *s);

static inline rect dots_touched(rect area)
{
    enum { N = SAMPLES_PER_DOT };
    return (rect){area.left / N, area.top / N, (area.right + N - 1) / N, (area.bottom + N - 1) / N};
}

static inline int nearest_dot(int sample)
{
    return (sample + SAMPLES_PER_DOT / 2) / SAMPLES_PER_DOT;
}

static inline rect nearest_dots(rect area)
{
    return (rect){nearest_dot(area.left), nearest_dot(area.top), nearest_dot(area.right),
                  nearest_dot(area.bottom)};
}

static inline bool rect_holds(rect area, int x, int y)
{
    return x >= area.left && x < area.right && y >= area.top && y < area.bottom;
}

#endif
