#include "document/survey.h"

#include "imaging/sample.h"

enum { DARK_INK = 128 };

static void mark_row(survey *seen, int y, const uint8_t *row)
{
    uint8_t *ink = bitmap_row(&seen->ink, y);
    uint8_t *dark = bitmap_row(&seen->dark, y);
    int width = seen->ink.width;
    for (int x = 0; x < width; x += 8) {
        if (x + 8 <= width && !eight_bytes(row + x))
            continue;
        for (int i = 0; i < lesser(8, width - x); i++) {
            ink[x / 8] |= (uint8_t)((row[x + i] > PAPER_INK) << (7 - i));
            dark[x / 8] |= (uint8_t)((row[x + i] >= DARK_INK) << (7 - i));
        }
    }
}

bool survey_take(const drawing *of, survey *seen, failure *why)
{
    page pixels;
    *seen = (survey){0};
    if (!of->look(of->source, &pixels))
        return false;
    seen->x = pixels.x;
    seen->y = pixels.y;
    if (!bitmap_init(&seen->ink, pixels.x.pixels, pixels.y.pixels) ||
        !bitmap_init(&seen->dark, pixels.x.pixels, pixels.y.pixels))
        return fail_for_memory(why);
    for (int y = 0; y < pixels.y.pixels; y++) {
        const uint8_t *row = pixels.next_row(pixels.source, ROW_INK);
        if (!row)
            return false;
        mark_row(seen, y, row);
    }
    return true;
}

void survey_free(survey *seen)
{
    bitmap_free(&seen->ink);
    bitmap_free(&seen->dark);
}

static double mm_at(const page_axis *axis, int pixel)
{
    return axis->margin_mm + pixel / axis->pixels_per_mm;
}

region survey_region(const survey *seen, rect pixels)
{
    return (region){mm_at(&seen->x, pixels.left), mm_at(&seen->y, pixels.top),
                    mm_at(&seen->x, pixels.right), mm_at(&seen->y, pixels.bottom)};
}
