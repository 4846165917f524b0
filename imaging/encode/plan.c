#include "imaging/encode/plan.h"

#include <stdlib.h>

void piece_list_add(piece_list *list, piece item)
{
    if (list->count == list->capacity) {
        int capacity = list->capacity ? 2 * list->capacity : 256;
        piece *items = realloc(list->items, (size_t)capacity * sizeof *items);
        if (!items) {
            list->failed = true;
            return;
        }
        list->items = items;
        list->capacity = capacity;
    }
    list->items[list->count++] = item;
}

int rows_a_command(const jpl_dialect *dialect, int row_bytes)
{
    int rows = dialect->bitmap_rows ? (int)dialect->bitmap_rows : UINT16_MAX;
    if (dialect->buffer_size)
        rows = lesser(rows, ((int)dialect->buffer_size - BITMAP_HEAD) / row_bytes);
    return greater(rows, 1);
}

int bitmap_cost(const jpl_dialect *dialect, int row_bytes, int rows)
{
    int most = rows_a_command(dialect, row_bytes);
    return BITMAP_HEAD * (rows <= most ? 1 : divide_up(rows, most)) + row_bytes * rows;
}

piece plain_piece(const bitmap *dots, rect box)
{
    int width = 8 * area_row_bytes(box);
    box.left = greater(0, lesser(box.left, dots->width - width));
    box.right = box.left + width;
    return (piece){box, 1, 1};
}

static int piece_cost(const page_plan *plan, const piece *item)
{
    if (piece_is_block(item))
        return BLOCK_COST;
    return bitmap_cost(plan->model->dialect, area_row_bytes(item->box) / item->scale_x,
                       area_height(item->box) / item->scale_y);
}

static int add_whole(page_plan *plan, piece item)
{
    piece_list_add(&plan->pieces, item);
    return piece_cost(plan, &item);
}

/*
 * A bitmap is a whole number of bytes wide, and nobody knows what firmware makes of one that passes
 * the page. So the odd dots of one that spans the page get a strip of their own, which overlaps it.
 */
int plan_add(page_plan *plan, piece item)
{
    const bitmap *dots = plan->dots;
    if (item.box.right <= dots->width || dots->width < 8)
        return add_whole(plan, item);
    item.box.right -= 8;
    rect odd = {item.box.right, item.box.top, dots->width, item.box.bottom};
    odd = area_trim_rows(dots, odd);
    return add_whole(plan, item) + (area_height(odd) ? add_whole(plan, plain_piece(dots, odd)) : 0);
}

/* Makes the upper piece take in the lower, if it can and that is cheaper. */
static bool join(const page_plan *plan, piece *upper, const piece *lower)
{
    if (upper->box.right != lower->box.right || upper->box.bottom > lower->box.top ||
        upper->scale_x != lower->scale_x || upper->scale_y != lower->scale_y)
        return false;
    rect between = {upper->box.left, upper->box.bottom, upper->box.right, lower->box.top};
    if (piece_is_block(upper) ? !area_is_black(plan->dots, between)
                              : area_height(between) && upper->scale_x * upper->scale_y > 1)
        return false;
    piece both = *upper;
    both.box.bottom = lower->box.bottom;
    if (piece_cost(plan, &both) >= piece_cost(plan, upper) + piece_cost(plan, lower))
        return false;
    *upper = both;
    return true;
}

void plan_join(page_plan *plan)
{
    /* For each left edge, the last two pieces that had it: a rule shares its edge with a side. */
    piece *(*recent)[2] = calloc((size_t)plan->dots->width, sizeof *recent);
    if (!recent)
        return;
    piece *items = plan->pieces.items;
    int kept = 0;
    for (int i = 0; i < plan->pieces.count; i++) {
        piece **above = recent[items[i].box.left];
        if (above[0] && join(plan, above[0], &items[i]))
            continue;
        piece *older = above[1];
        above[1] = above[0];
        if (older && join(plan, older, &items[i])) {
            above[0] = older;
        } else {
            items[kept] = items[i];
            above[0] = &items[kept++];
        }
    }
    plan->pieces.count = kept;
    free(recent);
}
