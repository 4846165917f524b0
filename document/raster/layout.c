#include "document/raster/layout.h"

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
    axis->length_mm = fmax(stock_mm, covered_mm(axis) - 0.2);
    axis->margin_mm = fmax(0, stock_mm - covered_mm(axis)) / 2;
}

/* For a stock size, imagetoraster says where the picture lies. For a custom one it does not. */
static void restore_paper_of_picture(page *sheet, const settings *chosen)
{
    if (chosen->stock_width_mm <= 0 || (fabs(sheet->x.length_mm - chosen->stock_width_mm) < 0.01 &&
                                        fabs(sheet->y.length_mm - chosen->stock_height_mm) < 0.01))
        return;
    centre_on(&sheet->x, chosen->stock_width_mm);
    centre_on(&sheet->y, chosen->stock_height_mm);
    if (chosen->media == MEDIA_CONTINUOUS)
        sheet->y.margin_mm = 0;
    sheet->whole_points = false;
}

double layout_uncut_mm(double length_mm)
{
    bool is_cut_mm = is_whole_mm(length_mm, true) && ceil(length_mm) - length_mm < MM_PER_POINT;
    return is_cut_mm ? ceil(length_mm) : length_mm;
}

/* Poppler cuts a size down to whole points, and so does cupsd for "media=Custom.WxHmm". */
static double restored_length(double length_mm, double stock_mm)
{
    double cut_off = stock_mm - length_mm;
    return cut_off > 0.001 && cut_off < MM_PER_POINT ? stock_mm : layout_uncut_mm(length_mm);
}

static void restore_paper_of_document(page *sheet, const settings *chosen)
{
    sheet->x.length_mm = restored_length(sheet->x.length_mm, chosen->stock_width_mm);
    sheet->y.length_mm = restored_length(sheet->y.length_mm, chosen->stock_height_mm);
    sheet->whole_points = false;
}

/*
 * Ghostscript keeps a page's fractions, but draws as if its height were the nearest whole point.
 * That moves everything up or down by as much as two dots.
 */
static void undo_ghostscript_shift(layout_axis *y, const page_axis *stated)
{
    double points = stated->length_mm / MM_PER_POINT;
    double shift = round((round(points) - points) * MM_PER_POINT * stated->pixels_per_mm);
    y->origin += shift;
    y->overscan = (int)fabs(shift);
}

/* The paper lies the way that the pixels do. */
static void turn_paper(page *sheet)
{
    double width_mm = sheet->x.length_mm;
    sheet->x.length_mm = sheet->y.length_mm;
    sheet->y.length_mm = width_mm;
    sheet->x.margin_mm = sheet->y.margin_mm = 0;
}

layout layout_page(const page *sheet, const settings *chosen)
{
    page paper = *sheet;
    bool is_document = chosen->origin == PAGES_FROM_DOCUMENT;
    if (chosen->origin == PAGES_FROM_PICTURE)
        restore_paper_of_picture(&paper, chosen);
    else if (is_document && paper.whole_points)
        restore_paper_of_document(&paper, chosen);
    bool turned = is_swapped(&paper, paper.x.length_mm, paper.y.length_mm);
    if (turned)
        turn_paper(&paper);

    double dots_per_mm = chosen->model.dots_per_mm;
    bool exact = is_at_head_resolution(&paper.x, dots_per_mm) &&
                 is_at_head_resolution(&paper.y, dots_per_mm);
    layout plan = {
        .x = lay_axis(&paper.x, dots_per_mm, exact, paper.whole_points),
        .y = lay_axis(&paper.y, dots_per_mm, exact, paper.whole_points),
        .dot_for_dot = exact,
        .turned = turned || is_swapped(&paper, chosen->stock_width_mm, chosen->stock_height_mm),
    };
    if (is_document && !turned && !sheet->bilevel)
        undo_ghostscript_shift(&plan.y, &sheet->y);
    return plan;
}
