#include "document/test_page.h"

#include "imaging/page.h"
#include "imaging/pattern.h"
#include "imaging/rect.h"

#include <cups/raster.h>
#include <math.h>
#include <stdio.h>
#include <unistd.h>

/* False without memory. Of stock that is wider than the head, the middle is printed. */
static bool draw(bitmap *dots, const settings *chosen, const char *remark)
{
    const jpl_model *model = &chosen->model;
    int width = (int)lround(chosen->stock_width_mm * model->dots_per_mm);
    int height = (int)lround(chosen->stock_height_mm * model->dots_per_mm);
    if (!bitmap_init(dots, width, lesser(height, (int)model->max_height)))
        return false;
    int unreached = greater(width - (int)model->head_width, 0) / 2;
    char caption[100];
    snprintf(caption, sizeof caption, "%.0fx%.0f mm\n%s\n%s", chosen->stock_width_mm,
             chosen->stock_height_mm, model->name, remark);
    pattern_ruler(&(pattern_label){dots, (int)model->dots_per_mm, unreached, width - unreached},
                  caption);
    return true;
}

static bool write_raster(int file, const bitmap *dots, unsigned dots_per_mm)
{
    unsigned dpi = (unsigned)lround(dots_per_mm * MM_PER_INCH);
    cups_page_header2_t header = {.HWResolution = {dpi, dpi},
                                  .cupsWidth = (unsigned)dots->width,
                                  .cupsHeight = (unsigned)dots->height,
                                  .cupsBitsPerColor = 1,
                                  .cupsBitsPerPixel = 1,
                                  .cupsBytesPerLine = ((unsigned)dots->width + 7) / 8,
                                  .cupsColorSpace = CUPS_CSPACE_K,
                                  .cupsNumColors = 1};
    cups_raster_t *raster = cupsRasterOpen(file, CUPS_RASTER_WRITE);
    bool written = raster && cupsRasterWriteHeader2(raster, &header);
    for (int y = 0; written && y < dots->height; y++)
        written = cupsRasterWritePixels(raster, bitmap_row(dots, y), header.cupsBytesPerLine);
    cupsRasterClose(raster);
    return written && lseek(file, 0, SEEK_SET) == 0;
}

bool test_page_write(int file, const settings *chosen, const char *remark)
{
    bitmap dots;
    bool written =
        draw(&dots, chosen, remark) && write_raster(file, &dots, chosen->model.dots_per_mm);
    bitmap_free(&dots);
    return written;
}
