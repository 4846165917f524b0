/* Compact's ways to draw an area: a block, or bitmaps that the printer enlarges. */
#include "imaging/encode/plan.h"

#include <limits.h>
#include <stdlib.h>

/* The cheapest ways to draw the rows above this one, by the last bitmap's height factor. */
struct scale_step {
    int cost[MOST_SCALE + 1];
    int start[MOST_SCALE + 1]; /* that bitmap's first row */
    int best;                  /* the cheapest factor */
};

scale_step *scale_steps_new(int height)
{
    return malloc(((size_t)height + 1) * sizeof(scale_step));
}

static bool block_fits(const page_plan *plan, rect box)
{
    bool inside = box.right < plan->dots->width && box.bottom < plan->dots->height;
    return jpl_model_has(plan->model, JPL_BLOCK) &&
           (inside || plan->model->dialect->corner_on_edge);
}

static int common_divisor(int a, int b)
{
    while (b) {
        int rest = a % b;
        a = b;
        b = rest;
    }
    return a;
}

/* The widest cell in which every run of dots in the area can be counted. */
static int module_width(const bitmap *dots, rect box)
{
    int module = area_width(box);
    for (int y = box.top; y < box.bottom && module > 1; y++) {
        const uint8_t *row = bitmap_row(dots, y);
        if (y > box.top && rows_are_alike(row, row - dots->stride, box.left, box.right))
            continue;
        bool black = true;
        for (int x = box.left; x < box.right && module > 1; black = !black) {
            x = find_dot(row, x, box.right, black);
            module = common_divisor(x - box.left, module);
        }
    }
    return module;
}

static bool columns_are_white(const bitmap *dots, rect box, int left, int right)
{
    return !area_height(area_trim_rows(dots, (rect){left, box.top, right, box.bottom}));
}

/* Widens the area to whole bytes of cells, if white paper to its left and right has the room. */
static bool pad_with_white(const bitmap *dots, rect *box, int cell)
{
    int spare = divide_up(area_width(*box), 8 * cell) * 8 * cell - area_width(*box);
    int right = box->right;
    while (right < box->right + spare && right + cell <= dots->width &&
           columns_are_white(dots, *box, right, right + cell))
        right += cell;
    int left = box->left - (spare - (right - box->right));
    if (left < 0 || !columns_are_white(dots, *box, left, box->left))
        return false;
    box->left = left;
    box->right = right;
    return true;
}

/* The area as one bitmap with the smallest width factor that gives the shortest rows. */
static piece narrowest_piece(const bitmap *dots, rect box)
{
    piece best = plain_piece(dots, box);
    int fewest = area_row_bytes(box) + 1;
    int module = module_width(dots, box);
    for (int cell = 1; cell <= lesser(module, MOST_SCALE); cell++) {
        rect padded = box;
        int bytes = divide_up(area_width(box), 8 * cell);
        if (module % cell == 0 && bytes < fewest && pad_with_white(dots, &padded, cell)) {
            best = (piece){padded, cell, 1};
            fewest = bytes;
        }
    }
    return best;
}

/* Fills in the step after `rows` rows, of which the last `alike` are the same. */
static void take_step(scale_step *steps, int rows, int alike, int row_bytes)
{
    scale_step *step = &steps[rows];
    step->best = 1;
    for (int factor = 1; factor <= MOST_SCALE; factor++)
        step->cost[factor] = INT_MAX;
    for (int factor = 1; factor <= lesser(alike, MOST_SCALE); factor++) {
        const scale_step *before = step - factor;
        int afresh = BITMAP_HEAD + (rows > factor ? before->cost[before->best] : 0);
        bool goes_on = rows > factor && before->cost[factor] <= afresh;
        step->cost[factor] = (goes_on ? before->cost[factor] : afresh) + row_bytes;
        step->start[factor] = goes_on ? before->start[factor] : rows - factor;
        if (step->cost[factor] < step->cost[step->best])
            step->best = factor;
    }
}

int plan_add_scaled(page_plan *plan, rect box, scale_step *steps)
{
    const bitmap *dots = plan->dots;
    if (block_fits(plan, box) && area_is_black(dots, box))
        return plan_add(plan, (piece){box, 0, 0});

    piece item = narrowest_piece(dots, box);
    int row_bytes = area_row_bytes(item.box) / item.scale_x;
    for (int y = box.top, alike = 0; y < box.bottom; y++) {
        const uint8_t *row = bitmap_row(dots, y);
        if (alike && !rows_are_alike(row, row - dots->stride, item.box.left, item.box.right))
            alike = 0;
        take_step(steps, y + 1 - box.top, ++alike, row_bytes);
    }

    int cost = 0;
    for (int rows = area_height(box); rows; rows = steps[rows].start[item.scale_y]) {
        item.scale_y = steps[rows].best;
        item.box.top = box.top + steps[rows].start[item.scale_y];
        item.box.bottom = box.top + rows;
        cost += plan_add(plan, item);
    }
    return cost;
}
