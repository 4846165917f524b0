#include "imaging/sample.h"

#include "imaging/dots.h"
#include "imaging/plane.h"
#include "imaging/rect.h"
#include "imaging/resample.h"

#include <stdlib.h>
#include <string.h>

/* Eight dots are a whole number of words of samples, and of bytes of the fine bitmap. */
enum { GROUP_DOTS = 8, GROUP_SAMPLES = GROUP_DOTS * SAMPLES_PER_DOT };

struct sampler {
    const page *sheet;
    layout plan;
    samples held;
    uint8_t *extremes;
    int capacity;
    int next_dot_row;

    resampler *rows;
    uint8_t *band; /* the samples of one row of dots */
    size_t band_stride;
};

/* Bilevel rows with a pixel for each sample are the fine bitmap already. */
static bool comes_as_fine_bits(const sampler *self)
{
    const layout *plan = &self->plan;
    const page *sheet = self->sheet;
    int top = self->next_dot_row * SAMPLES_PER_DOT;
    bool is_bilevel = sheet->bilevel || top + SAMPLES_PER_DOT <= sheet->bilevel_above ||
                      top >= sheet->y.pixels - sheet->bilevel_below;
    return is_bilevel && plan->x.step == SAMPLES_PER_DOT && plan->y.step == SAMPLES_PER_DOT &&
           plan->x.origin == 0 && plan->y.origin == 0 && sheet->x.pixels == self->held.fine.width &&
           sheet->y.pixels == plan->y.dots * SAMPLES_PER_DOT;
}

static bool allocate_for_grey(sampler *self, size_t plane_size)
{
    samples *held = &self->held;
    self->extremes = calloc(2, plane_size);
    self->band = calloc(self->band_stride, SAMPLES_PER_DOT);
    if (!self->extremes || !self->band)
        return false;
    held->darkest = self->extremes;
    held->lightest = self->extremes + plane_size;
    return bitmap_init(&held->darker, held->fine.width, SAMPLES_PER_DOT * self->capacity);
}

/* The means and the fine bitmap share a block, as a label's just fit in two huge pages. */
static bool allocate(sampler *self)
{
    samples *held = &self->held;
    bool is_coarse = self->plan.dot_for_dot;
    size_t plane_size = held->stride * (size_t)self->capacity;
    size_t fine_stride = is_coarse ? 0 : bitmap_stride(held->width * SAMPLES_PER_DOT);
    self->rows = resampler_new(self->sheet, &self->plan, is_coarse ? 1 : SAMPLES_PER_DOT);
    held->darkest = held->lightest = held->mean =
        plane_new(plane_size + fine_stride * SAMPLES_PER_DOT * (size_t)self->capacity);
    if (!self->rows || !held->mean)
        return false;
    if (is_coarse)
        return true;
    held->fine = (bitmap){held->width * SAMPLES_PER_DOT, 0, fine_stride, held->mean + plane_size};
    return (self->sheet->bilevel && comes_as_fine_bits(self)) ||
           allocate_for_grey(self, plane_size);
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
    return self;
}

void sampler_free(sampler *self)
{
    if (!self)
        return;
    free(self->extremes);
    free(self->held.mean);
    bitmap_free(&self->held.darker);
    resampler_free(self->rows);
    free(self->band);
    free(self);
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
static void imply_extremes(samples *held, size_t start, size_t end)
{
    const uint8_t *mean = held->mean;
    uint8_t *darkest = held->darkest;
    uint8_t *lightest = held->lightest;
    for (size_t at = start; at < end; at++) {
        darkest[at] = mean[at] ? 255 : 0;
        lightest[at] = mean[at] == 255 ? 255 : 0;
    }
    held->has_extremes = true;
}

static void reduce_group(sampler *self, size_t group)
{
    if (!average_group(self, group) && !self->held.has_extremes)
        imply_extremes(&self->held, 0, group_offset(&self->held, group));
    if (self->held.has_extremes)
        find_extremes(self, group);
}

/* A group's samples in one row, the first in the top bit of the forty. */
static uint64_t group_bits(const uint8_t *row, size_t group)
{
    return dots_word(row + group * GROUP_SAMPLES / 8) >> (64U - GROUP_SAMPLES);
}

/* Each dot's black samples are counted where its five bits lie, as 25 needs no more room. */
static void count_group(samples *held, const uint8_t *rows, size_t group)
{
    const uint64_t lowest_bits = 0x0842108421;
    uint64_t counts = 0;
    for (size_t y = 0; y < SAMPLES_PER_DOT; y++) {
        uint64_t bits = group_bits(rows + y * held->fine.stride, group);
        for (unsigned x = 0; x < SAMPLES_PER_DOT; x++)
            counts += bits >> x & lowest_bits;
    }
    uint8_t *mean = held->mean + group_offset(held, group);
    unsigned partial = 0;
    for (unsigned dot = GROUP_DOTS; dot--; counts >>= SAMPLES_PER_DOT) {
        unsigned tone = (unsigned)(counts & 31U) * 255 / (SAMPLES_PER_DOT * SAMPLES_PER_DOT);
        mean[dot] = (uint8_t)tone;
        partial |= (tone + 1) & 0xFEU;
    }
    held->has_detail |= partial != 0;
}

/* A word holds a group's samples, and some of the next group's. */
static bool may_have_ink(const uint8_t *group, size_t stride)
{
    uint64_t any = 0;
    for (size_t y = 0; y < SAMPLES_PER_DOT; y++)
        any |= eight_bytes(group + y * stride);
    return any;
}

/* Down a bar or the side of a frame nothing changes, and the means above can be copied. */
static void count_row(samples *held, const uint8_t *rows)
{
    size_t size = SAMPLES_PER_DOT * held->fine.stride;
    uint8_t *mean = held->mean + group_offset(held, 0);
    if (held->height && !held->has_extremes && memcmp(rows, rows - size, size) == 0) {
        memcpy(mean, mean - held->stride, held->stride);
        return;
    }
    for (size_t group = 0; group < held->stride / GROUP_DOTS; group++)
        if (may_have_ink(rows + group * GROUP_SAMPLES / 8, held->fine.stride))
            count_group(held, rows, group);
}

static bool read_fine_rows(sampler *self)
{
    samples *held = &self->held;
    size_t length = ((size_t)held->fine.width + 7) / 8;
    uint8_t *rows = bitmap_row(&held->fine, held->height * SAMPLES_PER_DOT);
    bool has_ink = false;
    for (size_t y = 0; y < SAMPLES_PER_DOT; y++) {
        const uint8_t *bits = resampler_take_bits(self->rows);
        if (!bits)
            return false;
        if (!bits[0] && memcmp(bits, bits + 1, length - 1) == 0)
            continue;
        uint8_t *row = memcpy(rows + y * held->fine.stride, bits, length);
        row[length - 1] &= (uint8_t)(0xFFU << (length * 8 - (size_t)held->fine.width));
        has_ink = true;
    }
    if (has_ink)
        count_row(held, rows);
    if (has_ink && held->has_extremes)
        imply_extremes(held, group_offset(held, 0), group_offset(held, 0) + held->stride);
    return true;
}

static bool read_dot_row(sampler *self)
{
    samples *held = &self->held;
    if (comes_as_fine_bits(self))
        return read_fine_rows(self);
    if (self->plan.dot_for_dot)
        return resampler_read(self->rows, self->next_dot_row,
                              held->mean + (size_t)held->height * held->stride);

    for (int y = 0; y < SAMPLES_PER_DOT; y++)
        if (!resampler_read(self->rows, self->next_dot_row * SAMPLES_PER_DOT + y,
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
