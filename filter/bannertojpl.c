/*
 * The CUPS filter for "Print Test Page" and banner pages. CUPS's own would shrink an A4 design
 * beyond reading, so this draws one for the label, and prints it with all the job's options.
 */
#include "document/raster/header.h"
#include "document/scratch.h"
#include "imaging/page.h"
#include "imaging/pattern.h"
#include "imaging/rect.h"
#include "spooler/arguments.h"
#include "spooler/filter.h"
#include "spooler/log.h"
#include "spooler/options.h"
#include "spooler/queue.h"

#include <cups/cups.h>
#include <math.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

/* False without memory. The filter prints the middle of stock that is wider than the head. */
static bool draw(bitmap *dots, const settings *chosen, long job)
{
    const jpl_model *model = &chosen->model;
    int width = (int)lround(chosen->stock_width_mm * model->dots_per_mm);
    int height = (int)lround(chosen->stock_height_mm * model->dots_per_mm);
    if (!bitmap_init(dots, width, lesser(height, (int)model->max_height)))
        return false;
    int unreached = greater(width - (int)model->head_width, 0) / 2;
    char caption[100];
    snprintf(caption, sizeof caption, "%.0fx%.0f mm\n%s\nJob %ld", chosen->stock_width_mm,
             chosen->stock_height_mm, model->name, job);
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

static bool print(const settings *chosen, long job)
{
    bitmap dots;
    failure why = {0};
    int raster = scratch_open(getenv("TMPDIR"), &why);
    bool drawn = draw(&dots, chosen, job) && write_raster(raster, &dots, chosen->model.dots_per_mm);
    bitmap_free(&dots);
    if (!drawn)
        log_line("ERROR", "There is no memory or temporary file for the test page");
    return drawn &&
           filter_convert((conversion){.descriptor = raster, .chosen = chosen, .copies = 1});
}

int main(int argc, char *argv[])
{
    arguments given;
    if (!arguments_parse(argc, argv, "bannertojpl", &given))
        return EXIT_FAILURE;
    /* There is only one label, and a cancel must not cut one of its commands short. */
    signal(SIGTERM, SIG_IGN);
    signal(SIGPIPE, SIG_IGN);

    job_options options = options_open(getenv("PPD"), given.options, &queue_log);
    settings chosen = options_settings(&options);
    options_close(&options);
    if (!(chosen.stock_width_mm >= 1 && chosen.stock_height_mm >= 1 &&
          fmax(chosen.stock_width_mm, chosen.stock_height_mm) <= MAX_PAGE_LONG_MM)) {
        log_line("ERROR", "The test page needs a PPD and a label size up to %d mm",
                 MAX_PAGE_LONG_MM);
        return EXIT_FAILURE;
    }
    return print(&chosen, given.job) ? EXIT_SUCCESS : EXIT_FAILURE;
}
