/* jplctl status */
#include "tools/jplctl/json.h"
#include "tools/jplctl/remote.h"

typedef struct {
    const char *keyword, *words;
    int exit_code;
} verdict;

static verdict verdict_on(const printer_status *status)
{
    if (status->busy)
        return (verdict){"busy", "Busy: another job or program seems to be using the printer.",
                         CTL_TROUBLE};
    if (!status->reached)
        return (verdict){"unreachable", NULL, CLI_FAILED};
    if (status->conditions & JPL_NOT_READY)
        return (verdict){"not-ready", "Not ready.", CTL_TROUBLE};
    if (!status->answers)
        return (verdict){"unknown", "Connected, but the printer does not tell its status.",
                         CTL_SILENT};
    return (verdict){"ready", "Ready.", CLI_OK};
}

static void print_words(const printer_status *status)
{
    puts(verdict_on(status).words);
    for (const jpl_condition_name *name = jpl_condition_names; name->keyword; name++)
        if (status->conditions & name->condition)
            puts(name->message);
    if (status->answers)
        printf("Status family: %s\n", jpl_family_name(status->family));
    if (*status->id.text)
        printf("Device ID: %s\n", status->id.text);
}

static void print_reasons(unsigned conditions)
{
    const char *separator = "";
    fputs("\"reasons\": [", stdout);
    for (const jpl_condition_name *name = jpl_condition_names; name->keyword; name++) {
        if (conditions & name->condition) {
            printf("%s\"%s\"", separator, name->keyword);
            separator = ", ";
        }
    }
    putchar(']');
}

static void print_json(const printer_status *status, const char *error)
{
    verdict found = verdict_on(status);
    printf("{\"ready\": %s, \"state\": \"%s\", ", found.exit_code == CLI_OK ? "true" : "false",
           found.keyword);
    print_reasons(status->conditions);
    fputs(", ", stdout);
    json_print_text("family", status->answers ? jpl_family_name(status->family) : NULL);
    fputs(", ", stdout);
    json_print_text("device_id", status->id.text);
    fputs(", ", stdout);
    json_print_text("error", status->reached ? NULL : error);
    puts("}");
}

static int run(const ctl_call *call)
{
    remote printer;
    if (!remote_parse(call, call->operands[0], &printer))
        return CLI_USAGE;
    printer_status status = remote_ask(&printer);
    if (ctl_value(call, "json"))
        print_json(&status, printer.transport.error);
    else if (status.reached || status.busy)
        print_words(&status);
    else
        cli_say("%s", printer.transport.error);
    return verdict_on(&status).exit_code;
}

const ctl_command ctl_status = {
    .name = "status",
    .operands = "URI",
    .min_operands = 1,
    .max_operands = 1,
    .summary = "say whether the printer is ready, and if not, why",
    .details =
        "The exit code is 0 if it is ready, 1 if it cannot be reached, 3 if it is not ready\n"
        "or busy, and 4 if it does not tell. A JQ printer answers only with --model.\n",
    .options = {{"json", NULL, "print one JSON object"}, REMOTE_WAIT_OPTION},
    .run = run,
};
