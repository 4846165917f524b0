/*
 * Says how many modules each bar and space has. A wrong answer would change the data, so every
 * width must lie well clear of the halfway point between two answers, or there is no answer.
 */
#include "imaging/symbols/symbol.h"

#include <math.h>

/* In modules: the most that one width may be out, the widths on average, and one edge's place. */
static const double WIDTH_ERROR = 0.33, RMS_ERROR = 0.16, PLACE_ERROR = 0.4;
static const double MOST_SPREAD = 0.3;
enum { WIDEST_STRIPE = 12 };

typedef struct {
    const int *edges;
    int count; /* odd: a bar comes first and last */
    stripe *stripes;
    double module;
    double spread; /* by which a bar is wider than its modules, and a space narrower */
} bars;

static double width_of(const bars *b, int i)
{
    return b->edges[i + 1] - b->edges[i];
}

static double modules_of(const bars *b, int i)
{
    return (width_of(b, i) + (i % 2 ? b->spread : -b->spread)) / b->module;
}

/* The mean width of the narrow bars (from 0) or the narrow spaces (from 1). */
static double narrow_width(const bars *b, int first)
{
    double least = INFINITY;
    for (int i = first; i < b->count; i += 2)
        least = fmin(least, width_of(b, i));
    double sum = 0;
    int narrow = 0;
    for (int i = first; i < b->count; i += 2)
        if (width_of(b, i) <= 1.55 * least + 0.5) {
            sum += width_of(b, i);
            narrow++;
        }
    return narrow ? sum / narrow : least;
}

/* Code 39 and Codabar put a gap of any width after each character of `period` - 1 stripes. */
static bool is_gap(int i, int period)
{
    return period && i % period == period - 1;
}

/* Gives the gaps, or else the wide stripes, their mean width. 0 if they are not all alike. */
static double share_width(const bars *b, int period, bool gaps)
{
    double sum = 0;
    double least = INFINITY;
    double most = 0;
    int members = 0;
    for (int i = 0; i < b->count; i++)
        if (gaps ? is_gap(i, period) : !is_gap(i, period) && modules_of(b, i) > 1 + WIDTH_ERROR) {
            sum += modules_of(b, i);
            least = fmin(least, modules_of(b, i));
            most = fmax(most, modules_of(b, i));
            members++;
        }
    return members && most - least <= 2 * WIDTH_ERROR ? sum / members : 0;
}

static bool fits_two_widths(const bars *b, int period)
{
    if (period && (b->count + 1) % period)
        return false;
    double wide = share_width(b, period, false);
    double gap = period ? share_width(b, period, true) : 1;
    if (wide < 1.85 || wide > 3.3 || gap < 1 - WIDTH_ERROR)
        return false;

    for (int i = 0; i < b->count; i++) {
        double modules = modules_of(b, i);
        if (modules < 1 - WIDTH_ERROR)
            return false;
        if (is_gap(i, period))
            b->stripes[i].modules = gap > 1 + WIDTH_ERROR ? gap : 1;
        else
            /* In tenths, so that a ratio of 2.5 rounds the same way whatever the noise. */
            b->stripes[i].modules =
                modules > 1 + WIDTH_ERROR ? fmax(2, fmin(3, round(wide * 10 + 0.2) / 10)) : 1;
    }
    return true;
}

/* Rounds each width to whole modules, and takes a better module and spread from the result. */
static void refine(bars *b)
{
    double total = 0;
    for (int i = 0; i < b->count; i++)
        total += b->stripes[i].modules = fmax(1, round(modules_of(b, i)));
    b->module = (b->edges[b->count] - b->edges[0] - b->spread) / total;

    double excess = 0;
    for (int i = 0; i < b->count; i++)
        excess += (width_of(b, i) - b->stripes[i].modules * b->module) * (i % 2 ? -1 : 1);
    b->spread = excess / b->count;
}

static bool fits_whole_modules(bars guess)
{
    bars *b = &guess;
    refine(b);
    refine(b);
    double squares = 0;
    double drift = 0;
    double least_drift = 0;
    double most_drift = 0;
    for (int i = 0; i < b->count; i++) {
        double error = modules_of(b, i) - b->stripes[i].modules;
        if (!(fabs(error) <= WIDTH_ERROR) || b->stripes[i].modules > WIDEST_STRIPE)
            return false;
        squares += error * error;
        drift += error;
        least_drift = fmin(least_drift, drift);
        most_drift = fmax(most_drift, drift);
    }
    return sqrt(squares / b->count) <= RMS_ERROR && most_drift - least_drift <= 2 * PLACE_ERROR;
}

/* Both the bars and the spaces of a barcode come in several widths. */
static bool is_varied(const bars *b, int first)
{
    int narrow = 0;
    int wide = 0;
    for (int i = first; i < b->count; i += 2) {
        narrow += b->stripes[i].modules == 1;
        wide += b->stripes[i].modules > 1;
    }
    return narrow >= 2 && wide >= 2;
}

/* A ruler or a hatching repeats from end to end. A barcode's start and stop never fit in. */
static bool repeats(const bars *b)
{
    for (int period = 2; 2 * period <= b->count + 1; period += 2) {
        int i = period;
        while (i < b->count && b->stripes[i].modules == b->stripes[i - period].modules)
            i++;
        if (i == b->count)
            return true;
    }
    return false;
}

double measure_bars(const int *edges, int count, stripe *stripes)
{
    bars b = {.edges = edges, .count = count, .stripes = stripes};
    double bar = narrow_width(&b, 0);
    double space = narrow_width(&b, 1);
    b.module = (bar + space) / 2;
    b.spread = (bar - space) / 2;
    if (b.module < SMALLEST_MODULE || b.module > LARGEST_MODULE ||
        fabs(b.spread) > MOST_SPREAD * b.module)
        return 0;

    bool fits = fits_two_widths(&b, 10) || fits_two_widths(&b, 8) || fits_two_widths(&b, 0) ||
                fits_whole_modules(b);
    if (!fits || !is_varied(&b, 0) || !is_varied(&b, 1) || repeats(&b))
        return 0;

    double modules = 0;
    for (int i = 0; i <= count; i++) {
        stripes[i].start = edges[i];
        modules += i < count ? stripes[i].modules : 0;
    }
    return (edges[count] - edges[0] - b.spread) / modules;
}
