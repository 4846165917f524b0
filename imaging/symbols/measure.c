/*
 * A wrong width would change the data. So the widths must add up, character by character, as those
 * of a known symbology do. That also tells a barcode from a ruler or a logo made of bars.
 */
#include "imaging/symbols/measure.h"

#include <math.h>
#include <string.h>

/* So many stripes in a row have so many modules between them, or up to `more` over. */
typedef struct {
    int stripes, modules, more;
    bool halved; /* the bars have half of them */
} group;

typedef enum {
    WHOLE_MODULES,
    RETAIL,    /* the same, and an add-on may follow */
    TWO_WIDTHS /* a wide stripe counts as 2 modules, whatever it measures */
} family;

typedef struct {
    const char *start; /* the modules of each stripe; or several such patterns, parted by | */
    group cycle[8];    /* what follows, over and over */
    const char *stop;
    int fewest, most; /* stripes */
    family family;
    quiet_zone quiet;
} symbology;

/* clang-format off */
#define OF(stripes, modules) {stripes, modules, 0, false}
#define UP_TO(stripes, fewest, most) {stripes, fewest, (most) - (fewest), false}
#define DIGIT OF(4, 7)
#define GAP OF(1, 0) /* between the characters of Code 39 and Codabar, and of any width */
#define CODABAR_ENDS "1122121|1212112|1112122|1112221"
#define ANY MOST_STRIPES

static const symbology symbologies[] = {
    /* Code 128, Code 93 */
    {"211412|211214|211232", {OF(6, 11)}, "2331112", 25, ANY, WHOLE_MODULES, {10, 9, 6}},
    {"111141", {OF(6, 9)}, "1111411", 25, ANY, WHOLE_MODULES, {10, 9, 6}},
    /* EAN-13 and UPC-A, EAN-8, UPC-E */
    {"111", {DIGIT, DIGIT, DIGIT, DIGIT, DIGIT, DIGIT, OF(5, 5)}, "111", 59, 59, RETAIL, {9, 7, 6}},
    {"111", {DIGIT, DIGIT, DIGIT, DIGIT, OF(5, 5)}, "111", 43, 43, RETAIL, {9, 7, 6}},
    {"111", {DIGIT}, "111111", 33, 33, RETAIL, {9, 7, 6}},
    /* GS1 DataBar: Omnidirectional, Limited, and Expanded with either ending */
    {"1", {OF(8, 16), OF(5, 15), OF(8, 15), OF(8, 15), OF(5, 15), OF(8, 16)}, "11", 45, 45,
     WHOLE_MODULES, {5, 3, 1}},
    {"1", {OF(14, 26), OF(14, 18), OF(14, 26)}, "11", 45, 45, WHOLE_MODULES, {6, 5, 5}},
    {"1", {OF(8, 17), OF(5, 15), OF(8, 17)}, "11", 45, 235, WHOLE_MODULES, {5, 3, 1}},
    {"1", {OF(8, 17), OF(5, 15), OF(8, 17)}, "1", 45, 235, WHOLE_MODULES, {5, 3, 1}},
    /* Code 39, Interleaved 2 of 5, Codabar, Code 11 */
    {"121121211", {GAP, OF(9, 12)}, "121121211", 29, ANY, TWO_WIDTHS, {10, 8, 7}},
    {"1111", {{10, 14, .halved = true}}, "211", 27, ANY, TWO_WIDTHS, {11, 10, 7}},
    {CODABAR_ENDS, {GAP, UP_TO(7, 9, 10)}, CODABAR_ENDS, 31, ANY, TWO_WIDTHS, {10, 9, 6}},
    {"112211", {UP_TO(5, 6, 7), OF(1, 1)}, "11221", 23, ANY, TWO_WIDTHS, {10, 9, 6}},
    /* MSI, Plessey, Telepen */
    {"21", {OF(2, 3)}, "121", 29, ANY, TWO_WIDTHS, {10, 9, 6}},
    {"21211221", {OF(2, 3)}, "221211212", 33, ANY, TWO_WIDTHS, {10, 9, 6}},
    {"111111111122", {UP_TO(2, 2, 4)}, "22111111111", 31, ANY, TWO_WIDTHS, {10, 9, 6}},
};

static const symbology add_on = {"112", {DIGIT, OF(2, 2)}, "", 13, 31, WHOLE_MODULES, {0, 0, 0}};
/* clang-format on */

/* The bars as read from the start pattern. */
typedef struct {
    const symbology *kind;
    int count;
    int edges[MOST_STRIPES + 1];
    int groups;
    group layout[MOST_STRIPES];
    double modules[MOST_STRIPES];
    double module;
} bars;

static int width_of(const bars *b, int i)
{
    return b->edges[i + 1] - b->edges[i];
}

static int pattern_length(const char *pattern)
{
    return (int)strcspn(pattern, "|");
}

