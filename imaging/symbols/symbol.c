#include "imaging/symbols/symbol.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

view view_of(const bitmap *fine, bool turned)
{
    return (view){fine, turned, turned ? fine->height : fine->width,
                  turned ? fine->width : fine->height};
}

bool view_is_white(const view *v, rect area)
{
    return dots_are_white(v->fine, oriented(v->turned, area));
}

static void scan_column(const bitmap *fine, int x, scanline *line)
{
    const uint8_t *byte = fine->bits + (x >> 3);
    unsigned mask = 0x80U >> (x & 7);
    unsigned last = 0;
    for (int y = 0; y < fine->height; y++, byte += fine->stride)
        if ((*byte & mask) != last) {
            last ^= mask;
            line->edges[line->count++] = y;
        }
}

void view_scan(const view *v, int y, scanline *line)
{
    line->y = y;
    line->count = 0;
    if (v->turned)
        scan_column(v->fine, y, line);
    else
        for (int x = 0; (x = dots_find(v->fine, y, x, line->count % 2 == 0)) < v->width;)
            line->edges[line->count++] = x;
    if (line->count % 2)
        line->edges[line->count++] = v->width;
}

/* The last inked row in one direction. It strides, and so may cross a gap of under a dot. */
static int column_end(const view *v, int x, int y, int step)
{
    while (view_ink(v, x, y + step * SMALLEST_MODULE))
        y += step * SMALLEST_MODULE;
    while (view_ink(v, x, y + step))
        y += step;
    return y;
}

rect view_column(const view *v, int x, int y)
{
    return (rect){x, column_end(v, x, y, -1), x + 1, column_end(v, x, y, 1) + 1};
}

ruling ruling_even(stripe *stripes, int count, double start, double module)
{
    for (int i = 0; i <= count; i++)
        stripes[i] = (stripe){start + i * module, 1};
    return (ruling){count, stripes};
}

int stripe_dots(const stripe *s, int module)
{
    return (int)lround(s->modules * module);
}

int ruling_dots(const ruling *r, int module)
{
    int dots = 0;
    for (int i = 0; i < r->count; i++)
        dots += stripe_dots(&r->stripes[i], module);
    return dots;
}

static int nearest_dot(int sample)
{
    return (sample + SAMPLES_PER_DOT / 2) / SAMPLES_PER_DOT;
}

rect placed_body(const symbol *s, placement at)
{
    rect body = {at.left, at.top, at.left + ruling_dots(&s->x, at.module),
                 at.top + ruling_dots(&s->y, at.module)};
    if (!s->y.count) {
        body.top = nearest_dot(s->body.top);
        body.bottom = nearest_dot(s->body.bottom);
    }
    return body;
}

rect placed_whole(const symbol *s, placement at)
{
    rect body = placed_body(s, at);
    if (s->y.count)
        return body;
    rect before = dots_touched((rect){0, 0, s->body.left - s->whole.left, 0});
    rect after = dots_touched((rect){0, 0, s->whole.right - s->body.right, 0});
    rect rows = dots_touched(s->whole);
    return (rect){body.left - before.right, rows.top, body.right + after.right, rows.bottom};
}

static int stripe_count(const symbol *s)
{
    return s->x.count * greater(s->y.count, 1);
}

static bool overlap(const symbol *a, const symbol *b)
{
    return rect_overlaps(oriented(a->turned, a->whole), oriented(b->turned, b->whole));
}

static bool copy_symbol(symbol *copy, const symbol *found)
{
    size_t columns = (size_t)found->x.count + 1;
    size_t rows = found->y.count ? (size_t)found->y.count + 1 : 0;
    stripe *stripes = malloc((columns + rows) * sizeof *stripes);
    if (!stripes)
        return false;
    *copy = *found;
    copy->x.stripes = memcpy(stripes, found->x.stripes, columns * sizeof *stripes);
    if (rows)
        copy->y.stripes = memcpy(stripes + columns, found->y.stripes, rows * sizeof *stripes);
    return true;
}

static void add(symbol_list *list, const symbol *found)
{
    for (int i = 0; i < list->count; i++)
        if (overlap(&list->items[i], found) && stripe_count(&list->items[i]) >= stripe_count(found))
            return;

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

/* The ink's own edge, or its blur, reaches past the measured one and must not be left behind. */
void symbol_list_add(symbol_list *list, const view *v, symbol found)
{
    int fringe = (int)fmax(found.module / 4, found.module / 2 - SAMPLES_PER_DOT);
    rect whole =
        rect_union(found.whole, rect_grown(found.body, fringe, found.y.count ? fringe : 0));
    found.turned = v->turned;
    found.whole = rect_intersection(whole, (rect){0, 0, v->width, v->height});
    add(list, &found);
}

bool symbol_list_covers(const symbol_list *list, const view *v, rect area)
{
    for (const symbol *s = list->items; s < list->items + list->count; s++)
        if (rect_contains(rect_grown(oriented(s->turned != v->turned, s->whole), 2, 2), area))
            return true;
    return false;
}
