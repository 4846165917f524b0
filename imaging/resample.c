#include "imaging/resample.h"

#include "imaging/rect.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    int first, count;
} pixel_span;

struct resampler {
    const page *sheet;
    layout plan;
    int per_dot, length;

    const uint8_t *pixels; /* the page's row number rows_read - 1 */
    int rows_read;
    uint32_t *sums;      /* of several of the page's rows */
    uint8_t *averaged;   /* those sums as one row */
    pixel_span *columns; /* the pixels under each sample of a row */
    uint8_t *scaled;     /* the last row of samples, which an enlarged page repeats */
    pixel_span scaled_from;
};

/* The pixels whose centres lie in a sample, or else the one under the sample's own centre. */
static pixel_span pixels_under(const layout_axis *axis, int per_dot, int sample, int pixels)
{
    double step = axis->step / per_dot;
    double start = axis->origin + sample * step;
    int first = (int)floor(step < 1 ? start + step / 2 : start + 0.5);
    int end = step < 1 ? first + 1 : (int)floor(start + step + 0.5);
    if (end <= 0 && end > -axis->overscan)
        return (pixel_span){0, 1};
    if (first >= pixels && first < pixels + axis->overscan)
        return (pixel_span){pixels - 1, 1};
    first = greater(first, 0);
    return (pixel_span){first, greater(0, lesser(end, pixels) - first)};
}

resampler *resampler_new(const page *sheet, const layout *plan, int per_dot)
{
    resampler *self = malloc(sizeof *self);
    if (!self)
        return NULL;
    size_t pixels = (size_t)sheet->x.pixels;
    int length = plan->x.dots * per_dot;
    *self = (resampler){.sheet = sheet,
                        .plan = *plan,
                        .per_dot = per_dot,
                        .length = length,
                        .sums = calloc(pixels, sizeof *self->sums),
                        .averaged = malloc(pixels),
                        .columns = calloc((size_t)length, sizeof *self->columns),
                        .scaled = malloc((size_t)length)};
    if (!self->sums || !self->averaged || !self->columns || !self->scaled) {
        resampler_free(self);
        return NULL;
    }
    for (int i = 0; i < length; i++)
        self->columns[i] = pixels_under(&plan->x, per_dot, i, sheet->x.pixels);
    return self;
}

void resampler_free(resampler *self)
{
    if (!self)
        return;
    free(self->sums);
    free(self->averaged);
    free(self->columns);
    free(self->scaled);
    free(self);
}

const uint8_t *resampler_take_bits(resampler *self)
{
    self->rows_read++;
    return self->sheet->next_row(self->sheet->source, ROW_BITS);
}

static const uint8_t *page_row(resampler *self, int y)
{
    for (; self->rows_read <= y; self->rows_read++)
        if (!(self->pixels = self->sheet->next_row(self->sheet->source, ROW_INK)))
            return NULL;
    return self->pixels;
}

static const uint8_t *average_rows(resampler *self, pixel_span rows)
{
    if (rows.count == 1)
        return page_row(self, rows.first);

    size_t width = (size_t)self->sheet->x.pixels;
    memset(self->sums, 0, width * sizeof *self->sums);
    for (int y = rows.first; y < rows.first + rows.count; y++) {
        const uint8_t *row = page_row(self, y);
        if (!row)
            return NULL;
        for (size_t x = 0; x < width; x++)
            self->sums[x] += row[x];
    }
    for (size_t x = 0; x < width; x++)
        self->averaged[x] = (uint8_t)(self->sums[x] / (unsigned)rows.count);
    return self->averaged;
}

static void shift_row(const resampler *self, const uint8_t *pixels, uint8_t *row, int length)
{
    int origin = (int)self->plan.x.origin;
    int first = greater(0, -origin);
    int end = lesser(length, self->sheet->x.pixels - origin);
    if (first < end)
        memcpy(row + first, pixels + first + origin, (size_t)(end - first));
}

static uint8_t average_of(const uint8_t *pixels, pixel_span span)
{
    int sum = 0;
    for (int x = span.first; x < span.first + span.count; x++)
        sum += pixels[x];
    return (uint8_t)(span.count ? sum / span.count : 0);
}

static void scale_row(const resampler *self, const uint8_t *pixels)
{
    const pixel_span *columns = self->columns;
    uint8_t *scaled = self->scaled;
    for (int i = 0, length = self->length; i < length; i++)
        scaled[i] =
            columns[i].count == 1 ? pixels[columns[i].first] : average_of(pixels, columns[i]);
}

bool resampler_read(resampler *self, int sample_row, uint8_t *row)
{
    const layout *plan = &self->plan;
    pixel_span rows = pixels_under(&plan->y, self->per_dot, sample_row, self->sheet->y.pixels);
    if (!rows.count) {
        memset(row, 0, (size_t)self->length);
        return true;
    }

    const uint8_t *pixels = average_rows(self, rows);
    if (!pixels)
        return false;
    if (plan->x.step == self->per_dot && plan->x.origin == floor(plan->x.origin)) {
        shift_row(self, pixels, row, self->length);
        return true;
    }
    if (rows.first != self->scaled_from.first || rows.count != self->scaled_from.count)
        scale_row(self, pixels);
    self->scaled_from = rows;
    memcpy(row, self->scaled, (size_t)self->length);
    return true;
}
