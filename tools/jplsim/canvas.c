#include "tools/jplsim/canvas.h"

#include <stdlib.h>
#include <string.h>

bool canvas_reset(canvas *page, int width, int height)
{
    canvas_free(page);
    page->dots = calloc((size_t)width * (size_t)height + 1, 1);
    if (page->dots) {
        page->width = width;
        page->height = height;
    }
    return page->dots;
}

void canvas_free(canvas *page)
{
    free(page->dots);
    *page = (canvas){0};
}

static int clamp(int value, int most)
{
    if (value < 0)
        return 0;
    return value < most ? value : most;
}

void canvas_fill(canvas *page, int x, int y, int width, int height, bool black)
{
    int left = clamp(x, page->width);
    int right = clamp(x + width, page->width);
    int bottom = clamp(y + height, page->height);
    for (int row = clamp(y, page->height); left < right && row < bottom; row++) {
        uint8_t *first = page->dots + row * page->width + left;
        /* A thick line is drawn in columns of one dot, and a call for each is slow. */
        if (right - left == 1)
            *first = black;
        else
            memset(first, black, (size_t)(right - left));
    }
}

pen pen_for(canvas *page, const jpl_command *command)
{
    return (pen){.page = page,
                 .x = (int)command->x,
                 .y = (int)command->y,
                 .turns = command->rotate % 4,
                 .scale_x = command->scale_x ? (int)command->scale_x : 1,
                 .scale_y = command->scale_y ? (int)command->scale_y : 1};
}

typedef struct {
    int x, y, width, height;
} area;

static area place(const pen *with, area shape)
{
    area at = {shape.x * with->scale_x, shape.y * with->scale_y, shape.width * with->scale_x,
               shape.height * with->scale_y};
    for (unsigned turn = 0; turn < with->turns; turn++)
        at = (area){-at.y - at.height, at.x, at.height, at.width};
    return (area){with->x + at.x, with->y + at.y, at.width, at.height};
}

void pen_fill(const pen *with, int x, int y, int width, int height, bool black)
{
    area at = place(with, (area){x, y, width, height});
    canvas_fill(with->page, at.x, at.y, at.width, at.height, black);
}

bool pen_covers(const pen *with, int width, int height)
{
    area at = place(with, (area){0, 0, width, height});
    return at.x >= 0 && at.y >= 0 && at.x + at.width <= with->page->width &&
           at.y + at.height <= with->page->height;
}

void pen_stamp(const pen *with, int x, int y, const canvas *shape, bool black)
{
    for (int row = 0; row < shape->height; row++) {
        const uint8_t *first = shape->dots + row * shape->width;
        const uint8_t *end = first + shape->width;
        for (const uint8_t *at = first; (at = memchr(at, 1, (size_t)(end - at)));) {
            const uint8_t *start = at;
            while (at < end && *at)
                at++;
            pen_fill(with, x + (int)(start - first), y + row, (int)(at - start), 1, black);
        }
    }
}
