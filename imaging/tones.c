#include "imaging/tones.h"

#include "imaging/rect.h"

#include <stdlib.h>

/* While a plane is being made: dots in the patch under study, and dots known to be in no area. */
enum { IN_PATCH = 2, NOT_AREA = 3 };

/* Below this, a mark that is not evenly inked is more likely JPEG noise than a stroke. */
enum { FAINT_INK = 64, FEWEST_FAINT_DOTS = 6 };

/* Two tones that differ by no more are one colour, in a gradient or a JPEG. */
enum { SAME_INK = 24 };

/* The insides of a larger one are broad enough to be areas in their own right. */
enum { LARGEST_LETTER_MM = 7 };

/* The longest page has 60,000 dots. */
typedef struct {
    uint16_t x, y;
} spot;

typedef struct {
    const samples *dots;
    int dots_per_mm;
    uint8_t *tone;

    spot *patch; /* the connected dots under study */
    size_t count;
    size_t paper_sides, black_sides; /* of its outline */
    int flat_ink;                    /* of the last faint stroke that had one tone throughout */
} survey;

/* What makes a dot part of a patch, and what makes its neighbour paper. */
typedef struct {
    bool (*belongs)(const survey *, size_t);
    const uint8_t *paper_plane;
} patch_rule;

static bool is_grey(uint8_t ink)
{
    return ink > PAPER_INK && ink < BLACK_INK;
}

static bool row_has_grey(const samples *dots, int y)
{
    const uint8_t *darkest = dots->darkest + (size_t)y * dots->stride;
    const uint8_t *lightest = dots->lightest + (size_t)y * dots->stride;
    uint8_t any = 0;
    for (size_t x = 0; x < dots->stride; x++)
        any |= (uint8_t)(is_grey(darkest[x]) + is_grey(lightest[x]));
    return any;
}

bool tones_has_grey(const samples *dots)
{
    for (int y = 0; dots->has_extremes && y < dots->height; y++)
        if (row_has_grey(dots, y))
            return true;
    return false;
}

/* No paper shows in such a dot, so a hairline never joins an area that it touches. */
static bool is_filled_with_grey(const samples *dots, size_t at)
{
    return dots->lightest[at] > PAPER_INK && dots->mean[at] < BLACK_INK;
}

static bool joins_area(const survey *s, size_t at)
{
    return s->tone[at] < IN_PATCH && is_filled_with_grey(s->dots, at);
}

static bool joins_stroke(const survey *s, size_t at)
{
    return (s->tone[at] == TONE_BLACK_ON_WHITE || s->tone[at] == NOT_AREA) &&
           is_grey(s->dots->darkest[at]);
}

static bool is_on_page(const samples *dots, int x, int y)
{
    return x >= 0 && x < dots->width && y >= 0 && y < dots->height;
}

static size_t offset_of(const survey *s, spot dot)
{
    return dot.y * s->dots->stride + dot.x;
}

static void visit(survey *s, const patch_rule *rule, int x, int y)
{
    if (!is_on_page(s->dots, x, y))
        return;
    spot dot = {(uint16_t)x, (uint16_t)y};
    size_t at = offset_of(s, dot);
    if (rule->belongs(s, at)) {
        s->tone[at] = IN_PATCH;
        s->patch[s->count++] = dot;
    } else if (s->tone[at] != IN_PATCH) {
        s->paper_sides += rule->paper_plane[at] <= PAPER_INK;
        s->black_sides += s->dots->darkest[at] >= BLACK_INK;
    }
}

static void gather_patch(survey *s, const patch_rule *rule, int x, int y)
{
    s->count = s->paper_sides = s->black_sides = 0;
    visit(s, rule, x, y);
    for (size_t i = 0; i < s->count; i++) {
        spot dot = s->patch[i];
        visit(s, rule, dot.x - 1, dot.y);
        visit(s, rule, dot.x + 1, dot.y);
        visit(s, rule, dot.x, dot.y - 1);
        visit(s, rule, dot.x, dot.y + 1);
    }
}

static void mark_patch(survey *s, uint8_t tone)
{
    for (size_t i = 0; i < s->count; i++)
        s->tone[offset_of(s, s->patch[i])] = tone;
}

static bool patch_covers(const survey *s, spot corner, int width, int height)
{
    size_t stride = s->dots->stride;
    size_t at = offset_of(s, corner);
    if (corner.x + width > s->dots->width || corner.y + height > s->dots->height)
        return false;
    /* The far corner comes first, because it is the likeliest to fail. */
    for (int y = height - 1; y >= 0; y--)
        for (int x = width - 1; x >= 0; x--)
            if (s->tone[at + (size_t)y * stride + (size_t)x] != IN_PATCH)
                return false;
    return true;
}

/* Whether it holds a square or a long bar that is broader than the strokes of ordinary type. */
static bool patch_is_broad(const survey *s)
{
    int square = s->dots_per_mm * 3 / 2;
    int bar_width = s->dots_per_mm * 2 / 3;
    int bar_length = s->dots_per_mm * 12;
    for (size_t i = 0; s->count >= (size_t)square * (size_t)square && i < s->count; i++)
        if (patch_covers(s, s->patch[i], square, square) ||
            patch_covers(s, s->patch[i], bar_width, bar_length) ||
            patch_covers(s, s->patch[i], bar_length, bar_width))
            return true;
    return false;
}

/* A patch that meets no paper is background, such as the inside of a black "o" on grey. */
static void judge_area(survey *s)
{
    mark_patch(s, !s->paper_sides || patch_is_broad(s) ? TONE_AREA : NOT_AREA);
}

