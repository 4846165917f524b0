#include "imaging/symbols.h"

#include "imaging/symbols/find.h"
#include "imaging/symbols/redraw.h"
#include "imaging/symbols/whole.h"

#include <math.h>

enum { N = SAMPLES_PER_DOT };

typedef struct {
    const symbols_task *task;
    symbol_list *symbols;
    bitmap *dots;
    bitmap rest; /* for the symbol in hand: what is neither its own nor its paper */
} stage;

/* ---- The rest of the label ---- */

static rect on_label(const stage *st, const symbol *s, rect area)
{
    return rect_intersection(area, oriented(s->v.turned, dots_bounds(st->dots)));
}

/* The dither of a tint is paper, and so is the noise around a soft picture. */
static void drop_tint(stage *st, const symbol *s)
{
    rect range = on_label(st, s, symbol_range(s));
    if (s->tones.paper <= PAPER_INK && !s->tones.soft)
        return;
    for (int y = range.top; y < range.bottom; y++)
        for (int x = range.left; x < range.right; x++)
            if (view_dot(&s->v, x, y).darkest <= s->tones.paper + TONE_TOLERANCE)
                view_put_dot(&s->v, &st->rest, x, y, false);
}

/* The samples still show the other symbols where they were drawn. */
static void add_other_symbols(stage *st, const symbol *s)
{
    for (const symbol *other = st->symbols->items; other < s; other++) {
        rect shared = rect_intersection(oriented(other->v.turned != s->v.turned, other->now),
                                        on_label(st, s, symbol_range(s)));
        for (int y = shared.top; y < shared.bottom; y++)
            for (int x = shared.left; x < shared.right; x++)
                view_put_dot(&s->v, &st->rest, x, y, true);
    }
}

/* What is printed on a symbol in a paler ink stays too. */
static void add_overprint(stage *st, const symbol *s)
{
    rect body = on_label(st, s, s->now);
    for (int y = body.top; y < body.bottom; y++)
        for (int x = body.left; x < body.right; x++) {
            int darkest = view_dot(&s->v, x, y).darkest;
            if (darkest > s->tones.paper + TONE_TOLERANCE &&
                darkest < s->tones.ink - TONE_TOLERANCE)
                view_put_dot(&s->v, &st->rest, x, y, true);
        }
}

static void find_rest(stage *st, const symbol *s, bool is_whole)
{
    size_t size = st->rest.stride * (size_t)st->rest.height;
    uint8_t *restrict rest = st->rest.bits;
    const uint8_t *restrict dots = st->dots->bits;
    uint8_t flip = s->v.inverted ? 0xFF : 0;
    for (size_t i = 0; i < size; i++)
        rest[i] = dots[i] ^ flip;
    drop_tint(st, s);
    symbol_lift(s, &st->rest);
    if (!is_whole)
        add_overprint(st, s);
    add_other_symbols(st, s);
}

/* Past the label's edges there is only paper. Past a seam between slices there may be anything. */
static rect known_area(const stage *st)
{
    rect slice = dots_bounds(st->dots);
    rect known = rect_grown(slice, LARGEST_MODULE * MOST_STRIPES, LARGEST_MODULE * MOST_STRIPES);
    known.top = st->task->label.top < slice.top ? slice.top : known.top;
    known.bottom = st->task->label.bottom > slice.bottom ? slice.bottom : known.bottom;
    return known;
}

/* ---- Reports ---- */

/* Room for two dots a module and the quiet zone. If it has that, all on it must grow alike. */
static int needed_label_dots(const symbol *s, int label_dots)
{
    double modules = (s->body.right - s->body.left) / s->module + 2 * s->quiet.ideal;
    return (int)ceil(2 * modules > label_dots ? 2 * modules : label_dots * 2.0 * N / s->module);
}

static void report(const stage *st, const symbol *s, symbol_outcome outcome)
{
    const symbols_task *task = st->task;
    symbol_report told = {.kind = s->kind,
                          .place = oriented(s->v.turned, s->now),
                          .module_before = s->module / N,
                          .module_after = s->module_now,
                          .outcome = outcome,
                          .should_scan = s->module_now >= FINEST_SAFE_MODULE,
                          .needs_length = s->v.turned};
    rect label = oriented(s->v.turned, task->label);
    int per_mm = (int)task->chosen->model.dots_per_mm;
    if (!told.should_scan)
        told.needed_width_mm =
            (needed_label_dots(s, label.right - label.left) + per_mm - 1) / per_mm;
    task->listener.found(task->listener.context, &told);
}

/* ---- Each symbol ---- */

static symbol_outcome choose(const stage *st, const symbol *s, bool is_whole, placement *at)
{
    const symbols_task *task = st->task;
    surroundings around = {&st->rest, task->printable, known_area(st), st->symbols};
    if (!task->chosen->align_symbols)
        return SYMBOL_LEFT_ALIGNMENT_OFF;
    /* Such a page is what its author wants, symbols included. */
    if (!task->detail->has_detail)
        return SYMBOL_LEFT_DOT_BY_DOT;
    if (!is_whole)
        return SYMBOL_LEFT_ENTANGLED;
    return fit_symbol(s, &around, at) ? SYMBOL_ALIGNED : SYMBOL_LEFT_NO_ROOM;
}

static bool is_black_and_white(const symbol *s)
{
    return !s->v.detail->has_extremes ||
           (s->tones.paper <= PAPER_INK && s->tones.ink >= BLACK_INK && !s->tones.soft &&
            s->v.level == 128 && !s->flaws);
}

static bool redraw(stage *st, symbol *s)
{
    bool is_whole = symbol_is_whole(s);
    find_rest(st, s, is_whole);
    easel on = {st->dots, &st->rest, st->task->chosen};
    placement at;
    symbol_outcome outcome = choose(st, s, is_whole, &at);
    if (outcome == SYMBOL_ALIGNED) {
        if (!redraw_symbol(s, at, &on))
            return false;
        s->now = placed_body(s, at);
        s->module_now = at.module;
    } else if (!is_black_and_white(s) && !redraw_in_place(s, is_whole, &on)) {
        return false;
    }
    report(st, s, outcome);
    return true;
}

bool symbols_redraw(const symbols_task *task, bitmap *dots)
{
    findings *found = find_symbols(task->detail);
    if (!found)
        return false;
    stage st = {.task = task, .symbols = &found->symbols, .dots = dots};
    bool done = !st.symbols->count || bitmap_init(&st.rest, dots->width, dots->height);
    for (int i = 0; done && i < st.symbols->count; i++)
        done = redraw(&st, &st.symbols->items[i]);
    bitmap_free(&st.rest);
    findings_free(found);
    return done;
}
