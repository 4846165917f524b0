#include "document/convert.h"

#include "document/format.h"
#include "document/raster/page.h"
#include "document/raster/read.h"
#include "imaging/dots.h"
#include "imaging/job.h"

#include <stdlib.h>
#include <string.h>

/* The labels of the first collated copy are kept for the others, unless there are too many. */
enum { MOST_KEPT_LABELS = 1024, MOST_KEPT_BYTES = 8 << 20 };

typedef struct {
    label placed;
    int copies;
} kept_label;

typedef struct {
    const conversion *asked;
    page_options pages;
    job *labels;
    labeller maker;
    failure input_failure, output_failure;
    long long labels_made;
    int copies; /* of each label of the page in hand */
    bool is_first_pass;

    bool is_keeping;
    int kept_count;
    size_t kept_bytes;
    kept_label kept[MOST_KEPT_LABELS];

    reading with;
    book document; /* without a source for a raster */
    input in;
} progress;

static bool is_cancelled(const progress *run)
{
    return !host_attend(run->asked->listener);
}

/* Once begun, the bytes all go out even after a cancel: no command may be cut short. */
static bool send_commands(void *context, const uint8_t *bytes, size_t length)
{
    progress *run = context;
    const conversion *asked = run->asked;
    return !is_cancelled(run) &&
           (!asked->send || asked->send(asked->context, bytes, length, &run->output_failure));
}

static void count_print(void *context, int copies)
{
    const conversion *asked = ((progress *)context)->asked;
    if (asked->sent)
        asked->sent(asked->context, copies);
}

static bool keep_waiting(void *context, double seconds)
{
    progress *run = context;
    return !is_cancelled(run) && job_waited(run->labels, seconds);
}

static bool copy_label(const label *from, label *to)
{
    *to = *from;
    if (!bitmap_init(&to->dots, from->dots.width, from->dots.height))
        return false;
    memcpy(to->dots.bits, from->dots.bits, from->dots.stride * (size_t)from->dots.height);
    return true;
}

static bool keep(progress *run, const label *placed)
{
    run->kept_bytes += placed->dots.stride * (size_t)placed->dots.height;
    if (run->kept_count == MOST_KEPT_LABELS || run->kept_bytes > MOST_KEPT_BYTES)
        return false;
    kept_label *next = &run->kept[run->kept_count++];
    next->copies = run->copies;
    return copy_label(placed, &next->placed);
}

static bool add_label(void *context, const label_report *report)
{
    progress *run = context;
    const conversion *asked = run->asked;
    if (run->is_first_pass && asked->show &&
        !asked->show(asked->context, report, &run->output_failure))
        return false;
    run->is_keeping = run->is_keeping && keep(run, report->placed);
    run->labels_made++;
    return job_add(run->labels, report->placed, run->copies) && !is_cancelled(run);
}

static bool print_kept(progress *run)
{
    bool going = true;
    for (int i = 0; going && i < run->kept_count; i++) {
        label copy;
        going =
            (copy_label(&run->kept[i].placed, &copy) || fail_for_memory(&run->output_failure)) &&
            job_add(run->labels, &copy, run->kept[i].copies) && !is_cancelled(run);
        bitmap_free(&copy.dots);
    }
    return going;
}

static settings settings_for(const cups_page_header2_t *header, const conversion *asked)
{
    settings chosen = *asked->chosen;
    char name[sizeof header->MediaType + 1] = "";
    memcpy(name, header->MediaType, sizeof header->MediaType);
    if (!chosen.media_from_job && asked->media_type_named)
        asked->media_type_named(name, &chosen.media);
    return chosen;
}

static bool print_raster(progress *run, int copies)
{
    raster_reader reader;
    page sheet;
    run->maker.page = 1;
    if (!run->is_first_pass && !input_rewind(&run->in))
        return false;
    bool going = raster_open(&reader, &run->in, &run->input_failure);
    while (going && raster_next_page(&reader, &sheet)) {
        settings chosen = settings_for(&reader.header, run->asked);
        run->copies = reader.header.NumCopies > 1 ? (int)reader.header.NumCopies : copies;
        going = label_raster_page(&run->maker, &sheet, &chosen) && !is_cancelled(run);
        run->maker.page += going;
    }
    raster_close(&reader);
    return going && !run->input_failure.message[0];
}

static bool is_chosen(int number, const page_options *asked)
{
    bool in_range = !asked->range_count;
    for (int i = 0; i < asked->range_count; i++)
        in_range |= number >= asked->ranges[i].first && number <= asked->ranges[i].last;
    return in_range && (asked->set == PAGES_ALL || number % 2 == (asked->set == PAGES_ODD));
}

