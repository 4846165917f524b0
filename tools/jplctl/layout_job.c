#include "tools/jplctl/layout_job.h"

#include "document/format.h"
#include "document/open.h"
#include "spooler/cancel.h"
#include "spooler/page_options.h"
#include "tools/jplctl/label_size.h"
#include "tools/jplctl/queue_ppd.h"
#include "tools/jplctl/scheduler.h"
#include "tools/jplctl/text/compile.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

static void hear(void *context, host_level level, const char *text)
{
    const layout_job *job = context;
    if (level != HOST_DEBUG)
        cli_say("%s%s", level == HOST_WARNING ? "warning: " : "", text);
    if (level == HOST_WARNING && job->warn)
        job->warn(job->context, text);
}

/* ---- The settings ---- */

/* lp passes over an unknown option in silence, since it cannot know. Ours we do know. */
static void warn_of_slips(const job_options *options)
{
    for (const cups_option_t *given = options->job; given < options->job + options->count;
         given++) {
        bool known = strncasecmp(given->name, "jpl", 3) != 0;
        for (option_id id = 0; id < OPTION_COUNT; id++)
            known |= strcasecmp(option_for(id, options->model).name, given->name) == 0;
        if (!known)
            host_say(options->listener, HOST_WARNING, "There is no option %.100s", given->name);
    }
}

static bool take_flags(job_options *options, const ctl_call *call)
{
    for (int i = 0; i < call->setting_count; i++)
        options->count = cupsParseOptions(call->settings[i], options->count, &options->job);
    const char *typed = ctl_value(call, "size");
    label_size size;
    if (!typed || !label_size_parse(typed, &size))
        return !typed;
    char name[PPD_MAX_NAME];
    snprintf(name, sizeof name, "Custom.%.5gx%.5gmm", size.width, size.height);
    options->count = cupsAddOption("PageSize", name, options->count, &options->job);
    return true;
}

/* The queue's defaults and the user's own, from lpoptions, as lp adds them. */
static void take_saved_options(job_options *options, const char *queue)
{
    bool has_size = options_text(options, "PageSize") || options_text(options, "media");
    cups_dest_t *saved = cupsGetNamedDest(CUPS_HTTP_DEFAULT, queue, NULL);
    for (int i = 0; saved && i < saved->num_options; i++) {
        const cups_option_t *one = &saved->options[i];
        if (!options_text(options, one->name) &&
            !(has_size && strcasecmp(one->name, "PageSize") == 0))
            options->count = cupsAddOption(one->name, one->value, options->count, &options->job);
    }
    cupsFreeDests(saved ? 1 : 0, saved);
}

static bool lays_out_documents(const ppd_file_t *ppd)
{
    for (int i = 0; i < ppd->num_attrs; i++)
        if (ppd->attrs[i]->value && strstr(ppd->attrs[i]->value, "documenttojpl"))
            return true;
    return false;
}

static bool take_queue(layout_job *job)
{
    queue_ppd ppd;
    if (!queue_ppd_open(&ppd, scheduler_queue_ppd(job->queue)))
        return false;
    bool is_ours = ppd.model;
    if (is_ours) {
        job->options.model = job->model ? job->model : ppd.model;
        job->options.ppd = ppd.parsed;
        ppd.parsed = NULL;
        take_saved_options(&job->options, job->queue);
    }
    if (is_ours && !lays_out_documents(job->options.ppd))
        host_say(&job->listener, HOST_WARNING,
                 "With the PPD that %s has, lp leaves the layout to CUPS and prints other dots. "
                 "Renew it with: lpadmin -p %s -m " PPD_FOLDER_NAME "/%s.ppd",
                 job->queue, job->queue, ppd.model->name);
    queue_ppd_close(&ppd);
    return is_ours || job->model || !cli_fail("there is no JPL queue \"%s\"", job->queue);
}

static int read_settings(layout_job *job, const ctl_call *call)
{
    job->options = options_open(NULL, "", &job->listener);
    job->options.model = job->model ? job->model : jpl_model_default();
    if (!take_flags(&job->options, call))
        return CLI_USAGE;
    warn_of_slips(&job->options);
    if (job->queue && !take_queue(job))
        return CLI_FAILED;
    job->chosen = options_settings(&job->options);
    if (!(job->chosen.stock_width_mm > 0))
        return cli_misuse("the labels' size is needed: give --size, as in --size 40x30");
    if (!job->model && !job->queue)
        cli_say("assuming the model %s; --model names another", job->chosen.model.name);
    return options_for_document(&job->options, &job->asked, &job->why)
               ? CLI_OK
               : cli_misuse("%s", job->why.message);
}

/* ---- The file ---- */

/* Only a file can be looked at beforehand. From a pipe, a stream is of no known format. */
static bool is_to_be_laid_out(const layout_job *job)
{
    uint8_t head[16 * FORMAT_HEAD_SIZE];
    ssize_t got = pread(job->asked.descriptor, head, sizeof head, 0);
    if (got <= 0)
        return true;
    format_id format = format_of(head, (size_t)got).id;
    if (format == FORMAT_TEXT && is_label_text(head, (size_t)got))
        cli_say("if this is label text, use jplctl build; here it prints as plain text");
    return format != FORMAT_UNKNOWN || (head[0] != 0x1A && head[0] != 0x1B) ||
           !cli_fail("%s is a printer's stream already: jplctl send prints it, and jplsim shows it",
                     cli_input_name(job->path));
}

int layout_job_open(layout_job *job, const ctl_call *call)
{
    job->listener = (host){.context = job, .attend = cancel_attend, .message = hear};
    job->asked = (conversion){.chosen = &job->chosen,
                              .copies = 1,
                              .open = open_document,
                              .scratch_folder = getenv("TMPDIR"),
                              .media_type_named = options_media_type,
                              .listener = &job->listener,
                              .context = job->context};
    int status = read_settings(job, call);
    if (status != CLI_OK)
        return status;
    job->file = cli_open(job->path);
    if (!job->file)
        return CLI_FAILED;
    job->asked.descriptor = fileno(job->file);
    cancel_on_signals();
    return is_to_be_laid_out(job) ? CLI_OK : CLI_FAILED;
}

void layout_job_close(layout_job *job)
{
    if (job->file)
        cli_close(job->file, job->path);
    options_close(&job->options);
}

bool layout_job_run(layout_job *job)
{
    if (convert(&job->asked, &job->why))
        return true;
    if (*job->why.message)
        cli_say("%s: %s", cli_input_name(job->path), job->why.message);
    return false;
}