/* The patterns of a choice all add up alike, and has_pattern() tells them apart. */
static void add_pattern(bars *b, const char *pattern)
{
    group all = OF(0, 0);
    for (; *pattern && *pattern != '|'; pattern++) {
        b->layout[b->groups++] = (group)OF(1, *pattern - '0');
        all = (group)OF(all.stripes + 1, all.modules + *pattern - '0');
    }
    if (*pattern) {
        b->groups -= all.stripes;
        b->layout[b->groups++] = all;
    }
}

static bool has_pattern(const double *modules, const char *pattern)
{
    for (int length = pattern_length(pattern);; pattern += length + 1) {
        int i = 0;
        while (i < length && modules[i] == pattern[i] - '0')
            i++;
        if (i == length || !pattern[length])
            return i == length;
    }
}

/* Lists the groups that so many stripes would form. False if they cannot. */
static bool lay_out(bars *b)
{
    const symbology *kind = b->kind;
    if (b->count < kind->fewest || b->count > kind->most)
        return false;
    b->groups = 0;
    add_pattern(b, kind->start);
    int left = b->count - pattern_length(kind->start) - pattern_length(kind->stop);
    for (const group *g = kind->cycle; left > 0; g = g[1].stripes ? g + 1 : kind->cycle) {
        b->layout[b->groups++] = *g;
        left -= g->stripes;
    }
    add_pattern(b, kind->stop);
    return left == 0;
}

static bool adds_up(const bars *b)
{
    const double *modules = b->modules;
    for (const group *g = b->layout; g < b->layout + b->groups; g++) {
        double sum = 0;
        double of_bars = 0;
        for (int i = 0; i < g->stripes; i++, modules++) {
            if (*modules < 1)
                return false;
            sum += *modules;
            of_bars += i % 2 ? 0 : *modules;
        }
        if (g->modules &&
            (sum < g->modules || sum > g->modules + g->more || (g->halved && 2 * of_bars != sum)))
            return false;
    }
    return has_pattern(b->modules, b->kind->start) &&
           has_pattern(modules - pattern_length(b->kind->stop), b->kind->stop);
}

/* ---- Whole modules ---- */

/* By least squares: an edge lies at origin + pitch * the modules before it. */
typedef struct {
    double n, sum_x, sum_xx, sum_y, sum_xy;
} line_fit;

static void fit_add(line_fit *f, double x, double y)
{
    *f = (line_fit){f->n + 1, f->sum_x + x, f->sum_xx + x * x, f->sum_y + y, f->sum_xy + x * y};
}

static double fit_pitch(const line_fit *f)
{
    return (f->n * f->sum_xy - f->sum_x * f->sum_y) / (f->n * f->sum_xx - f->sum_x * f->sum_x);
}

static double fit_modules_before(const line_fit *f, double edge)
{
    return (edge - f->sum_y / f->n) / fit_pitch(f) + f->sum_x / f->n;
}

/* Through the ends of the groups, whose places the symbology gives. */
static line_fit fit_groups(const bars *b)
{
    line_fit fit = {0};
    fit_add(&fit, 0, b->edges[0]);
    for (int g = 0, edge = 0, modules = 0; g < b->groups; g++) {
        edge += b->layout[g].stripes;
        modules += b->layout[g].modules;
        fit_add(&fit, modules, b->edges[edge]);
    }
    return fit;
}

/* In a coarse picture a width may be most of a module out, but no edge strays by half of one. */
static bool round_edges(bars *b, line_fit rough)
{
    line_fit exact = {0};
    for (int i = 0; i <= b->count; i++)
        fit_add(&exact, round(fit_modules_before(&rough, b->edges[i])), b->edges[i]);
    double before = 0;
    for (int i = 0; i <= b->count; i++) {
        double place = fit_modules_before(&exact, b->edges[i]);
        if (!(fabs(place - round(place)) <= 0.46))
            return false;
        if (i)
            b->modules[i - 1] = round(place) - before;
        before = round(place);
    }
    return adds_up(b);
}

/* By how much ink makes a bar wider than its modules, and a space narrower. */
static double spread_of(const bars *b)
{
    int least[2] = {width_of(b, 0), width_of(b, 1)};
    for (int i = 0; i < b->count; i++)
        least[i % 2] = lesser(least[i % 2], width_of(b, i));
    double sums[2] = {0};
    int counts[2] = {0};
    for (int i = 0; i < b->count; i++)
        if (width_of(b, i) <= least[i % 2] + b->module / 2) {
            sums[i % 2] += width_of(b, i);
            counts[i % 2]++;
        }
    return (sums[0] / counts[0] - sums[1] / counts[1]) / 2;
}

/* A font's characters drift off any common grid, so each one's last space takes up the slack. */
static bool round_widths(bars *b)
{
    double spread = spread_of(b);
    int i = 0;
    for (const group *g = b->layout; g < b->layout + b->groups; g++)
        for (int left = g->modules, end = i + g->stripes; i < end; left -= (int)b->modules[i++]) {
            double measured = (width_of(b, i) + (i % 2 ? spread : -spread)) / b->module;
            bool is_slack = i + 1 == end && g->stripes > 1;
            b->modules[i] = is_slack ? left : round(measured);
            if (fabs(measured - b->modules[i]) > (is_slack || g->stripes == 1 ? 0.6 : 0.4))
                return false;
        }
    return adds_up(b);
}

