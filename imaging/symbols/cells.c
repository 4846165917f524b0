#include "imaging/symbols/cells.h"

#include <math.h>
#include <stdlib.h>

/* A cell's bits while it is being read. */
enum { INKED = 1, FLAWED = 2 };

static rect all_cells(const symbol *s)
{
    return (rect){0, 0, s->x.count, s->y.count};
}

static uint8_t *cell_at(const symbol *s, int column, int row)
{
    return &s->cells[row * s->x.count + column];
}

static int count_cells(const symbol *s, rect area, unsigned with)
{
    area = rect_intersection(area, all_cells(s));
    int count = 0;
    for (int row = area.top; row < area.bottom; row++)
        for (int column = area.left; column < area.right; column++)
            count += (*cell_at(s, column, row) & with) != 0;
    return count;
}

/*
 * Whether a pale ink lies where four cells of paper meet, at this one's far corner. No blur reaches
 * there. Noise does, but it comes and goes from place to place.
 */
static bool is_stained(const symbol *s, int column, int row)
{
    if (column + 1 == s->x.count || row + 1 == s->y.count ||
        count_cells(s, (rect){column, row, column + 2, row + 2}, INKED))
        return false;
    int x = (int)s->x.stripes[column + 1].start;
    int y = (int)s->y.stripes[row + 1].start;
    int reach = (int)(s->module / 3);
    int toned = 0;
    for (int i = 0; i < 9; i++)
        toned += view_tone(&s->v, x + (i % 3 - 1) * reach, y + (i / 3 - 1) * reach) >
                 s->tones.paper + TONE_TOLERANCE;
    return toned > (s->tones.soft ? 6 : 0);
}

static void read_cells(const grid *g, symbol *s, float reach)
{
    int left = g->axes[0].first;
    int top = g->axes[1].first;
    for (int row = 0; row < s->y.count; row++)
        for (int column = 0; column < s->x.count; column++)
            *cell_at(s, column, row) =
                (grid_ink(g, left + column, top + row) ? INKED : 0) |
                (grid_odd_corners(g, left + column, top + row, reach) ? FLAWED : 0);

    for (int row = 0; s->v.detail->has_extremes && row < s->y.count; row++)
        for (int column = 0; column < s->x.count; column++)
            *cell_at(s, column, row) |= is_stained(s, column, row) ? FLAWED : 0;
}

static void square_eye(symbol *s, rect eye)
{
    for (int row = eye.top; row < eye.bottom; row++)
        for (int column = eye.left; column < eye.right; column++)
            *cell_at(s, column, row) = is_eye_ink(column - eye.left, row - eye.top) ? INKED : 0;
}

/* The flaws in and around a flawed cell. */
static int flaws_near(const symbol *s, int column, int row)
{
    if (!(*cell_at(s, column, row) & FLAWED))
        return 0;
    return count_cells(s, (rect){column - 1, row - 1, column + 2, row + 2}, FLAWED);
}

/* Grows an area over the flawed cells near it that have at least `fewest` flaws near them. */
static rect gather_flaws(const symbol *s, rect area, int fewest)
{
    enum { REACH = 4 };
    for (int before = 0; rect_area(area) > before;) {
        before = rect_area(area);
        rect near = rect_intersection(rect_grown(area, REACH, REACH), all_cells(s));
        for (int row = near.top; row < near.bottom; row++)
            for (int column = near.left; column < near.right; column++)
                if (flaws_near(s, column, row) >= fewest)
                    area = rect_union(area, (rect){column, row, column + 1, row + 1});
    }
    return area;
}

/* Where a logo usually lies. */
static rect middle_cells(const symbol *s)
{
    return rect_grown(all_cells(s), -s->x.count * 3 / 10, -s->y.count * 3 / 10);
}

static int cell_tone(const symbol *s, int column, int row)
{
    return view_tone(&s->v, stripe_middle(&s->x.stripes[column]),
                     stripe_middle(&s->y.stripes[row]));
}

/* An ink in the middle that no module further out has is a logo's, however plain its cells. */
static void flag_other_inks(symbol *s)
{
    enum { OTHER_INK = 48 };
    rect middle = middle_cells(s);
    int lightest = 255;
    int darkest = 0;
    for (int row = 0; row < s->y.count; row++)
        for (int column = 0; column < s->x.count; column++)
            if (*cell_at(s, column, row) & INKED && !rect_holds(middle, column, row)) {
                lightest = lesser(lightest, cell_tone(s, column, row));
                darkest = greater(darkest, cell_tone(s, column, row));
            }
    for (int row = middle.top; row < middle.bottom; row++)
        for (int column = middle.left; column < middle.right; column++) {
            int tone = cell_tone(s, column, row);
            if (*cell_at(s, column, row) & INKED &&
                (tone < lightest - OTHER_INK || tone > darkest + OTHER_INK))
                *cell_at(s, column, row) |= FLAWED;
        }
}

/* The flawed cell with the most flaws near it, if it has at least `fewest`. */
static rect worst_cell(const symbol *s, rect among, int fewest)
{
    rect worst = {0};
    for (int row = among.top; row < among.bottom; row++)
        for (int column = among.left; column < among.right; column++)
            if (flaws_near(s, column, row) >= fewest) {
                fewest = flaws_near(s, column, row) + 1;
                worst = (rect){column, row, column + 1, row + 1};
            }
    return worst;
}

