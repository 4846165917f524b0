#include "filter/layout.h"

#include <math.h>

/* Renderers round a page to whole pixels, and call 203.2 dpi 203. */
static const double ROUNDING_DOTS = 1.5;

static double covered_mm(const page_axis *axis)
{
    return axis->pixels / axis->pixels_per_mm;
}

static bool is_about(double a_mm, double b_mm)
{
    return fabs(a_mm - b_mm) <= 0.5 + 0.005 * b_mm;
}

static bool has_size(const page *sheet, double width_mm, double height_mm)
{
    return is_about(covered_mm(&sheet->x), width_mm) && is_about(covered_mm(&sheet->y), height_mm);
}

static bool is_swapped(const page *sheet, double width_mm, double height_mm)
{
    return has_size(sheet, height_mm, width_mm) && !has_size(sheet, width_mm, height_mm);
}

/* A raster made for "300 dpi" with a pixel for each of the paper's dots counts as well. */
static bool is_at_head_resolution(const page_axis *axis, double dots_per_mm)
{
    double dpi_error = fabs(axis->pixels_per_mm - dots_per_mm) * MM_PER_INCH;
    bool has_the_dots = fabs(axis->pixels - axis->length_mm * dots_per_mm) <= ROUNDING_DOTS;
    return dpi_error < 1 || (dpi_error < 5 && has_the_dots);
}

/* Stock comes in whole millimetres or quarter inches, so a rounded length can be restored. */
static bool is_whole_mm(double length_mm, bool whole_points)
{
    double quarter_inches = length_mm / MM_PER_INCH * 4;
    if (whole_points)
        return fabs(quarter_inches - round(quarter_inches)) > 0.001;
    return fabs(length_mm - round(length_mm)) < 0.02;
}

static double count_dots(const page_axis *axis, double step, double dots_per_mm, bool whole_points)
{
    double covered = axis->pixels / step;
    double stated = axis->length_mm * dots_per_mm;
    if (!is_about(covered / dots_per_mm, axis->length_mm))
        return fmax(covered, stated);

    double snapped = round(axis->length_mm) * dots_per_mm;
    double most_lost = step == 1 && whole_points ? 0 : ROUNDING_DOTS;
    if (is_whole_mm(axis->length_mm, whole_points) && covered - snapped <= most_lost &&
        (snapped - covered <= ROUNDING_DOTS || !whole_points))
        return snapped;
    return step == 1 || whole_points ? covered : stated;
}

static layout_axis lay_axis(const page_axis *axis, double dots_per_mm, bool dot_for_dot,
                            bool whole_points)
{
    /* Rounding restores the exact 5 of an oversampled raster. */
    double step = dot_for_dot ? 1 : round(axis->pixels_per_mm / dots_per_mm * 1e9) / 1e9;
    return (layout_axis){
        .dots = (int)fmax(1, round(count_dots(axis, step, dots_per_mm, whole_points))),
        .origin = -round(axis->margin_mm * axis->pixels_per_mm),
        .step = step,
    };
}

static void centre_on(page_axis *axis, double stock_mm)
{
    axis->length_mm = stock_mm;
    axis->margin_mm = fmax(0, stock_mm - covered_mm(axis)) / 2;
}

/* For a stock size, imagetoraster says where the picture lies. For a custom one it does not. */
static bool lacks_its_paper(const page *sheet, const settings *chosen)
{
    return chosen->picture_only && chosen->stock_width_mm > 0 &&
           (fabs(sheet->x.length_mm - chosen->stock_width_mm) > 0.01 ||
            fabs(sheet->y.length_mm - chosen->stock_height_mm) > 0.01);
}

layout layout_page(const page *sheet, const settings *chosen)
{
    page_axis x = sheet->x;
    page_axis y = sheet->y;
    bool whole_points = sheet->whole_points;
    if (lacks_its_paper(sheet, chosen)) {
        centre_on(&x, chosen->stock_width_mm);
        centre_on(&y, chosen->stock_height_mm);
        y.margin_mm = chosen->media == MEDIA_CONTINUOUS ? 0 : y.margin_mm;
        whole_points = false;
    }

    bool turned = is_swapped(sheet, x.length_mm, y.length_mm);
    if (turned) {
        double width_mm = x.length_mm;
        x.length_mm = y.length_mm;
        y.length_mm = width_mm;
        x.margin_mm = y.margin_mm = 0;
    }

    double dots_per_mm = chosen->model.dots_per_mm;
    bool exact = is_at_head_resolution(&x, dots_per_mm) && is_at_head_resolution(&y, dots_per_mm);
    return (layout){
        .x = lay_axis(&x, dots_per_mm, exact, whole_points),
        .y = lay_axis(&y, dots_per_mm, exact, whole_points),
        .dot_for_dot = exact,
        .turned = turned || is_swapped(sheet, chosen->stock_width_mm, chosen->stock_height_mm),
    };
}
