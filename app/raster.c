#include "app/raster.h"

#include "app/printing.h"
#include "app/station.h"
#include "document/raster/header.h"
#include "document/scratch.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

typedef struct {
    int file;
    cups_raster_t *writer;
    unsigned lines_left; /* of the page in hand */
    failure why;
} gathering;

static bool start_job(pappl_job_t *printed, pappl_pr_options_t *options, pappl_device_t *device)
{
    gathering *pages = calloc(1, sizeof *pages);
    if (!pages)
        return false;
    pages->file = scratch_open(papplGetTempDir(), &pages->why);
    if (pages->file >= 0)
        pages->writer = cupsRasterOpen(pages->file, CUPS_RASTER_WRITE_COMPRESSED);
    papplJobSetData(printed, pages);
    return true;
}

/* For a page of one bit a pixel, PAPPL passes a header that it made up, and hides the real one. */
static bool is_made_up(pappl_job_t *printed, const cups_page_header2_t *header)
{
    pappl_pr_options_t *own =
        papplJobCreatePrintOptions(printed, (unsigned)papplJobGetImpressions(printed), false);
    bool is_same =
        own && memcmp((const char *)&own->header, (const char *)header, sizeof *header) == 0;
    papplJobDeletePrintOptions(own);
    return is_same;
}

static bool fail_to_keep(gathering *pages)
{
    return fail_with(&pages->why, "The raster cannot be kept: %s", strerror(errno));
}

static bool start_page(pappl_job_t *printed, pappl_pr_options_t *options, pappl_device_t *device,
                       unsigned number)
{
    gathering *pages = papplJobGetData(printed);
    pixel_format format;
    page sheet;
    if (is_made_up(printed, &options->header))
        return fail_with(&pages->why,
                         "A raster of 1 bit a pixel is not supported: send 8-bit grey");
    if (!raster_header_describe(&options->header, &format, &sheet, &pages->why))
        return false;
    pages->lines_left = options->header.cupsHeight;
    return (pages->writer && cupsRasterWriteHeader2(pages->writer, &options->header)) ||
           fail_to_keep(pages);
}

static bool write_line(pappl_job_t *printed, pappl_pr_options_t *options, pappl_device_t *device,
                       unsigned y, const unsigned char *line)
{
    gathering *pages = papplJobGetData(printed);
    unsigned char *pixels;
    memcpy(&pixels, &line, sizeof pixels); /* libcups only reads them */
    pages->lines_left--;
    return cupsRasterWritePixels(pages->writer, pixels, options->header.cupsBytesPerLine) ||
           fail_to_keep(pages);
}

static bool end_page(pappl_job_t *printed, pappl_pr_options_t *options, pappl_device_t *device,
                     unsigned number)
{
    const gathering *pages = papplJobGetData(printed);
    return !pages->lines_left && !pages->why.message[0];
}

/* PAPPL has marked the job as failed if it stopped early, and then none of it prints. */
static bool end_job(pappl_job_t *printed, pappl_pr_options_t *options, pappl_device_t *device)
{
    gathering *pages = papplJobGetData(printed);
    cupsRasterClose(pages->writer);
    if (papplJobGetState(printed) == IPP_JSTATE_ABORTED)
        fail_with(&pages->why, pages->lines_left
                                   ? "The raster is cut short"
                                   : "The raster is damaged, or is not in 8-bit grey");
    station *place = station_of(papplJobGetPrinter(printed));
    pthread_mutex_lock(&place->in_use);
    bool is_whole = pages->why.message[0] ? printing_refuse(printed, &pages->why)
                                          : printing_run(printed, pages->file);
    pthread_mutex_unlock(&place->in_use);
    close(pages->file);
    free(pages);
    papplJobSetData(printed, NULL);
    return is_whole;
}

void raster_set_callbacks(pappl_pr_driver_data_t *data)
{
    data->rstartjob_cb = start_job;
    data->rstartpage_cb = start_page;
    data->rwriteline_cb = write_line;
    data->rendpage_cb = end_page;
    data->rendjob_cb = end_job;
}
