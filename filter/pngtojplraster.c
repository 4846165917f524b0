/*
 * The CUPS filter for PNG files on a JPL queue. CUPS's imagetoraster blurs and shifts a picture
 * even when it has exactly the label's dots, so such a picture is made a raster here, a pixel a
 * dot. Any other goes to imagetoraster after all.
 */
#include "imaging/page.h"
#include "spooler/arguments.h"
#include "spooler/log.h"
#include "spooler/options.h"

#include <cups/raster.h>
#include <errno.h>
#include <limits.h>
#include <math.h>
#include <png.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

/* A longer label is left to imagetoraster, which does not hold it in memory. */
static const double MOST_DOTS = 64e6;

typedef struct {
    double width, height; /* in dots; stock in inches has no whole number of them */
    unsigned dots_per_mm;
} stock;

static bool asks_to_alter_picture(int count, cups_option_t *options)
{
    /* Each with the value that changes nothing. */
    static const char *const alterations[][2] = {
        {"ppi", ""},           {"scaling", "100"},     {"natural-scaling", ""},
        {"brightness", "100"}, {"gamma", "1000"},      {"orientation-requested", "3"},
        {"mirror", "false"},   {"landscape", "false"}, {"position", "center"}};
    for (size_t i = 0; i < sizeof alterations / sizeof *alterations; i++) {
        const char *value = cupsGetOption(alterations[i][0], count, options);
        if (value && strcasecmp(value, alterations[i][1]) != 0)
            return true;
    }
    return false;
}

/* False if the job is not one to print dot for dot, whatever its picture. */
static bool read_stock(const char *text, stock *paper)
{
    const host unheard = {0}; /* rastertojpl gives the warnings */
    job_options options = options_open(getenv("PPD"), text, &unheard);
    settings chosen = options_settings(&options);
    unsigned dots_per_mm = chosen.model.dots_per_mm;
    *paper = (stock){chosen.stock_width_mm * dots_per_mm, chosen.stock_height_mm * dots_per_mm,
                     dots_per_mm};
    bool known = paper->width > 0 && !asks_to_alter_picture(options.count, options.job);
    options_close(&options);
    return known && paper->width * paper->height <= MOST_DOTS;
}

/* A 4 x 6 in label is drawn as 812 x 1218 dots, or as 813 x 1219. */
static bool is_about(double pixels, double dots)
{
    return fabs(pixels - dots) < (fabs(dots - round(dots)) < 0.01 ? 0.5 : 1.5);
}

/* Fitting it to the label would neither enlarge nor shrink it. */
static bool fits_unscaled(double width, double height, stock paper)
{
    bool same_width = is_about(width, paper.width);
    bool same_height = is_about(height, paper.height);
    return (same_width && (same_height || height < paper.height)) ||
           (same_height && width < paper.width);
}

/* rastertojpl centres it on the stock, and turns it if it lies on its side. */
static bool write_raster(const png_image *picture, uint8_t *grey, stock paper, unsigned copies)
{
    unsigned dpi = (unsigned)lround(paper.dots_per_mm * MM_PER_INCH);
    cups_page_header2_t header = {
        .HWResolution = {dpi, dpi},
        .NumCopies = copies,
        .cupsWidth = picture->width,
        .cupsHeight = picture->height,
        .cupsBitsPerColor = 8,
        .cupsBitsPerPixel = 8,
        .cupsBytesPerLine = picture->width,
        .cupsColorSpace = CUPS_CSPACE_SW,
        .cupsNumColors = 1,
    };
    unsigned size = picture->width * picture->height;
    cups_raster_t *raster = cupsRasterOpen(STDOUT_FILENO, CUPS_RASTER_WRITE);
    bool written = raster && cupsRasterWriteHeader2(raster, &header) &&
                   cupsRasterWritePixels(raster, grey, size) == size;
    if (!written)
        log_line("ERROR", "The output cannot be written: %s", strerror(errno));
    cupsRasterClose(raster);
    return written;
}

static bool convert(png_image *picture, stock paper, unsigned copies)
{
    const png_color white = {255, 255, 255};
    picture->format = PNG_FORMAT_GRAY;
    uint8_t *grey = malloc((size_t)picture->width * picture->height);
    bool decoded = grey && png_image_finish_read(picture, &white, grey, 0, NULL);
    if (!decoded)
        log_line("ERROR", "The PNG file cannot be read: %s",
                 grey ? picture->message : "there is not enough memory");
    bool converted = decoded && write_raster(picture, grey, paper, copies);
    png_image_free(picture);
    free(grey);
    return converted;
}

static int hand_to_imagetoraster(char *argv[])
{
    const char *folder = getenv("CUPS_SERVERBIN");
    char program[PATH_MAX];
    snprintf(program, sizeof program, "%s/filter/imagetoraster", folder ? folder : CUPS_SERVERBIN);
    execv(program, argv);
    log_line("ERROR", "%s cannot be run: %s. It is part of cups-filters", program, strerror(errno));
    return EXIT_FAILURE;
}

int main(int argc, char *argv[])
{
    arguments given;
    if (!arguments_parse(argc, argv, "pngtojplraster", &given))
        return EXIT_FAILURE;

    /* Standard input could not be given back once read, but cupsd always names a file here. */
    stock paper;
    png_image picture = {.version = PNG_IMAGE_VERSION};
    if (given.file && read_stock(given.options, &paper) &&
        png_image_begin_read_from_file(&picture, given.file)) {
        bool sideways =
            is_about(picture.height, paper.width) && is_about(picture.width, paper.height);
        unsigned copies = (unsigned)given.copies;
        if (sideways || fits_unscaled(picture.width, picture.height, paper))
            return convert(&picture, paper, copies) ? EXIT_SUCCESS : EXIT_FAILURE;
        png_image_free(&picture);
    }
    return hand_to_imagetoraster(argv);
}
