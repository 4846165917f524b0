#include "filter/encode.h"

#include <stdlib.h>
#include <string.h>

enum { BITMAP_HEAD = 13 };

static int most_rows(const jpl_dialect *dialect, int row_bytes, int wanted)
{
    int rows = wanted;
    if (dialect->bitmap_rows && rows > (int)dialect->bitmap_rows)
        rows = (int)dialect->bitmap_rows;
    if (dialect->buffer_size && rows * row_bytes > (int)dialect->buffer_size - BITMAP_HEAD)
        rows = ((int)dialect->buffer_size - BITMAP_HEAD) / row_bytes;
    return rows ? rows : 1;
}

static jpl_result write_rows(jpl_writer *writer, const bitmap *dots, int top, int rows)
{
    size_t row_bytes = ((size_t)dots->width + 7) / 8;
    uint8_t *data = malloc(row_bytes * (size_t)rows);
    if (!data)
        return JPL_ERROR_MEMORY;
    for (int y = 0; y < rows; y++)
        memcpy(data + row_bytes * (size_t)y, bitmap_row(dots, top + y), row_bytes);
    jpl_result result = jpl_write(writer, &(jpl_command){.op = JPL_BITMAP,
                                                         .y = (uint32_t)top,
                                                         .width = (uint32_t)row_bytes * 8,
                                                         .height = (uint32_t)rows,
                                                         .data = data,
                                                         .length = row_bytes * (size_t)rows});
    free(data);
    return result;
}

static bool is_white(const bitmap *dots, int y)
{
    const uint8_t *row = bitmap_row(dots, y);
    return !row[0] && !memcmp(row, row + 1, dots->stride - 1);
}

jpl_result encode_page(jpl_writer *writer, const jpl_model *model, encoding method,
                       const bitmap *dots)
{
    jpl_result result = JPL_OK;
    for (int top = 0; top < dots->height && result == JPL_OK;) {
        int most = most_rows(model->dialect, (dots->width + 7) / 8, dots->height - top);
        int rows = 0;
        while (rows < most && (method == ENCODING_WHOLE || !is_white(dots, top + rows)))
            rows++;
        if (rows)
            result = write_rows(writer, dots, top, rows);
        top += rows ? rows : 1;
    }
    return result;
}
