/* jplctl preview */
#include "document/label_notes.h"
#include "document/label_png.h"
#include "tools/jplctl/json.h"
#include "tools/jplctl/layout_job.h"

#include <errno.h>
#include <limits.h>
#include <string.h>
#include <unistd.h>

#define USUAL_FOLDER "preview"

typedef struct {
    layout_job job;
    const char *folder;
    bool json;
    long long count;
    jpl_buffer warnings; /* each ends with a NUL */
} preview;

/* ---- The pictures ---- */

static void name_picture(const preview *self, long long number, char path[PATH_MAX])
{
    snprintf(path, PATH_MAX, "%s/preview-%04lld.png", self->folder, number);
}

/* Or the end of a longer document would pass for part of this one. */
static void remove_older_pictures(const preview *self)
{
    char path[PATH_MAX];
    long long number = self->count;
    do
        name_picture(self, ++number, path);
    while (unlink(path) == 0);
}

static bool save(const char *path, const jpl_buffer *png)
{
    unlink(path);
    FILE *file = fopen(path, "wbx");
    bool written = file && fwrite(png->bytes, 1, png->length, file) == png->length;
    return file && fclose(file) == 0 && written;
}

static bool write_picture(const preview *self, const label *placed, const char *path, failure *why)
{
    jpl_buffer png = {0};
    bool written = label_png(placed, self->job.chosen.model.dots_per_mm, &png, why) &&
                   ((cli_make_folder(self->folder) && save(path, &png)) ||
                    fail_with(why, "%s cannot be written: %s", path, strerror(errno)));
    jpl_buffer_free(&png);
    return written;
}

/* ---- The report ---- */

static void print_words(const preview *self, const label_report *made, const char *path)
{
    printf("%s\n  %s\n", path, note_on_layout(made).text);
    for (int i = 0; i < made->symbol_count; i++)
        printf("  %s\n",
               note_on_symbol(&made->symbols[i], self->job.chosen.model.dots_per_mm).text);
}

static void print_symbol_json(const symbol_report *symbol, unsigned dots_per_mm)
{
    rect at = symbol->place;
    json_print_text("kind", symbol_kind_name(symbol->kind));
    printf(", \"x\": %d, \"y\": %d, \"width\": %d, \"height\": %d", at.left, at.top,
           at.right - at.left, at.bottom - at.top);
    printf(", \"module\": %.2f, \"module_as_drawn\": %.2f, \"aligned\": %s, \"should_scan\": %s, ",
           symbol->module_after, symbol->module_before,
           json_truth(symbol->outcome == SYMBOL_ALIGNED), json_truth(symbol->should_scan));
    json_print_text("note", note_on_symbol(symbol, dots_per_mm).text);
}

static void print_label_json(const preview *self, const label_report *made, const char *path)
{
    fputs(self->count > 1 ? ",\n  {" : "\n  {", stdout);
    json_print_text("file", path);
    printf(", \"page\": %lld, \"part\": %d, \"parts\": %d, ", made->page, made->part, made->parts);
    if (made->scale > 0)
        printf("\"scale\": %.4f", made->scale);
    else
        json_print_text("scale", NULL);
    printf(", \"dot_for_dot\": %s, \"turned\": %s, \"moved\": %s, \"cropped\": %s",
           json_truth(made->is_exact), json_truth(made->is_turned), json_truth(made->is_moved),
           json_truth(made->is_cropped));
    printf(", \"leaves_matter_out\": %s, \"loses_ink\": %s, ", json_truth(made->leaves_matter_out),
           json_truth(made->loses_ink));
    json_print_text("note", note_on_layout(made).text);
    fputs(", \"barcodes\": [", stdout);
    for (int i = 0; i < made->symbol_count; i++) {
        fputs(i ? ",\n    {" : "\n    {", stdout);
        print_symbol_json(&made->symbols[i], self->job.chosen.model.dots_per_mm);
        putchar('}');
    }
    fputs("]}", stdout);
}

static void begin_json(const settings *chosen)
{
    putchar('{');
    json_print_text("model", chosen->model.name);
    printf(", \"dots_per_mm\": %u, \"width_mm\": %.1f, \"height_mm\": %.1f, \"labels\": [",
           chosen->model.dots_per_mm, chosen->stock_width_mm, chosen->stock_height_mm);
}

static void end_json(const preview *self)
{
    fputs("],\n \"warnings\": [", stdout);
    for (size_t at = 0; at < self->warnings.length;) {
        const char *text = (const char *)self->warnings.bytes + at;
        fputs(at ? ", " : "", stdout);
        json_print_string(text);
        at += strlen(text) + 1;
    }
    fputs("], ", stdout);
    json_print_text("error", self->job.why.message);
    puts("}");
}

static void keep_warning(void *context, const char *text)
{
    preview *self = context;
    jpl_buffer_append(&self->warnings, text, strlen(text) + 1);
}

static bool show(void *context, const label_report *made, failure *why)
{
    preview *self = context;
    char path[PATH_MAX];
    name_picture(self, ++self->count, path);
    if (!write_picture(self, made->placed, path, why))
        return false;
    (self->json ? print_label_json : print_words)(self, made, path);
    return true;
}

static int show_all(preview *self)
{
    const settings *chosen = &self->job.chosen;
    self->job.asked.show = show;
    if (self->json)
        begin_json(chosen);
    bool whole = layout_job_run(&self->job);
    remove_older_pictures(self);
    if (self->json)
        end_json(self);
    else if (whole)
        printf("%lld label%s of %.4g x %.4g mm for the %s\n", self->count,
               self->count == 1 ? "" : "s", chosen->stock_width_mm, chosen->stock_height_mm,
               chosen->model.description);
    return whole ? CLI_OK : CLI_FAILED;
}

static int run(const ctl_call *call)
{
    const char *folder = ctl_value(call, "out");
    if (folder && !*folder)
        return cli_misuse("--out needs the name of a folder");
    preview self = {.job = {.path = ctl_file(call, 0),
                            .queue = ctl_value(call, "queue"),
                            .model = call->model,
                            .warn = keep_warning,
                            .context = &self},
                    .folder = folder ? folder : USUAL_FOLDER,
                    .json = ctl_value(call, "json")};
    int status = layout_job_open(&self.job, call);
    if (status == CLI_OK)
        status = show_all(&self);
    layout_job_close(&self.job);
    jpl_buffer_free(&self.warnings);
    return status;
}

const ctl_command ctl_preview = {
    .name = "preview",
    .operands = "[FILE]",
    .max_operands = 1,
    .summary = "show a PDF, picture or text as the labels that it will make",
    .details = "It writes a PNG for each label, with one pixel a dot, in place of any earlier\n"
               "preview. It says how each page was scaled or cropped, and whether each barcode\n"
               "should scan. Give --queue, or else --model and --size.\n",
    .options = {{"queue", "QUEUE", "take the model, size and options from this queue"},
                LAYOUT_JOB_OPTIONS,
                {"out", "DIR", "the folder for the pictures (default: " USUAL_FOLDER ")"},
                {"json", NULL, "print one JSON object"}},
    .run = run,
};
