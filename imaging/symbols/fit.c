/* Chooses a symbol's new module and place, so that it takes only white and keeps its quiet zone. */
#include "imaging/symbols/symbol.h"

#include <math.h>
#include <stdlib.h>

/* White dots on each side of a body. */
typedef struct {
    int left, top, right, bottom;
} margins;

/* All in dots of the symbol's view. */
typedef struct {
    const symbol *s;
    const surroundings *around;
    rect printable;
    rect old_whole, old_body;
    margins had;
} fitting;

static double module_dots(const symbol *s)
{
    return s->module / SAMPLES_PER_DOT;
}

static bool is_white(const fitting *f, rect area)
{
    return dots_are_white(f->around->dots, oriented(f->s->turned, area));
}

/* On the label, and white but for the symbol's own ink. */
static bool is_free(const fitting *f, rect area)
{
    rect own = f->old_whole;
    return rect_contains(f->printable, area) &&
           is_white(f, (rect){area.left, area.top, lesser(area.right, own.left), area.bottom}) &&
           is_white(f, (rect){greater(area.left, own.right), area.top, area.right, area.bottom}) &&
           is_white(f, (rect){area.left, area.top, area.right, lesser(area.bottom, own.top)}) &&
           is_white(f, (rect){area.left, greater(area.top, own.bottom), area.right, area.bottom});
}

/* A bearer bar may share the first or last row of dots with the bars. */
static rect without_shared_rows(const symbol *s, rect area)
{
    return s->y.count ? area : rect_grown(area, 0, -1);
}

static int free_dots(const fitting *f, rect line, int dx, int dy)
{
    int most = (int)ceil(f->s->quiet * module_dots(f->s));
    int count = 0;
    for (; count < most; count++) {
        line = (rect){line.left + dx, line.top + dy, line.right + dx, line.bottom + dy};
        if (!is_free(f, line))
            break;
    }
    return count;
}

static margins measure_margins(const fitting *f)
{
    rect b = without_shared_rows(f->s, f->old_body);
    margins had = {.left = free_dots(f, (rect){b.left, b.top, b.left + 1, b.bottom}, -1, 0),
                   .right = free_dots(f, (rect){b.right - 1, b.top, b.right, b.bottom}, 1, 0)};
    if (f->s->y.count) {
        had.top = free_dots(f, (rect){b.left, b.top, b.right, b.top + 1}, 0, -1);
        had.bottom = free_dots(f, (rect){b.left, b.bottom - 1, b.right, b.bottom}, 0, 1);
    }
    return had;
}

/* As many modules as it had, up to what the symbology asks for. */
static int kept_margin(const symbol *s, int had, int module, double share)
{
    return (int)(fmin(s->quiet, had / module_dots(s)) * module * share);
}

static rect quiet_zone_of(const symbol *s)
{
    int quiet = (int)(s->quiet * module_dots(s));
    return oriented(s->turned, rect_grown(dots_touched(s->body), quiet, s->y.count ? quiet : 0));
}

static int overlap_area(rect a, rect b)
{
    return rect_area(rect_intersection(a, b));
}

static bool crowds_another(const fitting *f, rect whole)
{
    const symbol_list *list = f->around->symbols;
    rect after = oriented(f->s->turned, whole);
    rect before = oriented(f->s->turned, f->old_whole);
    for (const symbol *other = list->items; other < list->items + list->count; other++)
        if (other != f->s &&
            overlap_area(after, quiet_zone_of(other)) > overlap_area(before, quiet_zone_of(other)))
            return true;
    return false;
}

static bool fits_at(const fitting *f, placement at, margins needed)
{
    rect whole = placed_whole(f->s, at);
    rect b = without_shared_rows(f->s, placed_body(f->s, at));
    return is_free(f, (rect){b.left - needed.left, b.top, b.right + needed.right, b.bottom}) &&
           is_free(f, (rect){b.left, b.top - needed.top, b.right, b.bottom + needed.bottom}) &&
           is_free(f, without_shared_rows(f->s, whole)) && !crowds_another(f, whole);
}

