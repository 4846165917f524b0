#include "spooler/queue.h"

#include "jpl/status.h"
#include "spooler/log.h"
#include "spooler/options.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define OWED_PREFIX "jpl-unsent-"
#define OWED_KEYWORD OWED_PREFIX "%zu-report"

const host queue_log = {.message = queue_say};

const jpl_model *queue_model(void)
{
    ppd_file_t *ppd = ppd_open(getenv("PPD"), &queue_log);
    const jpl_model *model = ppd_model(ppd, &queue_log);
    ppdClose(ppd);
    return model;
}

jpl_model queue_printer(const jpl_model *otherwise, const char *options)
{
    job_options given = options_open(getenv("PPD"), options, &queue_log);
    if (!ppd_model(given.ppd, &(host){0}))
        given.model = otherwise;
    jpl_model fitted = *given.model;
    fitted.peeler = options_value(&given, OPTION_PEELER) != 0;
    options_close(&given);
    return fitted;
}

void queue_say(void *context, host_level level, const char *text)
{
    static const char *const levels[] = {
        [HOST_DEBUG] = "DEBUG", [HOST_INFO] = "INFO", [HOST_WARNING] = "WARNING"};
    (void)context;
    log_line(levels[level], "%s", text);
}

static void change_reasons(char sign, unsigned conditions)
{
    char list[400] = "";
    for (const jpl_condition_name *name = jpl_condition_names; name->keyword; name++) {
        size_t used = strlen(list);
        if (conditions & name->condition)
            snprintf(list + used, sizeof list - used, "%s%s", used ? "," : "", name->keyword);
    }
    if (*list)
        log_line("STATE", "%c%s", sign, list);
}

void queue_show_message(unsigned conditions)
{
    const jpl_condition_name *name = jpl_condition_names;
    while (name->keyword && !(conditions & name->condition))
        name++;
    log_line("INFO", "%s", name->keyword ? name->message : "");
}

/* Every absent reason is named each time, as an earlier job may have left any of them set. */
void queue_show_conditions(void *context, unsigned conditions)
{
    (void)context;
    change_reasons('+', conditions);
    change_reasons('-', ~conditions);
    queue_show_message(conditions);
}

size_t queue_owed(void)
{
    const char *reasons = getenv("PRINTER_STATE_REASONS");
    const char *found = reasons ? strstr(reasons, OWED_PREFIX) : NULL;
    unsigned long owed = found ? strtoul(found + strlen(OWED_PREFIX), NULL, 10) : 0;
    return owed <= 2 * JPL_MAX_BITMAP ? owed : 0;
}

void queue_note_owed(size_t before, size_t after)
{
    if (before && before != after)
        log_line("STATE", "-" OWED_KEYWORD, before);
    if (after && before != after)
        log_line("STATE", "+" OWED_KEYWORD, after);
}
