/*
 * What the parts of the encoder share: the list of pieces that will draw a page.
 *
 * Every piece shows exactly the page's own dots within its area. So pieces may overlap and come in
 * any order, and none puts white over black, whether or not the printer's bitmaps are opaque.
 */
#ifndef IMAGING_ENCODE_PLAN_H
#define IMAGING_ENCODE_PLAN_H

#include "imaging/encode/area.h"
#include "jpl/jpl.h"

/* The bytes of a bitmap command before its dots, those of a block, and the largest scale factor. */
enum { BITMAP_HEAD = 13, BLOCK_COST = 12, MOST_SCALE = 15 };

typedef struct {
    rect box;             /* on the page; a bitmap's is a whole number of its bytes wide */
    int scale_x, scale_y; /* both 0 for a block */
} piece;

/* Grows as needed. Without memory it drops the item, and says so from then on. */
typedef struct {
    piece *items;
    int count, capacity;
    bool failed;
} piece_list;

typedef struct {
    const bitmap *dots;
    const jpl_model *model;
    bool compact;
    piece_list pieces;
} page_plan;

/* ---- plan.c ---- */

void piece_list_add(piece_list *list, piece item);

/* How many rows of that length one command may hold. A taller piece takes several. */
int rows_a_command(const jpl_dialect *dialect, int row_bytes);

int bitmap_cost(const jpl_dialect *dialect, int row_bytes, int rows);

/* The unscaled bitmap that covers the area, slid left if it would leave the page. */
piece plain_piece(const bitmap *dots, rect box);

/* Returns the piece's cost in bytes. */
int plan_add(page_plan *plan, piece item);

/* Joins pieces that lie one above the other, such as the parts of a frame's side. */
void plan_join(page_plan *plan);

static inline bool piece_is_block(const piece *item)
{
    return !item->scale_x;
}

/* ---- search.c ---- */

/* Fills the plan with cheap pieces that cover all the ink. */
void plan_search(page_plan *plan);

/* ---- scale.c ---- */

typedef struct scale_step scale_step;

/* Working memory for pages up to that height, to be freed with free(). NULL without memory. */
scale_step *scale_steps_new(int height);

/* Covers the area with a block, or with scaled bitmaps of its full width. Returns their cost. */
int plan_add_scaled(page_plan *plan, rect box, scale_step *steps);

#endif