static bool has_whole_modules(bars *b)
{
    line_fit fit = fit_groups(b);
    b->module = fit_pitch(&fit);
    return round_edges(b, fit) || round_widths(b);
}

/* ---- Two widths ---- */

typedef struct {
    int least, most, sum, count;
} tally;

static void tally_add(tally *t, int width)
{
    *t = (tally){t->count ? lesser(t->least, width) : width, greater(t->most, width),
                 t->sum + width, t->count + 1};
}

static double mean_of(tally t)
{
    return t.sum / (double)t.count;
}

typedef struct {
    tally narrow[2], wide[2]; /* of the bars, then of the spaces */
    tally gaps;
} widths;

/* Leaves 1 or 2 as each stripe's modules, and 1.5 for a gap. */
static widths sort_widths(bars *b)
{
    tally all[2] = {0};
    widths w = {0};
    for (int g = 0, i = 0; g < b->groups; g++)
        for (int end = i + b->layout[g].stripes; i < end; i++) {
            b->modules[i] = b->layout[g].modules ? 1 : 1.5;
            tally_add(b->layout[g].modules ? &all[i % 2] : &w.gaps, width_of(b, i));
        }
    for (int i = 0; i < b->count; i++)
        if (b->modules[i] == 1) {
            bool is_wide = 2 * width_of(b, i) > all[i % 2].least + all[i % 2].most;
            b->modules[i] += is_wide;
            tally_add(is_wide ? &w.wide[i % 2] : &w.narrow[i % 2], width_of(b, i));
        }
    return w;
}

/* No two of a kind differ by more than the kinds do, give or take a sample at each edge. */
static bool are_distinct(tally narrow, tally wide)
{
    int scatter = greater(narrow.most - narrow.least, wide.most - wide.least);
    return wide.count && 2 * mean_of(wide) >= 3 * mean_of(narrow) &&
           scatter <= fmin(wide.least - narrow.most, 0.7 * mean_of(narrow)) + 2;
}

static bool has_two_widths(bars *b)
{
    widths w = sort_widths(b);
    if (!are_distinct(w.narrow[0], w.wide[0]) || !are_distinct(w.narrow[1], w.wide[1]) ||
        !adds_up(b))
        return false;
    b->module = (mean_of(w.narrow[0]) + mean_of(w.narrow[1])) / 2;
    double ratio = (mean_of(w.wide[0]) + mean_of(w.wide[1])) / 2 / b->module;
    double gap = w.gaps.count ? 1 + (mean_of(w.gaps) - mean_of(w.narrow[1])) / b->module : 1;

    /* In tenths, so that a ratio of 2.5 rounds the same way whatever the noise. */
    double wide = fmax(2, fmin(3, round(ratio * 10 + 0.2) / 10));
    for (int i = 0; i < b->count; i++)
        if (b->modules[i] > 1)
            b->modules[i] = b->modules[i] == 2 ? wide : gap > 1.33 ? gap : 1;
    return ratio >= 1.7 && ratio <= 4 && w.gaps.most - w.gaps.least <= 1.5 * b->module;
}

/* ---- Either, in either direction ---- */

/* A ruler or a hatching repeats from end to end. A barcode's start and stop never fit in. */
static bool repeats(const bars *b)
{
    for (int period = 2; 3 * period <= b->count; period += 2) {
        int i = period;
        while (i < b->count && b->modules[i] == b->modules[i - period])
            i++;
        if (i == b->count)
            return true;
    }
    return false;
}

static measurement measure(const symbology *kind, const int *edges, int count, stripe *stripes)
{
    bars b;
    b.kind = kind;
    b.count = count;
    if (!lay_out(&b))
        return (measurement){0};
    for (int backwards = 0; backwards < 2; backwards++) {
        for (int i = 0; i <= count; i++)
            b.edges[i] = backwards ? -edges[count - i] : edges[i];
        if (!(kind->family == TWO_WIDTHS ? has_two_widths(&b) : has_whole_modules(&b)) ||
            repeats(&b) || b.module < SMALLEST_MODULE || b.module > LARGEST_MODULE)
            continue;
        for (int i = 0; i < count; i++)
            stripes[i] = (stripe){edges[i], b.modules[backwards ? count - 1 - i : i]};
        stripes[count] = (stripe){edges[count], 0};
        return (measurement){b.module, kind->quiet, kind->family == RETAIL};
    }
    return (measurement){0};
}

measurement measure_bars(const int *edges, int count, stripe *stripes)
{
    measurement found = {0};
    for (size_t i = 0; found.module == 0 && i < sizeof symbologies / sizeof *symbologies; i++)
        found = measure(&symbologies[i], edges, count, stripes);
    return found;
}

measurement measure_add_on(const int *edges, int count, stripe *stripes)
{
    return measure(&add_on, edges, count, stripes);
}
