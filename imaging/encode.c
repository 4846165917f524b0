/* Plans a page, and writes the plan's pieces as commands. */
#include "imaging/encode.h"
#include "imaging/encode/plan.h"

#include <stdlib.h>

/* May write up to seven bytes too many. */
static void copy_row(uint8_t *out, const uint8_t *row, rect box)
{
    for (int x = box.left; x < box.right; x += 64, out += 8) {
        uint64_t word = dots_from(row, x);
        for (int i = 0; i < 8; i++)
            out[i] = (uint8_t)(word >> (56 - 8 * i));
    }
}

static void sample_row(uint8_t *out, const bitmap *dots, int y, const piece *item)
{
    for (int x = item->box.left; x < item->box.right; out++) {
        unsigned byte = 0;
        for (int bit = 0; bit < 8; bit++, x += item->scale_x)
            byte = byte << 1 | bitmap_get(dots, x, y);
        *out = (uint8_t)byte;
    }
}

static jpl_result write_bitmap(jpl_writer *writer, const bitmap *dots, const piece *item,
                               uint8_t *data)
{
    rect box = item->box;
    int row_bytes = area_row_bytes(box) / item->scale_x;
    uint8_t *out = data;
    for (int y = box.top; y < box.bottom; y += item->scale_y, out += row_bytes) {
        if (item->scale_x == 1)
            copy_row(out, bitmap_row(dots, y), box);
        else
            sample_row(out, dots, y, item);
    }
    /* Unscaled is 0, as in every vendor's code. */
    bool scaled = item->scale_x * item->scale_y > 1;
    return jpl_write(writer, &(jpl_command){.op = JPL_BITMAP,
                                            .x = (uint32_t)box.left,
                                            .y = (uint32_t)box.top,
                                            .width = (uint32_t)row_bytes * 8,
                                            .height = (uint32_t)(area_height(box) / item->scale_y),
                                            .scale_x = scaled ? (uint32_t)item->scale_x : 0,
                                            .scale_y = scaled ? (uint32_t)item->scale_y : 0,
                                            .data = data,
                                            .length = (size_t)(out - data)});
}

static jpl_result write_block(jpl_writer *writer, rect box)
{
    return jpl_write(writer, &(jpl_command){.op = JPL_BLOCK,
                                            .x = (uint32_t)box.left,
                                            .y = (uint32_t)box.top,
                                            .x2 = (uint32_t)box.right,
                                            .y2 = (uint32_t)box.bottom,
                                            .color = JPL_BLACK});
}

static jpl_result write_piece(jpl_writer *writer, const page_plan *plan, piece item, uint8_t *data)
{
    if (piece_is_block(&item))
        return write_block(writer, item.box);
    int rows = rows_a_command(plan->model->dialect, area_row_bytes(item.box) / item.scale_x);
    jpl_result result = JPL_OK;
    for (int end = item.box.bottom; item.box.top < end && result == JPL_OK;) {
        item.box.bottom = lesser(end, item.box.top + rows * item.scale_y);
        result = write_bitmap(writer, plan->dots, &item, data);
        item.box.top = item.box.bottom;
    }
    return result;
}

jpl_result encode_page(jpl_writer *writer, const jpl_model *model, encoding method,
                       const bitmap *dots)
{
    page_plan plan = {.dots = dots, .model = model, .compact = method == ENCODING_COMPACT};
    if (method == ENCODING_WHOLE) {
        plan_add(&plan, plain_piece(dots, (rect){0, 0, dots->width, dots->height}));
    } else {
        plan_search(&plan);
        plan_join(&plan);
    }

    uint8_t *data = malloc(dots->stride * (size_t)dots->height);
    jpl_result result = data && !plan.pieces.failed ? JPL_OK : JPL_ERROR_MEMORY;
    for (int i = 0; i < plan.pieces.count && result == JPL_OK; i++)
        result = write_piece(writer, &plan, plan.pieces.items[i], data);
    free(data);
    free(plan.pieces.items);
    return result;
}
