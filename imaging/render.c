#include "imaging/render.h"

#include "imaging/dots.h"
#include "imaging/halftone.h"
#include "imaging/symbols.h"

#include <limits.h>
#include <math.h>
#include <string.h>

/* A longer page is done in slices, which bounds the memory. Any single label fits in one. */
enum { SLICE_DOTS = 2500000, FEWEST_SLICE_ROWS = 256 };

static bool copy_bits(const page *sheet, const layout *plan, bitmap *dots, failure *why)
{
    bitmap row;
    if (!bitmap_init(&row, sheet->x.pixels, 1))
        return fail_for_memory(why);
    size_t length = ((size_t)row.width + 7) / 8;
    int left = (int)-plan->x.origin;
    int top = (int)-plan->y.origin;
    bool in_place = left == 0 && row.width <= dots->width;

    const uint8_t *bits = row.bits;
    for (int y = top; y < lesser(dots->height, top + sheet->y.pixels); y++) {
        if (!(bits = sheet->next_row(sheet->source, ROW_BITS)))
            break;
        uint8_t *copy = in_place ? bitmap_row(dots, y) : row.bits;
        memcpy(copy, bits, length);
        copy[length - 1] &= (uint8_t)(0xFFU << (length * 8 - (size_t)row.width));
        if (!in_place)
            dots_draw(dots, &row, left, y);
    }
    bitmap_free(&row);
    return bits;
}

static int count_inked(const samples *held, int y)
{
    const uint8_t *ink = held->mean + (size_t)y * held->stride;
    int count = 0;
    for (int x = 0; x < held->width; x++)
        count += ink[x] > PAPER_INK;
    return count;
}

/* The middle of the longest stretch of emptiest rows in the lower half: no symbol lies there. */
static int choose_seam(const samples *held)
{
    int least = INT_MAX;
    int stretch = 0;
    int longest = 0;
    int seam = held->height;
    for (int y = held->height / 2; y < held->height; y++) {
        int inked = count_inked(held, y);
        if (inked < least) {
            least = inked;
            stretch = longest = 0;
        }
        stretch = inked == least ? stretch + 1 : 0;
        if (stretch > longest) {
            longest = stretch;
            seam = y - stretch / 2;
        }
    }
    return seam;
}

/* Of a label wider than the head, only the middle prints. An offset may push ink off any edge. */
static rect printable_area(const layout *plan, const settings *chosen)
{
    rect label = {0, 0, plan->x.dots, plan->y.dots};
    label = plan->turned ? rect_transposed(label) : label;
    int lost = greater(0, label.right - (int)chosen->model.head_width) / 2;
    int across = (int)lround(fabs(chosen->offset_x_mm) * chosen->model.dots_per_mm);
    int along = (int)lround(fabs(chosen->offset_y_mm) * chosen->model.dots_per_mm);
    label = rect_grown(label, -lost - across, -along);
    return plan->turned ? rect_transposed(label) : label;
}

/* A page on its way through the stages. */
typedef struct {
    const layout *plan;
    const settings *chosen;
    const symbol_listener *listener;
    int top; /* of the slice in hand */
} rendering;

static int quarter_turns(const rendering *r)
{
    return r->plan->turned + 2 * r->chosen->rotate180;
}

/* Moves a report from the slice to the label, which is turned clockwise as by dots_turn(). */
static void pass_report(void *context, const symbol_report *in_slice)
{
    const rendering *r = context;
    symbol_report report = *in_slice;
    rect at = rect_moved(report.place, 0, r->top);
    for (int turn = 0; turn < quarter_turns(r); turn++) {
        int height = turn % 2 ? r->plan->x.dots : r->plan->y.dots;
        at = (rect){height - at.bottom, at.left, height - at.top, at.right};
        report.needs_length = !report.needs_length;
    }
    report.place = at;
    if (r->listener && r->listener->found)
        r->listener->found(r->listener->context, &report);
}

static bool render_slice(samples held, rendering *r, bitmap *slice)
{
    const settings *chosen = r->chosen;
    held.height = slice->height;
    held.fine.height = slice->height * SAMPLES_PER_DOT;
    rect label = {0, 0, r->plan->x.dots, r->plan->y.dots};
    rect printable = rect_moved(printable_area(r->plan, chosen), 0, -r->top);
    symbols_task task = {.detail = &held,
                         .chosen = chosen,
                         .label = rect_moved(label, 0, -r->top),
                         .printable = rect_intersection(printable, dots_bounds(slice)),
                         .listener = {pass_report, r}};
    return halftone(&held, chosen->halftone, (int)chosen->model.dots_per_mm, slice) &&
           symbols_redraw(&task, slice);
}

static bool render_slices(const page *sheet, rendering *r, bitmap *dots, failure *why)
{
    int capacity = lesser(dots->height, greater(SLICE_DOTS / dots->width, FEWEST_SLICE_ROWS));
    sampler *rows = sampler_new(sheet, r->plan, capacity);
    if (!rows)
        return fail_for_memory(why);

    for (const samples *held; r->top < dots->height && (held = sampler_fill(rows));) {
        bool is_last = r->top + held->height == dots->height;
        bitmap slice = dots_rows(dots, r->top, is_last ? held->height : choose_seam(held));
        if (!render_slice(*held, r, &slice)) {
            fail_for_memory(why);
            break;
        }
        if (!is_last)
            sampler_drop(rows, slice.height);
        r->top += slice.height;
    }
    sampler_free(rows);
    return r->top == dots->height;
}

bool render_page(const page *sheet, const layout *plan, const settings *chosen,
                 const symbol_listener *listener, bitmap *dots, failure *why)
{
    rendering r = {plan, chosen, listener, 0};
    if (!bitmap_init(dots, plan->x.dots, plan->y.dots))
        return fail_for_memory(why);
    bool rendered = sheet->bilevel && plan->dot_for_dot ? copy_bits(sheet, plan, dots, why)
                                                        : render_slices(sheet, &r, dots, why);
    int quarters = quarter_turns(&r);
    return rendered && (!quarters || dots_turn(dots, quarters) || fail_for_memory(why));
}
