#include "imaging/sample.h"

#include "imaging/plane.h"
#include "imaging/rect.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Eight dots are a whole number of words of samples, and of bytes of the fine bitmap. */
enum { GROUP_DOTS = 8, GROUP_SAMPLES = GROUP_DOTS * SAMPLES_PER_DOT };

typedef struct {
    int first, count;
} pixel_span;

struct sampler {
    const page *sheet;
    layout plan;
    samples held;
    void *mean_block, *fine_block;
    int capacity;
    int next_dot_row;

    const uint8_t *pixels; /* the page's row number rows_read - 1 */
    int rows_read;
    uint32_t *sums;      /* of several of the page's rows */
    uint8_t *averaged;   /* those sums as one row */
    pixel_span *columns; /* the pixels under each sample of a row */
    uint8_t *band;       /* the samples of one row of dots */
    size_t band_stride;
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

static int samples_per_dot(const sampler *self)
{
    return self->plan.dot_for_dot ? 1 : SAMPLES_PER_DOT;
}

static bool allocate(sampler *self)
{
    samples *held = &self->held;
    size_t plane_size = held->stride * (size_t)self->capacity;
    size_t pixels = (size_t)self->sheet->x.pixels;
    held->darkest = held->lightest = held->mean = plane_new(plane_size, &self->mean_block);
    if (self->plan.dot_for_dot)
        return held->mean;

    held->darkest = calloc(plane_size, 1);
    held->lightest = calloc(plane_size, 1);
    self->sums = calloc(pixels, sizeof *self->sums);
    self->averaged = malloc(pixels);
    self->columns = calloc(self->band_stride, sizeof *self->columns);
    self->band = calloc(self->band_stride, SAMPLES_PER_DOT);
    held->fine.width = held->width * SAMPLES_PER_DOT;
    held->fine.stride = bitmap_stride(held->fine.width);
    held->fine.bits =
        plane_new(held->fine.stride * SAMPLES_PER_DOT * (size_t)self->capacity, &self->fine_block);
    bitmap_init(&held->darker, held->fine.width, SAMPLES_PER_DOT * self->capacity);
    return held->darker.bits && held->mean && held->darkest && held->lightest && held->fine.bits &&
           self->sums && self->averaged && self->columns && self->band;
}

sampler *sampler_new(const page *sheet, const layout *plan, int capacity)
{
    sampler *self = calloc(1, sizeof *self);
    if (!self)
        return NULL;
    size_t stride = ((size_t)plan->x.dots + GROUP_DOTS - 1) / GROUP_DOTS * GROUP_DOTS;
    *self = (sampler){
        .sheet = sheet,
        .plan = *plan,
        .held = {.width = plan->x.dots, .stride = stride, .has_extremes = plan->dot_for_dot},
        .capacity = capacity,
        .band_stride = stride * SAMPLES_PER_DOT};
    if (!allocate(self)) {
        sampler_free(self);
        return NULL;
    }
    for (int i = 0; self->columns && i < plan->x.dots * SAMPLES_PER_DOT; i++)
        self->columns[i] = pixels_under(&plan->x, SAMPLES_PER_DOT, i, sheet->x.pixels);
    return self;
}

void sampler_free(sampler *self)
{
    if (!self)
        return;
    if (!self->plan.dot_for_dot) {
        free(self->held.darkest);
        free(self->held.lightest);
    }
    free(self->mean_block);
    free(self->fine_block);
    bitmap_free(&self->held.darker);
    free(self->sums);
    free(self->averaged);
    free(self->columns);
    free(self->band);
    free(self);
}

static const uint8_t *page_row(sampler *self, int y)
{
    for (; self->rows_read <= y; self->rows_read++)
        if (!(self->pixels = self->sheet->next_row(self->sheet->source, ROW_INK)))
            return NULL;
    return self->pixels;
}

static const uint8_t *average_rows(sampler *self, pixel_span rows)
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

static void shift_row(const sampler *self, const uint8_t *pixels, uint8_t *row, int length)
{
    int origin = (int)self->plan.x.origin;
    int first = greater(0, -origin);
    int end = lesser(length, self->sheet->x.pixels - origin);
    if (first < end)
        memcpy(row + first, pixels + first + origin, (size_t)(end - first));
}

static void scale_row(const sampler *self, const uint8_t *pixels, uint8_t *row, int length)
{
    for (int i = 0; i < length; i++) {
        pixel_span span = self->columns[i];
        int sum = 0;
        for (int x = span.first; x < span.first + span.count; x++)
            sum += pixels[x];
        row[i] = (uint8_t)(span.count > 1 ? sum / span.count : sum);
    }
}

static bool read_samples(sampler *self, int sample_row, uint8_t *row)
{
    const layout *plan = &self->plan;
    int per_dot = samples_per_dot(self);
    int length = plan->x.dots * per_dot;
    pixel_span rows = pixels_under(&plan->y, per_dot, sample_row, self->sheet->y.pixels);
    if (!rows.count) {
        memset(row, 0, (size_t)length);
        return true;
    }

    const uint8_t *pixels = average_rows(self, rows);
    if (!pixels)
        return false;
    if (plan->x.step == per_dot && plan->x.origin == floor(plan->x.origin))
        shift_row(self, pixels, row, length);
    else
        scale_row(self, pixels, row, length);
    return true;
}

static bool group_is_white(const uint8_t *group, size_t stride)
{
    uint64_t any = 0;
    for (size_t y = 0; y < SAMPLES_PER_DOT; y++)
        for (size_t x = 0; x < GROUP_SAMPLES; x += sizeof any)
            any |= eight_bytes(group + y * stride + x);
    return !any;
}

/* Each byte's top bit is spread over the byte, cut down to the dot's own bit, and folded in. */
static uint8_t threshold_eight(const uint8_t *ink)
{
    static const uint8_t places[8] = {0x80, 0x40, 0x20, 0x10, 0x08, 0x04, 0x02, 0x01};
    uint64_t tops = eight_bytes(ink) & 0x8080808080808080U;
    uint64_t bits = (tops | (tops - (tops >> 7U))) & eight_bytes(places);
    bits |= bits >> 32U;
    bits |= bits >> 16U;
    return (uint8_t)(bits | bits >> 8U);
}

static void threshold_group(const sampler *self, size_t group)
{
    for (int y = 0; y < SAMPLES_PER_DOT; y++) {
        const uint8_t *ink = self->band + (size_t)y * self->band_stride + group * GROUP_SAMPLES;
        uint8_t *bits = bitmap_row(&self->held.fine, self->held.height * SAMPLES_PER_DOT + y);
        for (size_t i = 0; i < GROUP_SAMPLES / 8; i++)
            bits[group * GROUP_SAMPLES / 8 + i] = threshold_eight(ink + 8 * i);
    }
}

static size_t group_offset(const samples *held, size_t group)
{
    return (size_t)held->height * held->stride + group * GROUP_DOTS;
}

/* Returns whether every sample was pure black or white. */
static bool average_group(sampler *self, size_t group)
{
    uint16_t sums[GROUP_SAMPLES] = {0};
    uint8_t impure = 0;
    for (size_t y = 0; y < SAMPLES_PER_DOT; y++) {
        const uint8_t *ink = self->band + y * self->band_stride + group * GROUP_SAMPLES;
        for (size_t x = 0; x < GROUP_SAMPLES; x++) {
            sums[x] = (uint16_t)(sums[x] + ink[x]);
            impure |= (uint8_t)(ink[x] + 1) & 0xFEU;
        }
    }

    uint8_t *mean = self->held.mean + group_offset(&self->held, group);
    uint8_t partial = 0;
    for (size_t dot = 0; dot < GROUP_DOTS; dot++) {
        unsigned total = 0;
        for (size_t x = 0; x < SAMPLES_PER_DOT; x++)
            total += sums[dot * SAMPLES_PER_DOT + x];
        mean[dot] = (uint8_t)(total / (SAMPLES_PER_DOT * SAMPLES_PER_DOT));
        partial |= (uint8_t)(mean[dot] + 1) & 0xFEU;
    }
    self->held.has_detail |= partial && !impure;
    return !impure;
}

static void mark_darker(sampler *self, size_t group, const uint8_t *middles)
{
    for (int y = 0; y < SAMPLES_PER_DOT; y++) {
        const uint8_t *ink = self->band + (size_t)y * self->band_stride + group * GROUP_SAMPLES;
        uint8_t darker[GROUP_SAMPLES];
        for (size_t x = 0; x < GROUP_SAMPLES; x++)
            darker[x] = ink[x] > middles[x] ? 255 : 0;
        uint8_t *bits = bitmap_row(&self->held.darker, self->held.height * SAMPLES_PER_DOT + y);
        for (size_t i = 0; i < GROUP_SAMPLES / 8; i++)
            bits[group * GROUP_SAMPLES / 8 + i] = threshold_eight(darker + 8 * i);
    }
}

static void find_extremes(sampler *self, size_t group)
{
    uint8_t most[GROUP_SAMPLES] = {0};
    uint8_t least[GROUP_SAMPLES];
    memset(least, 255, sizeof least);
    for (size_t y = 0; y < SAMPLES_PER_DOT; y++) {
        const uint8_t *ink = self->band + y * self->band_stride + group * GROUP_SAMPLES;
        for (size_t x = 0; x < GROUP_SAMPLES; x++) {
            most[x] = ink[x] > most[x] ? ink[x] : most[x];
            least[x] = ink[x] < least[x] ? ink[x] : least[x];
        }
    }

    samples *held = &self->held;
    size_t at = group_offset(held, group);
    uint8_t middles[GROUP_SAMPLES];
    bool is_needed = false;
    for (size_t dot = 0; dot < GROUP_DOTS; dot++) {
        int darkest = 0;
        int lightest = 255;
        for (size_t x = dot * SAMPLES_PER_DOT; x < (dot + 1) * SAMPLES_PER_DOT; x++) {
            darkest = greater(darkest, most[x]);
            lightest = lesser(lightest, least[x]);
        }
        held->darkest[at + dot] = (uint8_t)darkest;
        held->lightest[at + dot] = (uint8_t)lightest;
        held->has_detail |= darkest != lightest;
        is_needed |= has_low_contrast((uint8_t)darkest, (uint8_t)lightest);
        memset(middles + dot * SAMPLES_PER_DOT, (darkest + lightest) / 2, SAMPLES_PER_DOT);
    }
    if (is_needed)
        mark_darker(self, group, middles);
}

/* Most labels have no grey and never need the extremes. Up to the first, the means imply them. */
static void start_extremes(samples *held, size_t end)
{
    for (size_t at = 0; at < end; at++) {
        held->darkest[at] = held->mean[at] ? 255 : 0;
        held->lightest[at] = held->mean[at] == 255 ? 255 : 0;
    }
    held->has_extremes = true;
}

static void reduce_group(sampler *self, size_t group)
{
    if (!average_group(self, group) && !self->held.has_extremes)
        start_extremes(&self->held, group_offset(&self->held, group));
    if (self->held.has_extremes)
        find_extremes(self, group);
}

/* A bilevel page with a pixel for each sample is the fine bitmap already. */
static bool is_fine_bitmap(const sampler *self)
{
    const layout *plan = &self->plan;
    const page *sheet = self->sheet;
    return sheet->bilevel && plan->x.step == SAMPLES_PER_DOT && plan->y.step == SAMPLES_PER_DOT &&
           plan->x.origin == 0 && plan->y.origin == 0 && sheet->x.pixels == self->held.fine.width &&
           sheet->y.pixels == plan->y.dots * SAMPLES_PER_DOT;
}

/* A group's samples in one row, the first in the top bit of the forty. */
static uint64_t group_bits(const uint8_t *row, size_t group)
{
    const uint8_t *at = row + group * GROUP_SAMPLES / 8;
    return (uint64_t)at[0] << 32U | (uint64_t)at[1] << 24U | (uint64_t)at[2] << 16U |
           (uint64_t)at[3] << 8U | at[4];
}

/* Each dot's black samples are counted where its five bits lie, as 25 needs no more room. */
static void count_group(samples *held, const uint8_t *rows, size_t group)
{
    const uint64_t lowest_bits = 0x0842108421;
    uint64_t counts = 0;
    for (size_t y = 0; y < SAMPLES_PER_DOT; y++) {
        uint64_t bits = group_bits(rows + y * held->fine.stride, group);
        for (unsigned x = 0; bits && x < SAMPLES_PER_DOT; x++)
            counts += bits >> x & lowest_bits;
    }
    uint8_t *mean = held->mean + group_offset(held, group);
    for (unsigned dot = GROUP_DOTS; counts; counts >>= SAMPLES_PER_DOT) {
        unsigned black = counts & 31U;
        mean[--dot] = (uint8_t)(black * 255 / (SAMPLES_PER_DOT * SAMPLES_PER_DOT));
        held->has_detail |= black % (SAMPLES_PER_DOT * SAMPLES_PER_DOT) != 0;
    }
}

static bool read_fine_rows(sampler *self)
{
    samples *held = &self->held;
    size_t length = ((size_t)held->fine.width + 7) / 8;
    uint8_t *rows = bitmap_row(&held->fine, held->height * SAMPLES_PER_DOT);
    bool has_ink = false;
    for (size_t y = 0; y < SAMPLES_PER_DOT; y++) {
        const uint8_t *bits = self->sheet->next_row(self->sheet->source, ROW_BITS);
        if (!bits)
            return false;
        if (!bits[0] && memcmp(bits, bits + 1, length - 1) == 0)
            continue;
        uint8_t *row = memcpy(rows + y * held->fine.stride, bits, length);
        row[length - 1] &= (uint8_t)(0xFFU << (length * 8 - (size_t)held->fine.width));
        has_ink = true;
    }
    for (size_t group = 0; has_ink && group < held->stride / GROUP_DOTS; group++)
        count_group(held, rows, group);
    return true;
}

static bool read_dot_row(sampler *self)
{
    samples *held = &self->held;
    if (is_fine_bitmap(self))
        return read_fine_rows(self);
    if (self->plan.dot_for_dot)
        return read_samples(self, self->next_dot_row,
                            held->mean + (size_t)held->height * held->stride);

    for (int y = 0; y < SAMPLES_PER_DOT; y++)
        if (!read_samples(self, self->next_dot_row * SAMPLES_PER_DOT + y,
                          self->band + (size_t)y * self->band_stride))
            return false;
    for (size_t group = 0; group < held->stride / GROUP_DOTS; group++)
        if (!group_is_white(self->band + group * GROUP_SAMPLES, self->band_stride)) {
            threshold_group(self, group);
            reduce_group(self, group);
        }
    return true;
}

const samples *sampler_fill(sampler *self)
{
    samples *held = &self->held;
    for (; held->height < self->capacity && self->next_dot_row < self->plan.y.dots;
         held->height++, self->next_dot_row++)
        if (!read_dot_row(self))
            return NULL;
    held->fine.height = held->height * SAMPLES_PER_DOT;
    return held;
}

/* White groups are never written, so the rows that come free must be cleared. */
static void drop_from(uint8_t *plane, size_t row_size, int rows, int of)
{
    size_t dropped = row_size * (size_t)rows;
    size_t kept = row_size * (size_t)(of - rows);
    memmove(plane, plane + dropped, kept);
    memset(plane + kept, 0, dropped);
}

void sampler_drop(sampler *self, int rows)
{
    samples *held = &self->held;
    drop_from(held->mean, held->stride, rows, held->height);
    if (!self->plan.dot_for_dot && held->has_extremes) {
        drop_from(held->darkest, held->stride, rows, held->height);
        drop_from(held->lightest, held->stride, rows, held->height);
        drop_from(held->darker.bits, held->darker.stride * SAMPLES_PER_DOT, rows, held->height);
    }
    if (!self->plan.dot_for_dot)
        drop_from(held->fine.bits, held->fine.stride * SAMPLES_PER_DOT, rows, held->height);
    held->height -= rows;
}