static bool print_document(progress *run, int copies)
{
    const book *document = &run->document;
    run->copies = copies;
    for (int i = 0; i < document->count; i++) {
        int number = run->pages.reverse ? document->count - i : i + 1;
        drawing opened;
        if (!is_chosen(number, &run->pages))
            continue;
        run->maker.page = number;
        if (!document->open_page(document->source, number - 1, &opened) ||
            !label_drawing(&run->maker, &opened, run->asked->chosen) || is_cancelled(run))
            return false;
    }
    return true;
}

static void print_copies(progress *run)
{
    const conversion *asked = run->asked;
    bool is_document = run->document.source;
    /* A renderer has repeated its pages, or put the count in their headers. */
    int wanted = is_document || asked->chosen->origin == PAGES_AS_GIVEN ? asked->copies : 1;
    bool collates = asked->collate && wanted > 1 && (is_document || run->in.is_file);
    int copies = collates ? 1 : wanted;
    bool going = true;
    run->is_keeping = collates;
    for (int pass = 0; going && pass < (collates ? wanted : 1); pass++) {
        run->is_first_pass = !pass;
        going = pass && run->is_keeping ? print_kept(run)
                : is_document           ? print_document(run, copies)
                                        : print_raster(run, copies);
    }
}

/* False if it is neither a raster nor a document that opens. */
static bool open_input(progress *run)
{
    const conversion *asked = run->asked;
    size_t length = 0;
    const uint8_t *head = asked->open ? input_peek(&run->in, FORMAT_HEAD_SIZE, &length) : NULL;
    if (!asked->open || format_of(head, length).id == FORMAT_RASTER)
        return true;
    if (!length)
        return input_is_readable(&run->in, &run->input_failure) &&
               fail_with(&run->input_failure, "The file is empty");
    if (!(asked->chosen->stock_width_mm >= 1 && asked->chosen->stock_height_mm >= 1))
        return fail_with(&run->input_failure,
                         "The label's size is unknown. Give one as media=40x30mm");

    run->pages = asked->pages;
    if (!(run->pages.page_seconds > 0))
        run->pages.page_seconds = DEFAULT_PAGE_SECONDS;
    run->with = (reading){asked->chosen, &run->pages, asked->listener, run->in.while_waiting,
                          &run->input_failure};
    return asked->open(&run->in, asked, &run->with, &run->document);
}

static bool fail_for_no_labels(const progress *run, failure *why)
{
    if (run->document.source && !run->maker.page)
        return fail_with(why,
                         "Nothing was printed: page-ranges or page-set leaves none of the %d "
                         "pages",
                         run->document.count);
    return fail_with(why, "Nothing was printed: %s",
                     run->document.source || run->maker.page > 1 ? "every page is blank"
                                                                 : "the raster has no pages");
}

/* A cancel or a failed output also ends the input early, so they are looked at first. */
static bool report(const progress *run, failure *why)
{
    const char *cause = run->input_failure.message;
    if (is_cancelled(run))
        return false;
    if (run->output_failure.message[0])
        return fail_with(why, "%s", run->output_failure.message);
    if (*cause && run->maker.page)
        return fail_with(why, "Page %lld: %s", run->maker.page, cause);
    if (*cause)
        return fail_with(why, "%s", cause);
    return run->labels_made || fail_for_no_labels(run, why);
}

static void free_progress(progress *run)
{
    if (run->document.close)
        run->document.close(run->document.source);
    for (int i = 0; i < run->kept_count; i++)
        bitmap_free(&run->kept[i].placed.dots);
    job_free(run->labels);
    free(run);
}

bool convert(const conversion *asked, failure *why)
{
    progress *run = calloc(1, sizeof *run);
    job_output output = {send_commands, count_print, run};
    if (!run || !(run->labels = job_new(asked->chosen, output, &run->output_failure))) {
        free(run);
        return fail_for_memory(why);
    }
    run->asked = asked;
    run->maker.asked = &run->pages;
    run->maker.listener = asked->listener;
    run->maker.why = &run->input_failure;
    run->maker.made = add_label;
    run->maker.context = run;
    input_open(&run->in, asked->descriptor, (patience){keep_waiting, run});

    if (open_input(run))
        print_copies(run);
    job_finish(run->labels);
    bool succeeded = report(run, why);
    free_progress(run);
    return succeeded;
}
