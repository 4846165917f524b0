/* Turns a CUPS command file into JPL: see commandtojpl(8). */
#include "delivery/commands.h"
#include "filter/commandtojpl_status.h"
#include "spooler/arguments.h"
#include "spooler/cancel.h"
#include "spooler/log.h"
#include "spooler/queue.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define BLANKS " \t"
#define BYTE_ORDER_MARK "\xEF\xBB\xBF"

enum { MAX_FILE = 65536 };

static const struct {
    const char *name, *argument;
    jpl_op op;
} commands[] = {
    {"PrintSelfTestPage", "", JPL_SELF_TEST},
    {"ReportStatus", "", JPL_ASK_STATUS},
    {"Feed", "", JPL_FEED},
    {"Cut", "", JPL_CUT_FULL},
    {"Cut", "Full", JPL_CUT_FULL},
    {"Cut", "Partial", JPL_CUT_PARTIAL},
    {"Calibrate", "", JPL_CALIBRATE},
};

static bool send_command(const jpl_model *model, jpl_op op)
{
    if (op == JPL_ASK_STATUS)
        return report_status(model);
    short_command command = command_bytes(model, &(jpl_command){.op = op});
    return fwrite(command.bytes, command.length, 1, stdout) == 1 && fflush(stdout) == 0;
}

/* False if the output failed. A command that the printer lacks does not stop the others. */
static bool obey(const jpl_model *model, const char *name, const char *argument)
{
    for (size_t i = 0; i < JPL_COUNT(commands); i++)
        if (strcasecmp(name, commands[i].name) == 0 &&
            strcasecmp(argument, commands[i].argument) == 0 && jpl_model_has(model, commands[i].op))
            return send_command(model, commands[i].op);
    log_line("WARNING", "The %s has no command \"%s%s%s\".", model->description, name,
             *argument ? " " : "", argument);
    return true;
}

static bool obey_line(const jpl_model *model, char *line)
{
    char *rest;
    const char *name = strtok_r(line, BLANKS, &rest);
    if (!name || *name == '#')
        return true;
    const char *argument = strtok_r(NULL, BLANKS, &rest);
    return obey(model, name, argument && *argument != '#' ? argument : "");
}

static bool obey_all(const jpl_model *model, char *text)
{
    if (strncmp(text, BYTE_ORDER_MARK, strlen(BYTE_ORDER_MARK)) == 0)
        text += strlen(BYTE_ORDER_MARK);
    char *rest;
    for (char *line = strtok_r(text, "\r\n", &rest); line && !cancel_requested();
         line = strtok_r(NULL, "\r\n", &rest)) {
        if (!obey_line(model, line)) {
            log_line("ERROR", "Cannot send the command: %s.", strerror(errno));
            return false;
        }
    }
    return true;
}

/* NULL, or what is wrong. */
static const char *read_text(FILE *file, char text[MAX_FILE + 1])
{
    size_t length = fread(text, 1, MAX_FILE + 1, file);
    if (ferror(file))
        return strerror(errno);
    if (length > MAX_FILE)
        return "it is longer than the limit of 64 KiB";
    text[length] = '\0';
    return strlen(text) < length ? "it is not ASCII or UTF-8 text" : NULL;
}

int main(int argc, char **argv)
{
    static char text[MAX_FILE + 1];
    arguments given;
    if (!arguments_parse(argc, argv, "commandtojpl", &given))
        return EXIT_FAILURE;
    FILE *file = given.file ? fopen(given.file, "rb") : stdin;
    const char *problem = file ? read_text(file, text) : strerror(errno);
    if (file && file != stdin)
        fclose(file);
    if (problem) {
        log_line("ERROR", "Cannot read the command file: %s.", problem);
        return EXIT_FAILURE;
    }
    cancel_on_signals();
    const jpl_model model = queue_printer(jpl_model_default(), given.options);
    return obey_all(&model, text) ? EXIT_SUCCESS : EXIT_FAILURE;
}