/* Whether the paper through a dot runs on further than any stroke of a letter would. */
static bool is_plate(const survey *s, spot dot, int dx, int dy)
{
    int length = 0;
    for (int way = -1; way <= 1; way += 2)
        for (int x = dot.x, y = dot.y;
             is_on_page(s->dots, x, y) && length <= LARGEST_LETTER_MM * s->dots_per_mm &&
             s->dots->darkest[offset_of(s, (spot){(uint16_t)x, (uint16_t)y})] <= PAPER_INK;
             x += way * dx, y += way * dy)
            length++;
    return length > LARGEST_LETTER_MM * s->dots_per_mm;
}

/* Whether only white type, or more of the same colour, lies between a dot and an area of it. */
static bool leads_to_area(const survey *s, spot from, int dx, int dy, int ink)
{
    spot last_paper = from;
    for (int step = 1; step <= LARGEST_LETTER_MM * s->dots_per_mm; step++) {
        if (!is_on_page(s->dots, from.x + step * dx, from.y + step * dy))
            return false;
        spot dot = {(uint16_t)(from.x + step * dx), (uint16_t)(from.y + step * dy)};
        size_t at = offset_of(s, dot);
        if (s->tone[at] == TONE_AREA && is_filled_with_grey(s->dots, at))
            return abs(s->dots->darkest[at] - ink) <= SAME_INK && !is_plate(s, last_paper, dy, dx);
        last_paper = s->dots->darkest[at] <= PAPER_INK ? dot : last_paper;
    }
    return false;
}

/* The inside of a white letter on a band has the band on three sides at least. */
static bool is_piece_of_area(const survey *s, int ink)
{
    spot dot = s->patch[s->count / 2];
    int upright = leads_to_area(s, dot, 0, -1, ink) + leads_to_area(s, dot, 0, 1, ink);
    return upright &&
           upright + leads_to_area(s, dot, -1, 0, ink) + leads_to_area(s, dot, 1, 0, ink) >= 3;
}

static void judge_stroke(survey *s)
{
    int ink = 0;
    for (size_t i = 0; i < s->count; i++)
        ink = greater(ink, s->dots->darkest[offset_of(s, s->patch[i])]);
    size_t evenly_inked = 0;
    for (size_t i = 0; i < s->count; i++)
        evenly_inked += s->dots->darkest[offset_of(s, s->patch[i])] >= ink - 2;

    /* A full stop is as small as a speck of noise, but has the very ink of the letters before it.
     */
    bool is_small = evenly_inked < FEWEST_FAINT_DOTS && ink != s->flat_ink;
    bool is_noise = ink < FAINT_INK && (is_small || 3 * evenly_inked < s->count);
    if (!is_noise && ink < FAINT_INK && evenly_inked == s->count)
        s->flat_ink = ink;

    if (3 * s->black_sides > s->paper_sides)
        mark_patch(s, 255); /* the soft edge of something black */
    else if (is_noise || is_piece_of_area(s, ink))
        mark_patch(s, TONE_AREA);
    else
        mark_patch(s, (uint8_t)ink);
}

static void judge_patches(survey *s, const patch_rule *rule, void (*judge)(survey *))
{
    const samples *dots = s->dots;
    for (int y = 0; y < dots->height; y++) {
        int end = row_has_grey(dots, y) ? dots->width : 0;
        for (int x = 0; x < end; x++) {
            size_t at = (size_t)y * dots->stride + (size_t)x;
            if (dots->darkest[at] && s->tone[at] != TONE_AREA && rule->belongs(s, at)) {
                gather_patch(s, rule, x, y);
                judge(s);
            }
        }
    }
}

static bool is_beside_area(const survey *s, int x, int y)
{
    const samples *dots = s->dots;
    for (int row = greater(y - 1, 0); row <= lesser(y + 1, dots->height - 1); row++)
        for (int column = greater(x - 1, 0); column <= lesser(x + 1, dots->width - 1); column++) {
            size_t at = (size_t)row * dots->stride + (size_t)column;
            if (s->tone[at] == TONE_AREA && is_filled_with_grey(dots, at))
                return true;
        }
    return false;
}

/* The dots on an area's rim are part paper. Left as strokes, they would outline it. */
static void add_rims(survey *s)
{
    const samples *dots = s->dots;
    for (int y = 0; y < dots->height; y++) {
        int end = row_has_grey(dots, y) ? dots->width : 0;
        for (int x = 0; x < end; x++) {
            size_t at = (size_t)y * dots->stride + (size_t)x;
            if (s->tone[at] == TONE_BLACK_ON_WHITE && is_grey(dots->darkest[at]) &&
                is_beside_area(s, x, y))
                s->tone[at] = TONE_AREA;
        }
    }
}

uint8_t *tones_classify(const samples *dots, int dots_per_mm)
{
    size_t size = dots->stride * (size_t)dots->height;
    survey s = {.dots = dots,
                .dots_per_mm = dots_per_mm,
                .tone = calloc(size, 1),
                .patch = malloc(size * sizeof *s.patch)};
    if (!s.tone || !s.patch) {
        free(s.tone);
        free(s.patch);
        return NULL;
    }

    judge_patches(&s, &(patch_rule){joins_area, dots->lightest}, judge_area);
    add_rims(&s);
    judge_patches(&s, &(patch_rule){joins_stroke, dots->darkest}, judge_stroke);
    for (size_t at = 0; at < size; at++)
        s.tone[at] = s.tone[at] == NOT_AREA ? TONE_BLACK_ON_WHITE : s.tone[at];
    free(s.patch);
    return s.tone;
}
