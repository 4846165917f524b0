/* A picture's stated dpi is seldom meant, so its size is chosen here. It then fits as any page. */
#include "document/picture/picture.h"

#include "document/fit.h"
#include "document/picture/canvas.h"
#include "document/survey.h"

#include <stdlib.h>

static const double NEARLY_FULL = 0.85, SAME_SHAPE = 0.015;

/* A picture's own margin may be a barcode's quiet zone. */
static const double KEPT_MARGIN_MM = 2;

/* What CUPS assumes of a picture that states none. */
static const double USUAL_DPI = 200;

typedef struct {
    double width, height;
} extent;

typedef struct {
    canvas decoded;
    drawing whole;
} picture;

static extent extent_of(region r)
{
    return (extent){region_width(r), region_height(r)};
}

static double scale_upright(extent inner, extent outer)
{
    return fmin(outer.width / inner.width, outer.height / inner.height);
}

static double scale_either_way(extent inner, extent outer)
{
    return fmax(scale_upright(inner, outer),
                scale_upright((extent){inner.height, inner.width}, outer));
}

/* As in CUPS's own filter for pictures, a job's orientation alone decides when it has one. */
static turning turning_for(const page_options *asked)
{
    bool is_told = asked->never_turn || asked->orientation != ORIENTATION_NONE;
    return is_told ? TURNS_ONLY_AS_ASKED : TURNS_ANTICLOCKWISE;
}

static double scale_into(extent inner, extent outer, const page_options *asked)
{
    if (turning_for(asked) != TURNS_ONLY_AS_ASKED)
        return scale_either_way(inner, outer);
    return scale_upright(asks_for_landscape(asked) ? (extent){inner.height, inner.width} : inner,
                         outer);
}

static double shape_of(extent e)
{
    return fmin(e.width, e.height) / fmax(e.width, e.height);
}

/* A scan or an export of a whole sheet: A4, Letter, Legal or A5. */
static bool is_sheet(extent mm)
{
    static const extent sheets[] = {{210, 297}, {215.9, 279.4}, {215.9, 355.6}, {148, 210}};
    for (size_t i = 0; i < sizeof sheets / sizeof *sheets; i++)
        if (fabs(fmin(mm.width, mm.height) - sheets[i].width) < 3 &&
            fabs(fmax(mm.width, mm.height) - sheets[i].height) < 3)
            return true;
    return false;
}

/* The dpi that the job or the file gives it, or 0. */
static double meant_dpi(const canvas *decoded, const page_options *asked)
{
    double stated = decoded->dpi / decoded->reduction;
    if (asked->ppi > 0)
        return asked->ppi / decoded->reduction;
    if (asked->percent_of_size > 0 || asked->scaling == SCALING_NONE)
        return stated > 0 ? stated : USUAL_DPI / decoded->reduction;
    bool is_meant = stated > 0 && is_sheet((extent){decoded->held.x.pixels * MM_PER_INCH / stated,
                                                    decoded->held.y.pixels * MM_PER_INCH / stated});
    return is_meant ? stated : 0;
}

static void set_size(picture *self, region paper, double pixels_per_mm)
{
    held_page *held = &self->decoded.held;
    held->x.pixels_per_mm = held->y.pixels_per_mm = pixels_per_mm;
    self->whole.paper = region_scaled(paper, 1 / pixels_per_mm);
}

/* The ink with its narrowest margin all around, up to a limit on the label. */
static region trim(region frame, region ink, double mm_a_pixel)
{
    double margin =
        fmin(fmin(ink.left, frame.right - ink.right), fmin(ink.top, frame.bottom - ink.bottom));
    return region_grown(ink, floor(fmin(margin, KEPT_MARGIN_MM / mm_a_pixel)));
}

