#include "document/fit.h"

/* Programs round a page to whole points, and a label's 203.2 dpi to 203. */
static const double SAME_SIZE_MM = 1;

/* Too little of a dot to print. */
static const double SLACK_DOTS = 0.2;

/* Ink that must move keeps up to so much of its own margin, as no printer feeds exactly. */
static const double KEPT_MARGIN_MM = 2;

/* Around a label that is scaled to fill the stock. */
static const double FILLING_MARGIN_MM = 1;

typedef struct {
    double start, end;
} span;

/* One direction of the label, in dots. */
typedef struct {
    span paper, ink, room;
    double stock;
    double anchor; /* 0 to 1: where the paper lies in what it leaves of the stock */
} axis;

typedef struct {
    axis x, y;
    double dots_per_mm;
    bool is_roll;
} problem;

static double length_of(span s)
{
    return s.end - s.start;
}

static bool is_roll(const settings *chosen)
{
    return chosen->media == MEDIA_CONTINUOUS;
}

static double stock_dots(double mm, const settings *chosen)
{
    return fmax(1, round(mm * chosen->model.dots_per_mm));
}

region fit_room(const settings *chosen)
{
    const jpl_model *model = &chosen->model;
    double width = stock_dots(chosen->stock_width_mm, chosen);
    double length = fmin(stock_dots(chosen->stock_height_mm, chosen), model->max_height);
    double unreached = floor(fmax(0, width - model->head_width) / 2);
    region dots = {unreached, 0, unreached + fmin(width, model->head_width),
                   is_roll(chosen) ? MAX_PAGE_LONG_MM * model->dots_per_mm : length};
    return region_scaled(dots, 1.0 / model->dots_per_mm);
}

static double anchor_of(unsigned position, unsigned start, unsigned end, double otherwise)
{
    return position & start ? 0 : position & end ? 1 : otherwise;
}

static bool fits_whole(const page_options *asked)
{
    return asked->scaling == SCALING_FIT || asked->percent_of_label > 0;
}

static problem pose(const piece *what, int quarters, const settings *chosen,
                    const page_options *asked)
{
    double per_mm = chosen->model.dots_per_mm;
    region paper = region_scaled(region_turned(what->paper, quarters), per_mm);
    region ink = region_scaled(region_turned(what->ink, quarters), per_mm);
    region room = region_scaled(fit_room(chosen), per_mm);
    problem p = {
        .x = {{paper.left, paper.right},
              {ink.left, ink.right},
              {room.left, room.right},
              stock_dots(chosen->stock_width_mm, chosen),
              anchor_of(asked->position, POSITION_LEFT, POSITION_RIGHT, 0.5)},
        .y = {{paper.top, paper.bottom},
              {ink.top, ink.bottom},
              {room.top, room.bottom},
              stock_dots(chosen->stock_height_mm, chosen),
              is_roll(chosen) ? 0 : anchor_of(asked->position, POSITION_TOP, POSITION_BOTTOM, 0.5)},
        .dots_per_mm = per_mm,
        .is_roll = is_roll(chosen),
    };
    /* A label drawn for stock wider than the head prints its middle, as its author expects. */
    if (!what->is_part && !fits_whole(asked) &&
        fabs(length_of(p.x.paper) - p.x.stock) <= SAME_SIZE_MM * per_mm)
        p.x.room = (span){0, p.x.stock};
    return p;
}

static double scale_into(span room, span content, double margin)
{
    double scale = (length_of(room) - 2 * margin) / length_of(content);
    return scale < 1 && length_of(content) <= length_of(room) - 2 * margin + SLACK_DOTS ? 1 : scale;
}

static double scale_for_ink(const problem *p, double margin)
{
    return fmin(scale_into(p->x.room, p->x.ink, margin), scale_into(p->y.room, p->y.ink, margin));
}

static double scale_for_paper(const problem *p)
{
    return fmin(scale_into(p->x.room, p->x.paper, 0), scale_into(p->y.room, p->y.paper, 0));
}

/* A roll has no length to fill, so the chosen size gives one. */
static problem on_one_label(problem p)
{
    p.y.room.end = fmin(p.y.room.end, p.y.stock);
    return p;
}

static bool is_larger_than_stock(const problem *p)
{
    double allowed = SAME_SIZE_MM * p->dots_per_mm;
    return length_of(p->x.paper) > p->x.stock + allowed ||
           (!p->is_roll && length_of(p->y.paper) > p->y.stock + allowed);
}

bool fit_is_as_asked(const page_options *asked)
{
    return asked->scaling != SCALING_AUTO || asked->percent_of_label > 0 ||
           asked->percent_of_size > 0 || asked->ppi > 0;
}

static double asked_scale(const problem *p, const page_options *asked)
{
    problem label = on_one_label(*p);
    if (asked->percent_of_size > 0)
        return asked->percent_of_size / 100;
    if (asked->percent_of_label > 0)
        return scale_for_paper(&label) * asked->percent_of_label / 100;
    if (asked->scaling == SCALING_FILL)
        return fmax(scale_into(label.x.room, label.x.paper, 0),
                    scale_into(label.y.room, label.y.paper, 0));
    return asked->scaling == SCALING_FIT ? scale_for_paper(&label) : 1;
}

