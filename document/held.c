#include "document/held.h"

#include <stdlib.h>
#include <string.h>

bool held_init(held_page *held, int width, int height, failure *why)
{
    *held = (held_page){.x.pixels = width, .y.pixels = height};
    if ((double)width * height > MOST_HELD_PIXELS)
        return fail_with(why, "The picture has %d x %d pixels, past the limit of %.0f million",
                         width, height, MOST_HELD_PIXELS / 1e6);
    held->ink = calloc((size_t)width, (size_t)height);
    return held->ink || fail_for_memory(why);
}

void held_free(held_page *held)
{
    free(held->ink);
    held->ink = NULL;
}

static void lay_as(page_axis *axis, const layout_axis *plan, double dots_per_mm)
{
    axis->pixels_per_mm = plan->step * dots_per_mm;
    axis->margin_mm = -plan->origin / axis->pixels_per_mm;
}

bool held_read(held_page *held, const page *sheet, const layout *plan, double dots_per_mm,
               failure *why)
{
    if (!held_init(held, sheet->x.pixels, sheet->y.pixels, why))
        return false;
    lay_as(&held->x, &plan->x, dots_per_mm);
    lay_as(&held->y, &plan->y, dots_per_mm);
    held->overscan = plan->y.overscan;

    size_t width = (size_t)sheet->x.pixels;
    for (int y = 0; y < sheet->y.pixels; y++) {
        const uint8_t *row = sheet->next_row(sheet->source, ROW_INK);
        if (!row)
            return false;
        /* Memory that is never written is never taken, and most of a sheet is white. */
        if (row[0] || memcmp(row, row + 1, width - 1) != 0)
            memcpy(held->ink + (size_t)y * width, row, width);
    }
    return true;
}

static const uint8_t *next_row(void *source, row_format format)
{
    held_page *held = source;
    (void)format; /* the page is never offered as bilevel */
    size_t y = (size_t)held->reading.top++;
    return held->ink + y * (size_t)held->x.pixels + held->reading.left;
}

static page read_part(held_page *held, rect part)
{
    page pixels = {.x = held->x, .y = held->y, .next_row = next_row, .source = held};
    pixels.x.pixels = part.right - part.left;
    pixels.y.pixels = part.bottom - part.top;
    held->reading = part;
    return pixels;
}

static bool look(void *source, page *pixels)
{
    held_page *held = source;
    *pixels = read_part(held, (rect){0, 0, held->x.pixels, held->y.pixels});
    return true;
}

static double pixel_at(const page_axis *axis, double mm)
{
    return (mm - axis->margin_mm) * axis->pixels_per_mm;
}

/* There is always at least one, as a page cannot be empty. */
static void find_pixels(const page_axis *axis, double from_mm, double to_mm, int *first, int *end)
{
    *first = (int)fmin(fmax(round(pixel_at(axis, from_mm)), 0), axis->pixels - 1);
    *end = (int)fmin(fmax(round(pixel_at(axis, to_mm)), *first + 1), axis->pixels);
}

/* The way through millimetres leaves a whole number slightly out. */
static double snapped(double value)
{
    return fabs(value - round(value)) < 1e-6 ? round(value) : value;
}

static layout_axis lay_axis(const page_axis *axis, double from_mm, double to_mm, int dots,
                            int first)
{
    return (layout_axis){.dots = dots,
                         .origin = snapped(pixel_at(axis, from_mm)) - first,
                         .step = snapped((to_mm - from_mm) * axis->pixels_per_mm / dots)};
}

static bool is_dot_for_dot(const layout_axis *axis)
{
    return axis->step == 1 && axis->origin == floor(axis->origin);
}

static bool draw(void *source, const view *seen, page *pixels, layout *plan)
{
    held_page *held = source;
    rect part;
    find_pixels(&held->x, seen->shown.left, seen->shown.right, &part.left, &part.right);
    find_pixels(&held->y, seen->shown.top, seen->shown.bottom, &part.top, &part.bottom);
    *pixels = read_part(held, part);

    region window = seen->window;
    *plan = (layout){.x = lay_axis(&held->x, window.left, window.right, seen->width, part.left),
                     .y = lay_axis(&held->y, window.top, window.bottom, seen->height, part.top)};
    plan->y.overscan = held->overscan;
    plan->dot_for_dot = is_dot_for_dot(&plan->x) && is_dot_for_dot(&plan->y);
    return true;
}

drawing held_drawing(held_page *held, region paper)
{
    return (drawing){.paper = paper, .look = look, .draw = draw, .source = held};
}
