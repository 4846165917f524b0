#include "imaging/symbols/patterns.h"

#include "imaging/symbols/cells.h"

#include <stdlib.h>

/* Counts from one of the four corners. */
static bool cell_from(const grid *g, int corner, int column, int row)
{
    const grid_axis *x = &g->axes[0];
    const grid_axis *y = &g->axes[1];
    return grid_ink(g, corner & 1 ? x->end - 1 - column : x->first + column,
                    corner & 2 ? y->end - 1 - row : y->first + row);
}

static bool has_square(const grid *g, int corner, int from, int size, bool (*is_ink)(int, int))
{
    for (int row = 0; row < size; row++)
        for (int column = 0; column < size; column++)
            if (cell_from(g, corner, from + column, from + row) != is_ink(column, row))
                return false;
    return true;
}

static bool is_square(const grid *g)
{
    return grid_cells(g, 0) == grid_cells(g, 1);
}

static bool is_qr(const grid *g, int corner)
{
    return is_square(g) && grid_cells(g, 0) >= 21 && grid_cells(g, 0) % 4 == 1 &&
           has_square(g, corner, 0, EYE, is_eye_ink) &&
           has_square(g, corner ^ 1, 0, EYE, is_eye_ink) &&
           has_square(g, corner ^ 2, 0, EYE, is_eye_ink);
}

/* Whether there is ink two cells past the end of the row that begins at a corner. */
static bool row_goes_on(const grid *g, int corner)
{
    const grid_axis *x = &g->axes[0];
    const grid_axis *y = &g->axes[1];
    float past = 1.5F * grid_pitch(g, 0);
    return view_ink(&g->v, (int)(corner & 1 ? x->edges[x->first] - past : x->edges[x->end] + past),
                    grid_sample(y, corner & 2 ? y->end - 1 : y->first, 0.5F));
}

/* Micro QR and rMQR. A piece of a QR code has an eye too, but no timing pattern along its edge. */
static bool is_small_qr(const grid *g, int corner)
{
    static const int rmqr_lengths[] = {27, 43, 59, 77, 99, 139};
    int length = greater(grid_cells(g, 0), grid_cells(g, 1));
    bool has_shape = is_square(g) && length % 2 && !row_goes_on(g, corner);
    for (size_t i = 0; i < sizeof rmqr_lengths / sizeof *rmqr_lengths; i++)
        has_shape |= length == rmqr_lengths[i];
    if (!has_shape || lesser(grid_cells(g, 0), grid_cells(g, 1)) > 17)
        return false;

    bool is_wide = length == grid_cells(g, 0);
    for (int i = 7; i < lesser(length, 17); i++)
        if (cell_from(g, corner, is_wide ? i : 0, is_wide ? 0 : i) != (i % 2 == 0))
            return false;
    return has_square(g, corner, 0, EYE, is_eye_ink);
}

static bool is_han_xin_ink(int column, int row)
{
    return lesser(column, row) != 1 && lesser(column, row) != 3;
}

static bool is_han_xin(const grid *g, int corner)
{
    return is_square(g) && has_square(g, corner, 0, 7, is_han_xin_ink) &&
           has_square(g, corner ^ 3, 0, 7, is_han_xin_ink);
}

static bool is_aztec_ink(int column, int row)
{
    return greater(abs(column - 4), abs(row - 4)) % 2 == 0;
}

static bool is_aztec(const grid *g, int corner)
{
    /* A layer adds four cells. A line of the reference grid comes every 16 from the middle. */
    int size = grid_cells(g, 0);
    bool has_size = (size - 2 * ((size / 2 - 1) / 16)) % 4 == 3;
    return is_square(g) && has_size && has_square(g, corner, size / 2 - 4, 9, is_aztec_ink);
}

/* Solid along the two sides that meet at the corner, and alternating along the other two. */
static bool is_data_matrix(const grid *g, int corner)
{
    int columns = grid_cells(g, 0);
    int rows = grid_cells(g, 1);
    for (int i = 0; i < columns; i++)
        if (!cell_from(g, corner, i, 0) || cell_from(g, corner, i, rows - 1) != (i % 2 == 0))
            return false;
    for (int i = 0; i < rows; i++)
        if (!cell_from(g, corner, 0, i) || cell_from(g, corner, columns - 1, i) != (i % 2 == 0))
            return false;
    return true;
}

bool is_large_enough(const grid *g)
{
    return lesser(grid_cells(g, 0), grid_cells(g, 1)) >= FEWEST_CELLS &&
           greater(grid_cells(g, 0), grid_cells(g, 1)) >= 10;
}

static const grid_reading *reading_of(const grid *g)
{
    static const struct {
        bool (*matches)(const grid *, int corner);
        grid_reading reading;
    } kinds[] = {{is_data_matrix, {.kind = SYMBOL_DATA_MATRIX, .quiet = {3, 2, 1}}},
                 {is_aztec, {.kind = SYMBOL_AZTEC, .quiet = {3, 2, 1}}},
                 {is_qr, {.kind = SYMBOL_QR, .quiet = {4, 2, 1}}},
                 {is_small_qr, {.kind = SYMBOL_QR, .quiet = {2, 2, 1}}},
                 {is_han_xin, {.kind = SYMBOL_HAN_XIN, .quiet = {3, 2, 1}}}};
    for (size_t i = 0; is_large_enough(g) && i < sizeof kinds / sizeof *kinds; i++)
        for (int corner = 0; corner < 4; corner++)
            if (kinds[i].matches(g, corner))
                return &kinds[i].reading;
    return NULL;
}

bool has_finder_pattern(const grid *g)
{
    return reading_of(g);
}

bool add_if_symbol(const grid *g, symbol_list *list)
{
    const grid_reading *reading = reading_of(g);
    if (reading)
        grid_add_symbol(g, reading, list);
    return reading;
}
