#include "tools/jplsim/shapes.h"

#include <stdlib.h>

#define DASH_LENGTH 4

typedef struct {
    int width;
    uint32_t color;
} stroke;

static stroke stroke_of(const jpl_command *command)
{
    if (command->op == JPL_LINE_PLAIN || command->op == JPL_BOX_PLAIN)
        return (stroke){1, JPL_BLACK};
    return (stroke){(int)command->width, command->color};
}

/* How far a coordinate has got after `step` of `steps`, to the nearest dot. */
static int part_of(int distance, int step, int steps)
{
    int64_t twice = 2 * (int64_t)abs(distance) * step;
    int moved = steps ? (int)((twice + steps) / (2 * (int64_t)steps)) : 0;
    return distance < 0 ? -moved : moved;
}

/* Both ends are drawn. The stroke lies below a flat line, and to the right of a steep one. */
static void trace(canvas *page, int x, int y, int across, int down, bool flat, stroke with)
{
    int steps = abs(flat ? across : down);
    /* A line that starts on the page has left it by then. */
    int last = page->width + page->height < steps ? page->width + page->height : steps;
    for (int step = 0; step <= last; step++)
        if (with.color != JPL_DASHED || step / DASH_LENGTH % 2 == 0)
            canvas_fill(page, x + part_of(across, step, steps), y + part_of(down, step, steps),
                        flat ? 1 : with.width, flat ? with.width : 1, with.color != JPL_WHITE);
}

void draw_line(canvas *page, const jpl_command *command)
{
    int across = (int)command->x2 - (int)command->x;
    int down = (int)command->y2 - (int)command->y;
    trace(page, (int)command->x, (int)command->y, across, down, abs(across) >= abs(down),
          stroke_of(command));
}

static int extent(uint32_t start, uint32_t corner, readings reading)
{
    return (int)corner - (int)start + reading.inclusive_corners;
}

static stroke at_most(stroke with, int width)
{
    return (stroke){with.width < width ? with.width : width, with.color};
}

/* The stroke lies inside the corners. */
void draw_box(canvas *page, const jpl_command *command, readings reading)
{
    int x = (int)command->x;
    int y = (int)command->y;
    int width = extent(command->x, command->x2, reading);
    int height = extent(command->y, command->y2, reading);
    if (width <= 0 || height <= 0)
        return;
    stroke flat = at_most(stroke_of(command), height);
    stroke steep = at_most(stroke_of(command), width);
    trace(page, x, y, width - 1, 0, true, flat);
    trace(page, x, y + height - flat.width, width - 1, 0, true, flat);
    trace(page, x, y, 0, height - 1, false, steep);
    trace(page, x + width - steep.width, y, 0, height - 1, false, steep);
}

void draw_block(canvas *page, const jpl_command *command, readings reading)
{
    canvas_fill(page, (int)command->x, (int)command->y, extent(command->x, command->x2, reading),
                extent(command->y, command->y2, reading), command->color != JPL_WHITE);
}

static bool dot_at(const uint8_t *row, int x)
{
    return row[x / 8] & 0x80 >> x % 8;
}

static int end_of_run(const uint8_t *row, int x, int width)
{
    bool set = dot_at(row, x);
    while (x < width && dot_at(row, x) == set)
        x += x % 8 == 0 && row[x / 8] == (set ? 0xFF : 0) ? 8 : 1;
    return x < width ? x : width;
}

void draw_bitmap(canvas *page, const jpl_command *command, readings reading)
{
    pen with = pen_for(page, command);
    int width = (int)command->width;
    const uint8_t *row = command->data;
    for (int y = 0; y < (int)command->height; y++, row += (width + 7) / 8) {
        for (int x = 0, end; x < width; x = end) {
            end = end_of_run(row, x, width);
            bool black = dot_at(row, x) != (bool)command->inverse;
            if (black || reading.white_erases)
                pen_fill(&with, x, y, end - x, 1, black);
        }
    }
}
