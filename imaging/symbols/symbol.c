#include "imaging/symbols/symbol.h"

#include <stdlib.h>
#include <string.h>

enum { N = SAMPLES_PER_DOT };

int ruling_find(const ruling *r, double place)
{
    int low = 0;
    for (int high = r->count - 1; low < high;) {
        int middle = (low + high + 1) / 2;
        if (r->stripes[middle].start <= place)
            low = middle;
        else
            high = middle - 1;
    }
    return low;
}

rect symbol_logo(const symbol *s)
{
    if (rect_is_empty(s->logo))
        return (rect){0};
    return (rect){(int)s->x.stripes[s->logo.left].start, (int)s->y.stripes[s->logo.top].start,
                  (int)s->x.stripes[s->logo.right].start, (int)s->y.stripes[s->logo.bottom].start};
}

/* ---- Tones ---- */

/* The tone below which that share of the counted ones lie. */
static int percentile(const int counts[256], double share)
{
    int total = 0;
    for (int tone = 0; tone < 256; tone++)
        total += counts[tone];
    int tone = 0;
    for (int seen = counts[0]; seen < share * total; seen += counts[tone])
        tone++;
    return tone;
}

symbol_tones measure_tones(const view *v, rect body)
{
    enum { ROWS_TRIED = 32, MOST_FLAT_TONES = 3 };
    if (!v->detail->has_extremes)
        return (symbol_tones){0, 255, false};

    int papers[256] = {0};
    int inks[256] = {0};
    int edges[256] = {0};
    rect area = nearest_dots(rect_intersection(body, view_bounds(v)));
    for (int y = area.top; y < area.bottom; y += 1 + (area.bottom - area.top) / ROWS_TRIED)
        for (int x = area.left; x < area.right; x++) {
            dot_tones dot = view_dot(v, x, y);
            if (view_ink(v, x * N + N / 2, y * N + N / 2)) {
                inks[dot.darkest]++;
            } else {
                papers[dot.lightest]++;
                edges[view_tone(v, x * N + N / 2, y * N + N / 2)] = 1;
            }
        }

    int tones = 0;
    for (int tone = 0; tone < 256; tone++)
        tones += edges[tone];
    return (symbol_tones){percentile(papers, 0.25), percentile(inks, 0.25),
                          tones > MOST_FLAT_TONES};
}

bool symbol_sees_mark(const symbol *s, int x, int y)
{
    if (s->tones.soft || !s->v.detail->has_extremes)
        return view_ink(&s->v, x, y);
    return view_tone(&s->v, x, y) > s->tones.paper + TONE_TOLERANCE;
}

/* ---- The list ---- */

static int stripe_count(const symbol *s)
{
    return s->x.count * greater(s->y.count, 1);
}

/* An EAN with its add-on beats one without, and a gradient read whole beats its darker half. */
static bool is_better(const symbol *a, const symbol *b)
{
    if (stripe_count(a) != stripe_count(b))
        return stripe_count(a) > stripe_count(b);
    if (a->miscut != b->miscut)
        return a->miscut < b->miscut;
    return 2 * a->flaws < b->flaws;
}

static bool overlap(const symbol *a, const symbol *b)
{
    return rect_overlaps(oriented(a->v.turned, a->core), oriented(b->v.turned, b->core));
}

/* One block holds both rulings and the cells. */
static bool copy_symbol(symbol *copy, const symbol *found)
{
    size_t columns = (size_t)found->x.count + 1;
    size_t rows = (size_t)found->y.count + 1;
    size_t cells = (columns - 1) * (rows - 1);
    stripe *stripes = malloc((columns + rows) * sizeof *stripes + cells);
    if (!stripes)
        return false;
    *copy = *found;
    copy->x.stripes = memcpy(stripes, found->x.stripes, columns * sizeof *stripes);
    if (is_matrix(found)) {
        copy->y.stripes = memcpy(stripes + columns, found->y.stripes, rows * sizeof *stripes);
        copy->cells = memcpy(stripes + columns + rows, found->cells, cells);
    }
    copy->last_level = found->v.level;
    copy->now = nearest_dots(found->core);
    copy->module_now = found->module / N;
    return true;
}

void symbol_list_add(symbol_list *list, const symbol *found)
{
    for (int i = 0; i < list->count; i++)
        if (overlap(&list->items[i], found) && !is_better(found, &list->items[i])) {
            list->items[i].last_level = found->v.level;
            return;
        }

    int kept = 0;
    for (int i = 0; i < list->count; i++)
        if (overlap(&list->items[i], found))
            free(list->items[i].x.stripes);
        else
            list->items[kept++] = list->items[i];
    list->count = kept;

    if (list->count == MOST_SYMBOLS)
        return;
    if (copy_symbol(&list->items[list->count], found))
        list->count++;
    else
        list->out_of_memory = true;
}

void symbol_list_clear(symbol_list *list)
{
    while (list->count)
        free(list->items[--list->count].x.stripes);
}

bool symbol_list_covers(const symbol_list *list, const view *v, rect area)
{
    for (const symbol *s = list->items; s < list->items + list->count; s++)
        if ((!(s->flaws || s->miscut) || s->last_level == v->level) &&
            rect_contains(rect_grown(oriented(s->v.turned != v->turned, s->body), N, N), area))
            return true;
    return false;
}
