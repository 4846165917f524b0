/*
 * A raster says what size its label is, and mostly streams through as it comes. It is held in
 * memory only if it has to be fitted: when it is longer than the model prints, or is an office
 * sheet.
 */
#include "document/raster/page.h"

#include "document/held.h"
#include "document/raster/layout.h"
#include "document/raster/read.h"
#include "document/sheet/sheet.h"

static bool finish(void *reader)
{
    return raster_finish_page(reader);
}

static bool label_held(labeller *maker, const page *sheet, const layout *plan, drawing like,
                       const settings *chosen)
{
    held_page held;
    bool done = held_read(&held, sheet, plan, chosen->model.dots_per_mm, maker->why);
    if (done) {
        drawing whole = held_drawing(&held, like.paper);
        whole.may_be_shrunk_sheet = like.may_be_shrunk_sheet;
        whole.turns = TURNS_CLOCKWISE;
        done = label_drawing(maker, &whole, chosen);
    }
    held_free(&held);
    return done;
}

bool label_raster_page(labeller *maker, const page *sheet, const settings *chosen)
{
    layout plan = layout_page(sheet, chosen);
    double per_mm = chosen->model.dots_per_mm;
    region paper = {0, 0, plan.x.dots / per_mm, plan.y.dots / per_mm};
    if ((double)sheet->x.pixels * sheet->y.pixels > MOST_HELD_PIXELS)
        return label_as_laid(maker, sheet, &plan, chosen, finish);
    if (sheet_is_office_size(paper.right, paper.bottom) && chosen->stock_width_mm > 0)
        return label_held(maker, sheet, &plan, (drawing){.paper = paper}, chosen);

    settings own = *chosen;
    own.stock_width_mm = plan.turned ? paper.bottom : paper.right;
    own.stock_height_mm = plan.turned ? paper.right : paper.bottom;
    bool is_too_long = chosen->media != MEDIA_CONTINUOUS &&
                       (plan.turned ? plan.x.dots : plan.y.dots) > (int)chosen->model.max_height;
    drawing like = {.paper = paper, .may_be_shrunk_sheet = chosen->crop == CROP_LABEL};
    if (is_too_long || like.may_be_shrunk_sheet)
        return label_held(maker, sheet, &plan, like, &own);
    return label_as_laid(maker, sheet, &plan, chosen, finish);
}
