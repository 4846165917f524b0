/*
 * The search for a cheap plan. An area is drawn in one piece, or is cut into parts that are
 * searched in turn, whichever costs fewer bytes.
 */
#include "imaging/encode/cut.h"

#include <stdlib.h>
#include <string.h>

/* Further choices save less than a thousandth of the bytes, and each can double the time. */
enum { MOST_DEPTH = 8, CROPPED_CHOICES = 2, COMPACT_CHOICES = 3 };

typedef void cut(cutter *knife, rect box);

/* In the order of trying. Cuts across and down take turns, and Cropped uses only the first two. */
enum { CROPPED_CUTS = 2, COMPACT_CUTS = 5 };
static cut *const cuts[][COMPACT_CUTS] = {
    {cut_into_bands, cut_into_columns, cut_at_repeated_rows, cut_at_wide_gaps, cut_at_white_rows},
    {cut_into_columns, cut_into_bands, cut_at_repeated_rows, cut_at_wide_gaps, cut_at_white_rows},
};

typedef struct {
    page_plan *plan;
    cutter knife;
    scale_step *steps; /* for Compact only */
} search;

/* What is left to spend on an area. */
typedef struct {
    int depth;   /* cuts within cuts */
    int choices; /* levels at which every cut is tried, not only the first that divides the area */
    bool columns_first;
} effort;

/* The cheapest way so far to draw an area: the plan's pieces from `start` on. */
typedef struct {
    int start, end, cost;
} best_way;

/* Keeps the pieces added since, in place of the best, if they cost less. */
static void keep_cheaper(piece_list *pieces, best_way *best, int cost)
{
    if (cost < best->cost && !pieces->failed) {
        int count = pieces->count - best->end;
        memmove(pieces->items + best->start, pieces->items + best->end,
                (size_t)count * sizeof(piece));
        *best = (best_way){best->start, best->start + count, cost};
    }
    pieces->count = best->end;
}

static best_way draw_uncut(search *state, rect box)
{
    page_plan *plan = state->plan;
    best_way best = {.start = plan->pieces.count};
    best.cost = plan_add(plan, plain_piece(plan->dots, box));
    best.end = plan->pieces.count;
    if (plan->compact)
        keep_cheaper(&plan->pieces, &best, plan_add_scaled(plan, box, state->steps));
    return best;
}

/* Returns the cost of the pieces that it adds to the plan. */
static int cover(search *state, rect box, effort left) /* NOLINT(misc-no-recursion): MOST_DEPTH */
{
    box = cutter_trim(&state->knife, box);
    if (!area_height(box))
        return 0;
    best_way best = draw_uncut(state, box);
    piece_list *parts = &state->knife.parts;
    int base = parts->count;
    int kinds = state->plan->compact ? COMPACT_CUTS : CROPPED_CUTS;
    for (int i = 0; i < kinds && left.depth && best.cost > 2 * BLOCK_COST; i++) {
        cut *divide = cuts[left.columns_first][i];
        divide(&state->knife, box);
        if (parts->count - base < 2) {
            parts->count = base;
            continue;
        }
        effort within = {left.depth - 1, greater(0, left.choices - 1),
                         divide != cut_into_columns && divide != cut_at_wide_gaps};
        int cost = 0;
        while (parts->count > base)
            cost += cover(state, parts->items[--parts->count].box, within);
        keep_cheaper(&state->plan->pieces, &best, cost);
        if (!left.choices)
            break;
    }
    return best.cost;
}

void plan_search(page_plan *plan)
{
    const bitmap *dots = plan->dots;
    search state = {.plan = plan, .steps = plan->compact ? scale_steps_new(dots->height) : NULL};
    bool ready =
        cutter_init(&state.knife, dots, plan->model->dialect) && (state.steps || !plan->compact);
    if (ready)
        cover(&state, (rect){0, 0, dots->width, dots->height},
              (effort){MOST_DEPTH, plan->compact ? COMPACT_CHOICES : CROPPED_CHOICES, false});
    plan->pieces.failed |= !ready || state.knife.parts.failed;
    cutter_free(&state.knife);
    free(state.steps);
}