static int centred(const ruling *r, int module)
{
    if (!r->count)
        return 0;
    double middle = (r->stripes[0].start + r->stripes[r->count].start) / 2 / SAMPLES_PER_DOT;
    return (int)lround(middle - ruling_dots(r, module) / 2.0);
}

/* Far enough to put all the growth, that of the quiet zone too, on one side. */
static int furthest_shift(const symbol *s, const ruling *r, int module)
{
    if (!r->count)
        return 0;
    double growth = fmax(0, module / module_dots(s) - 1);
    double half = (r->stripes[r->count].start - r->stripes[0].start) / 2 + s->quiet * s->module;
    return (int)ceil(growth * half / SAMPLES_PER_DOT) + 1;
}

/* Tries the places in order of their distance from the old centre. */
static bool find_place(const fitting *f, int module, double quiet_share, placement *at)
{
    const symbol *s = f->s;
    margins needed = {kept_margin(s, f->had.left, module, quiet_share),
                      kept_margin(s, f->had.top, module, quiet_share),
                      kept_margin(s, f->had.right, module, quiet_share),
                      kept_margin(s, f->had.bottom, module, quiet_share)};
    int left = centred(&s->x, module);
    int top = centred(&s->y, module);
    int most_x = furthest_shift(s, &s->x, module);
    int most_y = furthest_shift(s, &s->y, module);
    for (int distance = 0; distance <= most_x + most_y; distance++)
        for (int dy = -lesser(distance, most_y); dy <= lesser(distance, most_y); dy++)
            for (int sign = 1, dx = distance - abs(dy); sign >= -1 && dx <= most_x; sign -= 2) {
                *at = (placement){left + sign * dx, top + dy, module};
                if (fits_at(f, *at, needed))
                    return true;
            }
    return false;
}

/* A scanner takes the dots of a dithered background for bars, so it is cleared around a symbol. */
static void clear_tint(const fitting *f, int module)
{
    enum { TINT_VARIATION = 24 };
    const symbol *s = f->s;
    const samples *detail = f->around->detail;
    rect beside = oriented(s->turned, rect_grown(without_shared_rows(s, f->old_body), 1, 0));
    beside = rect_intersection(beside, dots_bounds(f->around->dots));
    int tint = detail->lightest[(size_t)beside.top * detail->stride + (size_t)beside.left];
    if (tint <= PAPER_INK || tint >= 128)
        return;

    int quiet = s->quiet * module;
    rect area = rect_grown(f->old_whole, quiet + furthest_shift(s, &s->x, module),
                           s->y.count ? quiet + furthest_shift(s, &s->y, module) : 0);
    area = rect_intersection(oriented(s->turned, area), dots_bounds(f->around->dots));
    for (int y = area.top; y < area.bottom; y++)
        for (int x = area.left; x < area.right; x++)
            if (detail->darkest[(size_t)y * detail->stride + (size_t)x] <= tint + TINT_VARIATION)
                dots_put(f->around->dots, x, y, false);
}

bool fit_symbol(const symbol *s, const surroundings *around, placement *at)
{
    fitting f = {.s = s,
                 .around = around,
                 .printable = oriented(s->turned, around->printable),
                 .old_whole = dots_touched(s->whole),
                 .old_body = dots_touched(s->body)};
    int nearest = greater(2, (int)lround(module_dots(s)));
    int smaller = lesser(nearest - 1, (int)(module_dots(s) + 0.05));
    clear_tint(&f, nearest);
    f.had = measure_margins(&f);

    /* A tenth of the quiet zone is a smaller loss than a whole dot of every module. */
    return find_place(&f, nearest, 1, at) ||
           (nearest - module_dots(s) < 0.15 && find_place(&f, nearest, 0.9, at)) ||
           (smaller > 0 && find_place(&f, smaller, 1, at));
}