/* The frame and the ink are in pixels, and each scale is millimetres to a pixel. */
static void choose_size(picture *self, region frame, region ink, const reading *with)
{
    const settings *chosen = with->chosen;
    extent stock = {chosen->stock_width_mm, chosen->stock_height_mm};
    extent room = extent_of(fit_room(chosen));
    extent label = {room.width, fmin(room.height, stock.height + 0.5 / chosen->model.dots_per_mm)};
    double dot = 1.0 / chosen->model.dots_per_mm;
    double on_stock = scale_into(extent_of(frame), stock, with->asked);
    double whole = scale_into(extent_of(frame), label, with->asked);
    double inked = scale_into(extent_of(ink), room, with->asked);

    bool has_stocks_shape = fabs(shape_of(extent_of(frame)) / shape_of(stock) - 1) < SAME_SHAPE;
    double dots_out =
        fabs(scale_either_way(extent_of(frame), stock) / dot - 1) * fmax(frame.right, frame.bottom);
    bool has_stocks_dots = dots_out < 2.5 && (has_stocks_shape || on_stock > dot * 0.99);
    bool nearly_fills = (inked >= dot && inked * NEARLY_FULL <= dot) ||
                        (whole >= dot * 0.98 && whole * NEARLY_FULL <= dot && inked >= dot);
    if (has_stocks_dots || nearly_fills) {
        set_size(self, frame, 1 / dot);
        self->whole.is_exact = true;
        if (has_stocks_dots && has_stocks_shape)
            self->whole.turns = TURNS_CLOCKWISE;
    } else if (has_stocks_shape && on_stock * NEARLY_FULL < whole * 1.1) {
        set_size(self, frame, 1 / on_stock);
    } else if (whole > dot || chosen->crop == CROP_NONE) {
        set_size(self, frame, 1 / whole);
    } else {
        region kept = trim(frame, ink, fmin(dot, inked));
        set_size(self, kept, 1 / fmin(dot, scale_into(extent_of(kept), room, with->asked)));
    }
}

static bool measure(picture *self, const reading *with)
{
    held_page *held = &self->decoded.held;
    region frame = {0, 0, held->x.pixels, held->y.pixels};
    double dpi = meant_dpi(&self->decoded, with->asked);
    bool is_fitted = with->asked->scaling != SCALING_AUTO || with->asked->percent_of_label > 0;
    self->whole = held_drawing(held, frame);
    self->whole.turns = turning_for(with->asked);
    set_size(self, frame, dpi > 0 ? dpi / MM_PER_INCH : 1);
    if (dpi > 0 || is_fitted) {
        self->whole.has_no_size = dpi == 0;
        return true;
    }

    survey seen;
    bool taken = survey_take(&self->whole, &seen, with->why);
    region ink = taken ? survey_region(&seen, dots_ink(&seen.ink)) : frame;
    survey_free(&seen);
    choose_size(self, frame, region_is_empty(ink) ? frame : ink, with);
    self->whole.has_no_size = !self->whole.is_exact;
    return taken;
}

/* As CUPS's own filter for pictures understands them. */
static void set_tones(uint8_t tone[256], const page_options *asked)
{
    double gamma = asked->gamma > 0 ? asked->gamma : 1;
    double brightness = asked->brightness > 0 ? asked->brightness : 1;
    for (int i = 0; i < 256; i++)
        tone[i] = (uint8_t)fmin(255, round(255 * pow(i / 255.0, 1 / gamma) / brightness));
}

static bool open_page(void *source, int index, drawing *opened)
{
    (void)index;
    *opened = ((picture *)source)->whole;
    return true;
}

static void close_picture(void *source)
{
    picture *self = source;
    held_free(&self->decoded.held);
    free(self);
}

bool picture_open(input *in, format_id format, const reading *with, book *opened)
{
    picture *self = calloc(1, sizeof *self);
    if (!self)
        return fail_for_memory(with->why);
    *opened = (book){.count = 1, .open_page = open_page, .close = close_picture, .source = self};
    self->decoded.why = with->why;
    self->decoded.reduction = 1;
    set_tones(self->decoded.tone, with->asked);
    bool decoded = format == FORMAT_PNG    ? decode_png(in, &self->decoded)
                   : format == FORMAT_JPEG ? decode_jpeg(in, &self->decoded)
                                           : decode_gif(in, &self->decoded);
    return decoded && measure(self, with);
}
