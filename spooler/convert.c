#include "spooler/convert.h"

#include "delivery/output.h"
#include "document/crop.h"
#include "document/read.h"
#include "imaging/job.h"
#include "imaging/render.h"
#include "spooler/log.h"
#include "spooler/options.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

typedef struct {
    const conversion *asked;
    job *labels;
    failure input_failure, output_failure;
    long long pages_read, prints_sent;
    bool warned_of_clipping, warned_of_symbol;
    input in;
} progress;

/* Once begun, the bytes all go out even after a cancel: no command may be cut short. */
static bool send_commands(void *context, const uint8_t *bytes, size_t length)
{
    progress *run = context;
    if (*run->asked->cancelled)
        return false;
    return write_all(run->asked->output, bytes, length) ||
           fail_with(&run->output_failure, "The output cannot be written: %s", strerror(errno));
}

static void count_print(void *context, int copies)
{
    progress *run = context;
    log_line("PAGE", "%lld %d", ++run->prints_sent, copies);
}

static bool keep_waiting(void *context, double seconds)
{
    progress *run = context;
    return !*run->asked->cancelled && job_waited(run->labels, seconds);
}

static media_type media_of(const cups_page_header2_t *header, const settings *chosen)
{
    char name[sizeof header->MediaType + 1] = "";
    memcpy(name, header->MediaType, sizeof header->MediaType);
    media_type media = chosen->media;
    if (!chosen->media_from_job)
        options_media_type(name, &media);
    return media;
}

static bool add_label(progress *run, label *placed, int copies)
{
    if (placed->clipped && !run->warned_of_clipping) {
        log_line("WARNING", "jplOffsetX or jplOffsetY moves part of page %lld off the label",
                 run->pages_read + 1);
        run->warned_of_clipping = true;
    }
    if (placed->dots.height)
        return job_add(run->labels, placed, copies);
    log_line("INFO", "Page %lld is blank, so no paper is fed", run->pages_read + 1);
    return true;
}

static void warn_of_symbol(void *context, const symbol_report *report)
{
    progress *run = context;
    if (report->should_scan || run->warned_of_symbol)
        return;
    char text[SYMBOL_WARNING_SIZE];
    symbol_warning(report, run->pages_read + 1, text);
    log_line("WARNING", "%s", text);
    run->warned_of_symbol = true;
}

static bool render_cropped(progress *run, const page *sheet, bitmap *dots, failure *why)
{
    const settings *chosen = run->asked->chosen;
    symbol_listener listener = {warn_of_symbol, run};
    layout plan = layout_page(sheet, chosen);
    if (!chosen->crop || !crop_applies(sheet))
        return render_page(sheet, &plan, chosen, &listener, dots, why);

    cropped_page cropped;
    bool rendered = crop_page(sheet, chosen, &cropped, &plan, why) &&
                    render_page(&cropped.sheet, &plan, chosen, &listener, dots, why);
    crop_free(&cropped);
    return rendered;
}

static bool convert_page(progress *run, raster_reader *reader, const page *sheet, int copies)
{
    const settings *chosen = run->asked->chosen;
    failure *why = &run->input_failure;
    if (reader->header.NumCopies > 1)
        copies = (int)reader->header.NumCopies;

    label placed = {.media = media_of(&reader->header, chosen)};
    bool done = render_cropped(run, sheet, &placed.dots, why) && raster_finish_page(reader) &&
                place_label(&placed, chosen, why) && add_label(run, &placed, copies);
    bitmap_free(&placed.dots);
    run->pages_read += done;
    return done;
}

static bool convert_pages(progress *run, int copies)
{
    raster_reader reader;
    page sheet;
    bool going = raster_open(&reader, &run->in, &run->input_failure);
    while (going && raster_next_page(&reader, &sheet))
        going = convert_page(run, &reader, &sheet, copies) && !*run->asked->cancelled;
    raster_close(&reader);
    return going && !run->input_failure.message[0];
}

static void convert_copies(progress *run)
{
    const conversion *asked = run->asked;
    bool rereads = asked->collate && asked->copies > 1 && run->in.is_file;
    for (int pass = 0; pass < (rereads ? asked->copies : 1); pass++)
        if ((pass && !input_rewind(&run->in)) || !convert_pages(run, rereads ? 1 : asked->copies))
            break;
}

/* A cancel or a failed output also ends the input early, so they are looked at first. */
static bool report(const progress *run)
{
    if (*run->asked->cancelled) {
        log_line("INFO", "The job was cancelled");
        return run->prints_sent;
    }
    if (run->output_failure.message[0])
        log_line("ERROR", "%s", run->output_failure.message);
    else if (run->input_failure.message[0])
        log_line("ERROR", "Page %lld: %s", run->pages_read + 1, run->input_failure.message);
    else if (!run->prints_sent)
        log_line("ERROR", "Nothing was printed: %s",
                 run->pages_read ? "every page is blank" : "the raster has no pages");
    else
        return true;
    return false;
}

bool convert(const conversion *asked)
{
    progress *run = calloc(1, sizeof *run);
    job_output output = {send_commands, count_print, run};
    if (!run || !(run->labels = job_new(asked->chosen, output, &run->output_failure))) {
        log_line("ERROR", "There is not enough memory");
        free(run);
        return false;
    }
    run->asked = asked;
    input_open(&run->in, asked->raster, keep_waiting, run);

    log_line("INFO", "Preparing the labels");
    convert_copies(run);
    job_finish(run->labels);
    bool succeeded = report(run);
    job_free(run->labels);
    free(run);
    return succeeded;
}
