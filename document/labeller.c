#include "document/labeller.h"

#include "document/fit.h"
#include "document/sheet/sheet.h"
#include "imaging/render.h"

#include <stdarg.h>
#include <stdio.h>

static const double WORTH_A_WARNING = 0.7, A4_SHORT_MM = 210, A4_LONG_MM = 297;

/* The strokes of 12-point type. On a page that is itself a label they would look twice as thick. */
static const double SMALL_PRINT_STROKE_MM = 0.42;

typedef enum {
    OF_OFFSET,
    OF_HEAD,
    OF_LENGTH,
    OF_SCALING,
    OF_SHRINKING,
    OF_MATTER,
    OF_SYMBOL
} topic;

__attribute__((format(printf, 3, 4))) static void warn_once(labeller *self, topic about,
                                                            const char *format, ...)
{
    char text[400];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    if (!(self->warned & 1U << about))
        host_say(self->listener, HOST_WARNING, "%s", text);
    self->warned |= 1U << about;
}

static void note_symbol(void *context, const symbol_report *report)
{
    labeller *self = context;
    if (self->symbol_count < MOST_REPORTED_SYMBOLS)
        self->symbols[self->symbol_count++] = *report;
    if (report->should_scan)
        return;
    char text[SYMBOL_WARNING_SIZE];
    symbol_warning(report, self->page, text);
    warn_once(self, OF_SYMBOL, "%s", text);
}

static void warn_of_clipping(labeller *self, clipping cause, const jpl_model *model)
{
    if (cause == CLIPPED_BY_OFFSET)
        warn_once(self, OF_OFFSET, "jplOffsetX or jplOffsetY moves part of page %lld off the label",
                  self->page);
    if (cause == CLIPPED_BY_HEAD)
        warn_once(self, OF_HEAD,
                  "Page %lld is wider than the %u mm that %s prints, so ink at its sides is lost. "
                  "fit-to-page shrinks it",
                  self->page, model->head_width / model->dots_per_mm, model->name);
    if (cause == CLIPPED_BY_LENGTH)
        warn_once(self, OF_LENGTH,
                  "Page %lld is longer than the %u mm that %s prints of a label, so ink at its end "
                  "is lost. On a roll, use MediaType=Continuous",
                  self->page, model->max_height / model->dots_per_mm, model->name);
}

static bool render(labeller *self, const page *sheet, const layout *plan, const settings *chosen,
                   label *placed)
{
    self->symbol_count = 0;
    *placed = (label){.media = chosen->media};
    return render_page(sheet, plan, chosen, &(symbol_listener){note_symbol, self}, &placed->dots,
                       self->why);
}

static bool hand_over(labeller *self, label *placed, const settings *chosen, label_report report)
{
    if (!place_label(placed, chosen, self->why))
        return false;
    warn_of_clipping(self, placed->clipped, &chosen->model);
    if (!placed->dots.height) {
        host_say(self->listener, HOST_INFO, "Page %lld is blank, so no paper is fed", self->page);
        return true;
    }
    report.placed = placed;
    report.page = self->page;
    report.loses_ink |= placed->clipped != CLIPPED_NOWHERE;
    report.symbols = self->symbols;
    report.symbol_count = self->symbol_count;
    return self->made(self->context, &report);
}

bool label_as_laid(labeller *self, const page *sheet, const layout *plan, const settings *chosen,
                   bool (*finish)(void *source))
{
    label placed;
    label_report report = {.part = 1,
                           .parts = 1,
                           .scale = 1,
                           .is_exact = plan->dot_for_dot,
                           .is_turned = plan->turned};
    bool done = render(self, sheet, plan, chosen, &placed) && finish(sheet->source) &&
                hand_over(self, &placed, chosen, report);
    bitmap_free(&placed.dots);
    return done;
}

static void warn_of_fit(labeller *self, const fit *chosen_fit, const drawing *whole)
{
    if (chosen_fit->loses_ink)
        warn_once(self, OF_SCALING,
                  "At the size that was asked for, part of page %lld lies off the label",
                  self->page);
    if (chosen_fit->scale < WORTH_A_WARNING && !whole->has_no_size && !chosen_fit->is_as_asked)
        warn_once(self, OF_SHRINKING,
                  "Page %lld is shrunk to %.0f%% to fit the label, so small print and barcodes may "
                  "suffer. Check the label's size",
                  self->page, floor(100 * chosen_fit->scale));
}

static bool mirror(labeller *self, bitmap *dots)
{
    for (int i = 0; i < self->symbol_count; i++) {
        rect *at = &self->symbols[i].place;
        *at = (rect){dots->width - at->right, at->top, dots->width - at->left, at->bottom};
    }
    return dots_mirror(dots) || fail_for_memory(self->why);
}

static bool label_piece(labeller *self, const drawing *whole, const piece *what, region shown,
                        const settings *chosen, label_report report)
{
    fit fitted = fit_piece(what, chosen, self->asked);
    fitted.seen.shown = shown;
    warn_of_fit(self, &fitted, whole);
    page pixels;
    layout plan;
    if (!whole->draw(whole->source, &fitted.seen, &pixels, &plan))
        return false;

    settings turned = *chosen;
    turned.rotate180 = fitted.quarters >= 2;
    plan.turned = fitted.is_turned;
    report.scale = whole->has_no_size ? 0 : fitted.scale;
    report.is_exact = whole->is_exact && plan.dot_for_dot;
    report.is_turned = fitted.is_turned;
    report.is_moved = fitted.is_moved;
    report.loses_ink = fitted.loses_ink;
    label placed;
    bool done = render(self, &pixels, &plan, &turned, &placed) &&
                (!self->asked->mirror || mirror(self, &placed.dots)) &&
                hand_over(self, &placed, chosen, report);
    bitmap_free(&placed.dots);
    return done;
}

