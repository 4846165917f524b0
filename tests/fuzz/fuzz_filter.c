/*
 * Runs rastertojpl from raster to stream, and holds the stream to the model's manual.
 *
 * The first two bytes choose the settings. What follows is a raster if it begins like one.
 * Otherwise it is a recipe for an oversampled page, so that the imaging stages get rectangles,
 * bars and grids to work on, which mutated pixels would hardly ever form.
 */
#include "delivery/output.h"
#include "document/convert.h"
#include "document/raster/header.h"
#include "imaging/rect.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length);

enum { WIDTH = 640, HEIGHT = 400, RECIPE_HEAD = 6 };
static uint8_t sheet[HEIGHT][WIDTH];

static settings choose_settings(unsigned first, unsigned second)
{
    const jpl_model *model = jpl_model_at(first % 16);
    model = model ? model : jpl_model_default();
    bool can_feed = jpl_model_has(model, JPL_FEED_TO);
    return (settings){.model = *model,
                      .stock_width_mm = 40,
                      .stock_height_mm = 30,
                      .origin = (page_origin)((first + second) % 3),
                      .media = first & 16U ? MEDIA_CONTINUOUS : MEDIA_GAP,
                      .crop = first & 32U ? CROP_LABEL : CROP_AUTO,
                      .halftone = (halftone_method)(first >> 6U),
                      .align_symbols = true,
                      .encoding = (encoding)(second % 4 % 3),
                      .alignment = (alignment)(second / 4 % 4 % 3),
                      .rotate180 = second & 16U,
                      .offset_x_mm = second & 32U ? 10 : -(double)(second >> 6U),
                      .offset_y_mm = second & 64U ? -10 : (double)(second >> 7U),
                      .page_end = jpl_model_has(model, JPL_PAGE_END),
                      .density = PRINTER_DEFAULT,
                      .speed = PRINTER_DEFAULT,
                      .cut_every = model->cutter ? 200 : CUT_NEVER,
                      .tear_mm = can_feed ? 1 : PRINTER_DEFAULT};
}

static void paint(rect area, uint8_t ink)
{
    area = rect_intersection(area, (rect){0, 0, WIDTH, HEIGHT});
    for (int y = area.top; y < area.bottom && area.left < area.right; y++)
        memset(&sheet[y][area.left], ink, (size_t)(area.right - area.left));
}

/* Left, top, cell width and height, ink, and a shape; then the cells, a bit each. */
static size_t paint_grid(const uint8_t *recipe, size_t length)
{
    int columns = 8 << (recipe[5] & 3U);
    int width = recipe[2] + 1;
    int height = recipe[3] + 1;
    size_t size = (size_t)lesser((recipe[5] >> 3U) * columns / 8, (int)length - RECIPE_HEAD);
    for (int i = 0; i < (int)size * 8; i++) {
        int x = recipe[0] * 3 - 20 + i % columns * width;
        int y = recipe[1] * 2 - 20 + i / columns * height;
        rect cell = {x, y, x + width, y + height};
        if (recipe[RECIPE_HEAD + i / 8] & 0x80 >> i % 8)
            paint(recipe[5] & 4U ? rect_transposed(cell) : cell, recipe[4]);
    }
    return RECIPE_HEAD + size;
}

static void write_recipe(FILE *file, const uint8_t *bytes, size_t length)
{
    memset(sheet, 0, sizeof sheet);
    for (size_t at = 0; at + RECIPE_HEAD <= length;)
        at += paint_grid(bytes + at, length - at);
    cups_page_header2_t header = {.HWResolution = {1016, 1016},
                                  .cupsWidth = WIDTH,
                                  .cupsHeight = HEIGHT,
                                  .cupsBitsPerColor = 8,
                                  .cupsBitsPerPixel = 8,
                                  .cupsBytesPerLine = WIDTH,
                                  .cupsColorSpace = CUPS_CSPACE_K};
    fwrite(&(uint32_t){CUPS_RASTER_SYNC}, sizeof(uint32_t), 1, file);
    fwrite(&header, sizeof header, 1, file);
    fwrite(sheet, sizeof sheet, 1, file);
}

/* A few bytes can describe metres of paper. That is allowed, but would only slow the search. */
static bool is_slow(const raster_kind *kind, const uint8_t *bytes, size_t length)
{
    for (size_t at = 4; at + kind->header_size <= length; at++) {
        cups_page_header2_t header;
        pixel_format format;
        page p;
        failure why = {" "};
        raster_header_preview(kind, bytes + at, &header);
        if (raster_header_describe(&header, &format, &p, &why) &&
            (header.NumCopies > 600 || (double)p.x.pixels * p.y.pixels > 4e6 ||
             (p.x.length_mm + p.x.pixels / p.x.pixels_per_mm + 5) *
                     (p.y.length_mm + p.y.pixels / p.y.pixels_per_mm + 5) >
                 4e4))
            return true;
    }
    return false;
}

static void demand_valid_stream(const jpl_model *model, int descriptor)
{
    jpl_reader *reader = jpl_reader_new(model);
    jpl_checker checker = {.model = model};
    uint8_t bytes[4096];
    lseek(descriptor, 0, SEEK_SET);
    for (ssize_t count; (count = read(descriptor, bytes, sizeof bytes)) > 0;)
        jpl_reader_push(reader, bytes, (size_t)count);
    jpl_reader_end(reader);
    for (jpl_item item; jpl_reader_next(reader, &item);)
        if (item.kind != JPL_ITEM_COMMAND || jpl_check(&checker, &item.command) != JPL_OK)
            abort();
    jpl_reader_free(reader);
}

static bool write_stream(void *stream, const uint8_t *bytes, size_t length, failure *why)
{
    (void)why;
    return write_all(fileno(stream), bytes, length);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length)
{
    if (length < 6)
        return 0;
    settings chosen = choose_settings(bytes[0], bytes[1]);
    const raster_kind *kind = raster_kind_of(bytes + 2);
    if (kind && is_slow(kind, bytes + 2, length - 2))
        return 0;

    FILE *raster = tmpfile();
    FILE *stream = tmpfile();
    if (kind)
        fwrite(bytes + 2, 1, length - 2, raster);
    else
        write_recipe(raster, bytes + 2, length - 2);
    rewind(raster);
    convert(&(conversion){.descriptor = fileno(raster),
                          .chosen = &chosen,
                          .copies = 1,
                          .listener = &(host){0},
                          .send = write_stream,
                          .context = stream},
            &(failure){0});
    demand_valid_stream(&chosen.model, fileno(stream));
    fclose(raster);
    fclose(stream);
    return 0;
}
