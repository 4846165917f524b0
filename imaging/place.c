#include "imaging/place.h"

#include "imaging/dots.h"

#include <math.h>

static int left_of(int width, const settings *chosen)
{
    int spare = (int)chosen->model.head_width - width;
    if (spare < 0 || chosen->alignment == ALIGN_CENTER)
        return spare / 2;
    return chosen->alignment == ALIGN_RIGHT ? spare : 0;
}

/*
 * The page follows ink sideways as far as the head goes. It grows no longer than a label, or the
 * printer would pass the gap and waste the next one.
 */
static rect choose_page(rect paper, rect ink, const label *placed, const jpl_model *model)
{
    rect page = paper;
    if (!rect_is_empty(ink)) {
        page.left = lesser(page.left, ink.left);
        page.right = greater(page.right, ink.right);
    }
    page.left = greater(page.left, 0);
    page.right = lesser(page.right, (int)model->head_width);
    if (placed->media == MEDIA_CONTINUOUS)
        page.bottom = rect_is_empty(ink) ? 0 : greater(ink.bottom, 0);
    else
        page.bottom = lesser(page.bottom, (int)model->max_height);
    return page;
}

static clipping find_clipping(rect page, rect ink, int right, int down)
{
    if (rect_is_empty(ink) || rect_contains(page, ink))
        return CLIPPED_NOWHERE;
    if (!right && (ink.left < page.left || ink.right > page.right))
        return CLIPPED_BY_HEAD;
    return right || down ? CLIPPED_BY_OFFSET : CLIPPED_BY_LENGTH;
}

/* Makes the bitmap as large as the page, with its old corner at x, y under the head. */
static bool reframe(bitmap *dots, int x, int y, rect page)
{
    if (x == page.left && y == 0 && page.right - page.left == dots->width &&
        page.bottom <= dots->height) {
        dots->height = page.bottom;
        return true;
    }
    bitmap framed;
    if (!bitmap_init(&framed, page.right - page.left, greater(page.bottom, 1)))
        return false;
    framed.height = page.bottom;
    dots_draw(&framed, dots, x - page.left, y);
    bitmap_free(dots);
    *dots = framed;
    return true;
}

bool place_label(label *placed, const settings *chosen, failure *why)
{
    const jpl_model *model = &chosen->model;
    bitmap *dots = &placed->dots;
    int right = (int)lround(chosen->offset_x_mm * model->dots_per_mm);
    int down = (int)lround(chosen->offset_y_mm * model->dots_per_mm);
    rect paper = rect_moved(dots_bounds(dots), left_of(dots->width, chosen), 0);

    /* Finding the ink takes time, and most jobs have no use for it. */
    bool ink_matters = right || down || placed->media == MEDIA_CONTINUOUS ||
                       dots->width > (int)model->head_width ||
                       dots->height > (int)model->max_height;
    rect ink = rect_moved(ink_matters ? dots_ink(dots) : (rect){0}, paper.left + right, down);
    rect page = choose_page(paper, ink, placed, model);
    placed->clipped = find_clipping(page, ink, right, down);
    placed->left = page.left;
    return reframe(dots, paper.left + right, down, page) || fail_for_memory(why);
}