static void tell_what_is_left_out(labeller *self, left_out what)
{
    if (what == LEFT_OUT_CUT_LINE)
        host_say(self->listener, HOST_INFO, "Page %lld: the cut line is left out", self->page);
    if (what == LEFT_OUT_MATTER)
        warn_once(
            self, OF_MATTER,
            "Page %lld: only the label is printed. What lies beyond its cut line or frame has "
            "no barcode, and is left out. jplCrop=None prints the whole page",
            self->page);
}

static bool label_parts(labeller *self, const drawing *whole, const survey *seen,
                        const sheet_parts *found, const settings *chosen)
{
    tell_what_is_left_out(self, found->left_out);
    /* A sheet that lies across the stock turns as any page, and a label that lies across a sheet
     * has mostly been turned the other way. */
    turning turns = fit_lies_across(whole->paper, chosen) ? whole->turns : TURNS_CLOCKWISE;
    for (int i = 0; i < found->count; i++) {
        region ink = region_intersection(survey_region(seen, found->parts[i].ink), whole->paper);
        region cell = region_intersection(survey_region(seen, found->parts[i].cell), whole->paper);
        piece part = {ink, ink, .is_part = true, .turns = turns,
                      .fills = found->parts[i].is_label && chosen->crop == CROP_LABEL};
        label_report report = {.part = i + 1,
                               .parts = found->count,
                               .is_cropped = true,
                               .leaves_matter_out = found->left_out == LEFT_OUT_MATTER};
        if (!label_piece(self, whole, &part, cell, chosen, report))
            return false;
    }
    return true;
}

static bool has_small_print(const bitmap *dark, double per_mm)
{
    long strokes = 0;
    long thin = 0;
    for (int y = 0; y < dark->height; y += (int)ceil(per_mm / 2))
        for (int x = 0, end; (x = dots_find(dark, y, x, true)) < dark->width; x = end) {
            end = dots_find(dark, y, x, false);
            strokes++;
            thin += end - x <= SMALL_PRINT_STROKE_MM * per_mm;
        }
    return strokes && 4 * thin >= strokes;
}

static bool may_be_sheet(const drawing *whole, const settings *chosen, const page_options *asked)
{
    region paper = whole->paper;
    bool is_sheet = sheet_is_office_size(region_width(paper), region_height(paper));
    return chosen->crop != CROP_NONE && !fit_is_as_asked(asked) && !whole->has_no_size &&
           !whole->is_exact && (is_sheet || whole->may_be_shrunk_sheet);
}

/* The survey's pixels to a millimetre of the sheet, or 0 if the page is no sheet after all. */
static double sheet_resolution(const drawing *whole, const survey *seen)
{
    double width = region_width(whole->paper);
    double height = region_height(whole->paper);
    double per_mm = seen->x.pixels_per_mm;
    if (fabs(seen->y.pixels_per_mm / per_mm - 1) > 0.01)
        return 0;
    if (sheet_is_office_size(width, height))
        return per_mm;
    per_mm *= fmin(fmin(width, height) / A4_SHORT_MM, fmax(width, height) / A4_LONG_MM);
    return has_small_print(&seen->dark, per_mm) ? per_mm : 0;
}

static bool label_whole(labeller *self, const drawing *whole, const piece *what,
                        const settings *chosen)
{
    return label_piece(self, whole, what, whole->paper, chosen,
                       (label_report){.part = 1, .parts = 1});
}

static bool label_surveyed(labeller *self, const drawing *whole, piece what, survey *seen,
                           const settings *chosen)
{
    what.ink = region_intersection(survey_region(seen, dots_ink(&seen->ink)), whole->paper);
    if (region_is_empty(what.ink)) {
        what.paper = what.ink = (region){0, 0, 1, 1};
        return label_whole(self, whole, &what, chosen);
    }
    double per_mm = may_be_sheet(whole, chosen, self->asked) ? sheet_resolution(whole, seen) : 0;
    sheet_parts found = {0};
    if (per_mm > 0 && !sheet_find_parts(seen, per_mm, chosen, &found))
        return fail_for_memory(self->why);
    if (!found.count || (whole->may_be_shrunk_sheet && !found.parts[0].is_label))
        return label_whole(self, whole, &what, chosen);
    return label_parts(self, whole, seen, &found, chosen);
}

bool label_drawing(labeller *self, const drawing *whole, const settings *chosen)
{
    piece what = {whole->paper, whole->paper, .is_exact = whole->is_exact, .turns = whole->turns};
    if (!may_be_sheet(whole, chosen, self->asked) &&
        !fit_depends_on_ink(&what, chosen, self->asked))
        return label_whole(self, whole, &what, chosen);
    survey seen;
    bool done =
        survey_take(whole, &seen, self->why) && label_surveyed(self, whole, what, &seen, chosen);
    survey_free(&seen);
    return done;
}
