#include "document/crop.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const double MOST_PIXELS = 128e6;

/* Without a frame the outermost ink may be a barcode, which needs its quiet zone. */
static const double FRAME_MARGIN_MM = 1, INK_MARGIN_MM = 3;

static double covered_mm(const page_axis *axis, int pixels)
{
    return pixels / axis->pixels_per_mm;
}

bool crop_applies(const page *sheet)
{
    double shape = covered_mm(&sheet->x, sheet->x.pixels) / covered_mm(&sheet->y, sheet->y.pixels);
    return shape > 0.25 && shape < 4 && (double)sheet->x.pixels * sheet->y.pixels <= MOST_PIXELS;
}

static bool hold(const page *sheet, held_page *held, failure *why)
{
    size_t width = (size_t)sheet->x.pixels;
    *held = (held_page){sheet->x, sheet->y, malloc(width * (size_t)sheet->y.pixels)};
    if (!held->ink)
        return fail_for_memory(why);
    for (int y = 0; y < sheet->y.pixels; y++) {
        const uint8_t *row = sheet->next_row(sheet->source, ROW_INK);
        if (!row)
            return false;
        memcpy(held->ink + (size_t)y * width, row, width);
    }
    return true;
}

static const uint8_t *next_row(void *source, row_format format)
{
    cropped_page *cropped = source;
    (void)format; /* the page is never offered as bilevel */
    size_t y = (size_t)cropped->area.top + (size_t)cropped->next_row++;
    return cropped->held.ink + y * (size_t)cropped->held.x.pixels + cropped->area.left;
}

/* CUPS has usually shrunk the page to the stock. One that is still larger goes on the queue's. */
static void choose_stock(const layout *plan, const settings *chosen, int *width, int *height)
{
    double queue_width = chosen->stock_width_mm * chosen->model.dots_per_mm;
    double queue_height = chosen->stock_height_mm * chosen->model.dots_per_mm;
    *width = plan->turned ? plan->y.dots : plan->x.dots;
    *height = plan->turned ? plan->x.dots : plan->y.dots;
    if (queue_width >= 1 && queue_height >= 1 && *width > 1.5 * chosen->model.head_width &&
        queue_width < *width && queue_height < *height) {
        *width = (int)lround(queue_width);
        *height = (int)lround(queue_height);
    }
}

static layout_axis centred(const page_axis *axis, int dots, double dots_per_page_mm)
{
    double step = axis->pixels_per_mm / dots_per_page_mm;
    return (layout_axis){.dots = dots, .origin = (axis->pixels - dots * step) / 2, .step = step};
}

static layout fill_stock(const page *label, bool framed, const layout *plan, const settings *chosen)
{
    const jpl_model *model = &chosen->model;
    int width;
    int height;
    choose_stock(plan, chosen, &width, &height);
    height = lesser(height, (int)model->max_height);

    double margins = 2 * (framed ? FRAME_MARGIN_MM : INK_MARGIN_MM) * model->dots_per_mm;
    double across = fmax(lesser(width, (int)model->head_width) - margins, 1);
    double along = fmax(height - margins, 1);
    double label_width = covered_mm(&label->x, label->x.pixels);
    double label_height = covered_mm(&label->y, label->y.pixels);
    double upright = fmin(across / label_width, along / label_height);
    double sideways = fmin(along / label_width, across / label_height);

    bool turned = sideways > upright;
    return (layout){.x = centred(&label->x, turned ? height : width, fmax(upright, sideways)),
                    .y = centred(&label->y, turned ? width : height, fmax(upright, sideways)),
                    .turned = turned};
}

bool crop_page(const page *sheet, const settings *chosen, cropped_page *cropped, layout *plan,
               failure *why)
{
    *cropped = (cropped_page){
        .sheet = {.x = sheet->x, .y = sheet->y, .next_row = next_row, .source = cropped}};
    found_label found;
    if (!hold(sheet, &cropped->held, why))
        return false;
    if (!crop_find_label(&cropped->held, &found))
        return fail_for_memory(why);
    if (rect_is_empty(found.area))
        return true;

    cropped->area = found.area;
    cropped->sheet.x.pixels = found.area.right - found.area.left;
    cropped->sheet.y.pixels = found.area.bottom - found.area.top;
    *plan = fill_stock(&cropped->sheet, found.framed, plan, chosen);
    return true;
}

void crop_free(cropped_page *cropped)
{
    free(cropped->held.ink);
}