/*
 * A logo is where flaws crowd together: in a soft picture, a few here and there are noise. One in
 * the middle is taken to be centred, as some of its cells may happen to look like modules.
 */
static rect find_logo(const symbol *s)
{
    int crowd = s->tones.soft ? 3 : 1;
    bool is_coarse = s->tones.soft && s->module < 4 * SAMPLES_PER_DOT;
    rect logo = worst_cell(s, middle_cells(s), is_coarse ? crowd : 1);
    bool is_central = !rect_is_empty(logo);
    if (!is_central)
        logo = worst_cell(s, all_cells(s), crowd);
    if (rect_is_empty(logo))
        return logo;

    logo = gather_flaws(s, logo, crowd);
    if (is_coarse && count_cells(s, logo, FLAWED) < 3 * crowd)
        return (rect){0};
    if (is_central)
        logo = rect_union(logo, (rect){s->x.count - logo.right, s->y.count - logo.bottom,
                                       s->x.count - logo.left, s->y.count - logo.top});
    return rect_intersection(rect_grown(logo, 1, 1), all_cells(s));
}

static void note_neighbours(int steps[257], int tone, int other)
{
    steps[lesser(tone, other) + 1]++;
    steps[greater(tone, other) + 1]--;
}

/*
 * Data changes colour often. A cut that drops the pale end of a gradient leaves a blank, and one
 * that takes in a tint behind the modules leaves a blot. So the right cuts part most neighbours.
 */
static int parting_tone(const symbol *s)
{
    enum { BAND = 48 };
    int parted[257] = {0};
    for (int row = 1; row < s->y.count; row++)
        for (int column = 1; column < s->x.count; column++) {
            note_neighbours(parted, cell_tone(s, column, row), cell_tone(s, column - 1, row));
            note_neighbours(parted, cell_tone(s, column, row), cell_tone(s, column, row - 1));
        }

    int best = 0;
    int parting = 0;
    for (int tone = 1, in_band = 0; tone < 256; tone++) {
        parted[tone] += parted[tone - 1];
        in_band += parted[tone] - parted[greater(0, tone - BAND)];
        if (in_band > best) {
            best = in_band;
            parting = tone - BAND / 2;
        }
    }
    return parting;
}

static int count_miscut(const symbol *s)
{
    int parting = s->v.detail->has_extremes ? parting_tone(s) : 0;
    int count = 0;
    for (int row = 0; parting && row < s->y.count; row++)
        for (int column = 0; column < s->x.count; column++)
            count += (cell_tone(s, column, row) > parting) !=
                     view_ink(&s->v, stripe_middle(&s->x.stripes[column]),
                              stripe_middle(&s->y.stripes[row]));
    return count;
}

static void read_symbol(const grid *g, const grid_reading *reading, symbol *s, float reach)
{
    read_cells(g, s, reach);
    flag_other_inks(s);
    for (int i = 0; i < 3; i++)
        square_eye(s, reading->eyes[i]);
    s->flaws = count_cells(s, all_cells(s), FLAWED);
    s->logo = s->flaws ? find_logo(s) : (rect){0};
}

/* Logos lie in the middle, as a rule. The uneven edges of a coarse picture lie anywhere. */
static bool has_flaws_far_out(const symbol *s)
{
    rect inner = rect_grown(all_cells(s), -s->x.count / 5, -s->y.count / 5);
    return !rect_is_empty(s->logo) && s->flaws - count_cells(s, inner, FLAWED) > 2;
}

static ruling ruling_of(const grid *g, int along, stripe *stripes)
{
    const grid_axis *axis = &g->axes[along];
    for (int k = axis->first; k <= axis->end; k++)
        stripes[k - axis->first] = (stripe){axis->edges[k], 1};
    return (ruling){grid_cells(g, along), stripes};
}

static void add_symbol(const grid *g, const grid_reading *reading, symbol_list *list)
{
    stripe columns[MOST_CELLS + 1] = {0};
    stripe rows[MOST_CELLS + 1] = {0};
    uint8_t cells[MOST_CELLS * MOST_CELLS] = {0};
    symbol s = {.kind = reading->kind,
                .v = g->v,
                .tones = measure_tones(&g->v, grid_bounds(g)),
                .x = ruling_of(g, 0, columns),
                .y = ruling_of(g, 1, rows),
                .module = (grid_span(g, 0) + grid_span(g, 1)) /
                          (double)(grid_cells(g, 0) + grid_cells(g, 1)),
                .quiet = reading->quiet,
                .body = grid_bounds(g),
                .core = grid_bounds(g),
                .cells = cells};

    /* A cell's corners show a logo best. Styled or blurred modules are plain only further in. */
    static const float reaches[] = {0.4F, 0.22F, 0.12F};
    for (size_t i = s.tones.soft; i < sizeof reaches / sizeof *reaches; i++) {
        read_symbol(g, reading, &s, fminf(reaches[i], 0.5F - 1.6F / (float)s.module));
        if (!has_oversized_logo(&s) && !has_flaws_far_out(&s))
            break;
    }
    s.miscut = count_miscut(&s);
    for (int i = 0; i < s.x.count * s.y.count; i++)
        cells[i] &= INKED;
    symbol_list_add(list, &s);
}

void grid_add_symbol(const grid *g, const grid_reading *reading, symbol_list *list)
{
    grid even = *g;
    grid_even_out(&even);
    add_symbol(&even, reading, list);
}