static double choose_scale(const problem *p, const piece *what, const settings *chosen,
                           const page_options *asked)
{
    problem label = on_one_label(*p);
    if (fit_is_as_asked(asked))
        return asked_scale(p, asked);
    if (what->fills)
        return scale_for_ink(&label, FILLING_MARGIN_MM * p->dots_per_mm);
    if (chosen->crop == CROP_NONE && !what->is_exact && is_larger_than_stock(p))
        return scale_for_paper(p);
    return fmin(1, scale_for_ink(p, 0));
}

bool fit_lies_across(region paper, const settings *chosen)
{
    double page_shape = region_width(paper) - region_height(paper);
    double stock_shape = chosen->stock_width_mm - chosen->stock_height_mm;
    return fabs(page_shape) > 0.01 && fabs(stock_shape) > 0.01 && page_shape * stock_shape < 0;
}

/* As CUPS turns a page: to lie the way that the stock does. But not if it then prints smaller. */
static bool is_better_turned(const piece *what, const settings *chosen, const page_options *asked)
{
    problem upright = pose(what, 0, chosen, asked);
    problem turned = pose(what, 1, chosen, asked);
    bool usually = !what->is_part && fit_lies_across(what->paper, chosen);
    if (fit_is_as_asked(asked) ||
        !(what->is_part || is_larger_than_stock(usually ? &turned : &upright)))
        return fit_lies_across(what->paper, chosen);
    double gain =
        choose_scale(&turned, what, chosen, asked) / choose_scale(&upright, what, chosen, asked);
    return usually ? gain > 0.97 : gain > 1.001;
}

static int choose_quarters(const piece *what, const settings *chosen, const page_options *asked)
{
    static const int as_asked[ORIENTATION_REVERSE_PORTRAIT + 1] = {
        [ORIENTATION_LANDSCAPE] = 3,
        [ORIENTATION_REVERSE_LANDSCAPE] = 1,
        [ORIENTATION_REVERSE_PORTRAIT] = 2};
    int quarters = asked->orientation >= ORIENTATION_REVERSE_LANDSCAPE ? 2 : 0;
    if (asked->never_turn || what->turns == TURNS_ONLY_AS_ASKED)
        quarters = as_asked[asked->orientation];
    else if (is_better_turned(what, chosen, asked))
        quarters += what->turns == TURNS_CLOCKWISE ? 1 : 3;
    return (quarters + 2 * chosen->rotate180) % 4;
}

static span scaled(span s, double scale)
{
    return (span){s.start * scale, s.end * scale};
}

static bool is_inside(span content, double shift, span room)
{
    return content.start + shift >= room.start - SLACK_DOTS &&
           content.end + shift <= room.end + SLACK_DOTS;
}

/* Whole dots from the paper's edge, so that what was drawn on the dots stays on them. */
static double natural_shift(const axis *a, double scale)
{
    span paper = scaled(a->paper, scale);
    return round((a->stock - length_of(paper)) * a->anchor) - paper.start;
}

static double moved_shift(const axis *a, double scale, double most_margin)
{
    span paper = scaled(a->paper, scale);
    span ink = scaled(a->ink, scale);
    most_margin = fmin(most_margin, (length_of(a->room) - length_of(ink)) / 2);
    double least = a->room.start - ink.start + fmin(most_margin, ink.start - paper.start);
    double most = a->room.end - ink.end - fmin(most_margin, paper.end - ink.end);
    double shift = fmin(fmax(natural_shift(a, scale), least), most);
    double on_dots = round(shift + paper.start) - paper.start;
    return is_inside(ink, on_dots, a->room) ? on_dots : shift;
}

/* Where the label begins, in dots of the scaled page. */
static double place(const axis *a, double scale, double dots_per_mm, fit *result)
{
    span ink = scaled(a->ink, scale);
    double shift = natural_shift(a, scale);
    if (is_inside(ink, shift, a->room))
        return -shift;
    if (length_of(ink) > length_of(a->room) + SLACK_DOTS) {
        result->loses_ink = true;
        return -shift;
    }
    result->is_moved = true;
    return -moved_shift(a, scale, KEPT_MARGIN_MM * dots_per_mm);
}

static double label_length(const problem *p, double scale, double top)
{
    if (!p->is_roll)
        return length_of(p->y.room);
    return fmin(fmax(1, ceil(p->y.ink.end * scale - top - SLACK_DOTS)), p->y.room.end);
}

fit fit_piece(const piece *what, const settings *chosen, const page_options *asked)
{
    fit result = {.quarters = choose_quarters(what, chosen, asked)};
    problem p = pose(what, result.quarters, chosen, asked);
    result.scale = choose_scale(&p, what, chosen, asked);
    result.is_as_asked = fit_is_as_asked(asked);
    result.is_turned = result.quarters % 2;

    double left = place(&p.x, result.scale, p.dots_per_mm, &result);
    double top = place(&p.y, result.scale, p.dots_per_mm, &result);
    double length = label_length(&p, result.scale, top);
    region label = {left, top, left + p.x.stock, top + length};
    result.seen = (view){
        .window = region_turned(region_scaled(label, 1 / (result.scale * p.dots_per_mm)),
                                4 - result.quarters),
        .width = (int)(result.is_turned ? length : p.x.stock),
        .height = (int)(result.is_turned ? p.x.stock : length),
    };
    return result;
}

bool fit_depends_on_ink(const piece *what, const settings *chosen, const page_options *asked)
{
    piece full = *what;
    full.ink = full.paper;
    fit tried = fit_piece(&full, chosen, asked);
    return tried.is_moved || tried.loses_ink || tried.scale < 1;
}
