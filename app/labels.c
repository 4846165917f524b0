#include "app/labels.h"

#include "app/records.h"
#include "document/label_notes.h"
#include "document/label_png.h"
#include "document/open.h"
#include "spooler/filter.h"
#include "spooler/log.h"
#include "spooler/page_options.h"
#include "spooler/queue.h"

#include <cups/cups.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { MOST_PREVIEWED = 100 };

typedef struct {
    unsigned dots_per_mm;
    int count;
} preview;

/* The facts go along with the English, for the page to put into other languages. */
static void write_label(const label_report *made, const char *png)
{
    record(stdout, "label", "ssiiifiiiiii", png, note_on_layout(made).text, (int)made->page,
           made->part, made->parts, made->scale, made->is_exact, made->is_turned, made->is_moved,
           made->is_cropped, made->leaves_matter_out, made->loses_ink);
}

static void write_symbol(const symbol_report *symbol, unsigned dots_per_mm)
{
    record(stdout, "symbol", "ssfiiii", note_on_symbol(symbol, dots_per_mm).text,
           symbol_kind_name(symbol->kind), symbol->module_after, symbol->outcome == SYMBOL_ALIGNED,
           symbol->should_scan, symbol->needed_width_mm, symbol->needs_length);
}

static bool write_with_picture(const label_report *made, const jpl_buffer *png, failure *why)
{
    size_t size = 2 * png->length;
    char *text = malloc(size);
    if (!text)
        return fail_for_memory(why);
    write_label(made, httpEncode64_2(text, (int)size, (const char *)png->bytes, (int)png->length));
    free(text);
    return true;
}

static bool show(void *context, const label_report *made, failure *why)
{
    preview *shown = context;
    if (shown->count++ == MOST_PREVIEWED) {
        record(stdout, "more", "");
        return false;
    }
    jpl_buffer png = {0};
    bool written = label_png(made->placed, shown->dots_per_mm, &png, why) &&
                   write_with_picture(made, &png, why);
    jpl_buffer_free(&png);
    for (int i = 0; written && i < made->symbol_count; i++)
        write_symbol(&made->symbols[i], shown->dots_per_mm);
    return written && fflush(stdout) == 0;
}

static bool write_preview(conversion asked, failure *why)
{
    preview shown = {asked.chosen->model.dots_per_mm, 0};
    asked.listener = &queue_log;
    asked.scratch_folder = getenv("TMPDIR");
    asked.show = show;
    asked.context = &shown;
    return convert(&asked, why);
}

int labels_main(const char *task, const char *options)
{
    job_options given = options_open(NULL, options, &queue_log);
    settings chosen = options_settings(&given);
    const char *copies = options_text(&given, "copies");
    conversion asked = {.descriptor = STDIN_FILENO,
                        .chosen = &chosen,
                        .copies = copies ? (int)strtol(copies, NULL, 10) : 1,
                        .open = open_document};
    failure why = {0};
    bool made =
        options_for_document(&given, &asked, &why) &&
        (strcmp(task, LABELS_PREVIEW) == 0 ? write_preview(asked, &why) : filter_convert(asked));
    if (why.message[0])
        log_line("ERROR", "%s", why.message);
    options_close(&given);
    return made ? EXIT_SUCCESS : EXIT_FAILURE;
}
