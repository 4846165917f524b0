#include "spooler/detours.h"

#include "spooler/stock.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ; /* NOLINT(readability-redundant-declaration): macOS has no header for it */

/* The first of each list call for the program, and the rest go along. Ours do all else. */
typedef struct {
    const char *name;
    int calling;
    const char *options[12];
} program;

static const program pdftopdf = {
    "pdftopdf",
    4,
    {"number-up", "page-border", "booklet", "page-label", "number-up-layout", "booklet-signature"}};
static const program texttopdf = {"texttopdf",
                                  2,
                                  {"columns", "prettyprint", "cpi", "lpi", "wrap", "page-left",
                                   "page-right", "page-top", "page-bottom", "landscape",
                                   "orientation-requested"}};

static bool asks_for_something(const char *value)
{
    static const char *const nothing[] = {"", "1", "none", "false", "no", "off"};
    for (size_t i = 0; value && i < sizeof nothing / sizeof *nothing; i++)
        if (strcasecmp(value, nothing[i]) == 0)
            return false;
    return value;
}

static bool is_called_for(const program *filter, const job_options *from)
{
    for (int i = 0; i < filter->calling; i++)
        if (asks_for_something(options_text(from, filter->options[i])))
            return true;
    return false;
}

/* Each character of a value is escaped, so that it cannot pass for another option. */
static void write_options(const program *filter, const job_options *from, FILE *text)
{
    stock_size stock = stock_choose(from->ppd, options_text(from, "PageSize"),
                                    options_text(from, "media"), &(host){0});
    fprintf(text, "PageSize=Custom.%gx%gmm media=Custom.%gx%gmm", stock.width_mm, stock.height_mm,
            stock.width_mm, stock.height_mm);
    fputs(" page-left=0 page-right=0 page-top=0 page-bottom=0 print-scaling=fit", text);
    for (const char *const *name = filter->options; *name; name++) {
        const char *value = options_text(from, *name);
        if (value && *value)
            fprintf(text, " %s=", *name);
        for (; value && *value; value++)
            fprintf(text, "\\%c", *value);
    }
}

/* Returns an errno. Its messages would be taken for ours, among them its count of pages. */
static int spawn(const char *path, char *options, int from, int to, pid_t *process)
{
    char name[] = "jpl";
    char one[] = "1";
    char *arguments[] = {name, one, name, name, one, options, NULL};
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, from, STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&actions, to, STDOUT_FILENO);
    posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, "/dev/null", O_WRONLY, 0);
    int error = posix_spawn(process, path, &actions, NULL, arguments, environ);
    posix_spawn_file_actions_destroy(&actions);
    return error;
}

static bool run(const program *filter, const job_options *from, int file, int result, failure *why)
{
    const char *folder = getenv("CUPS_SERVERBIN");
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/filter/%s", folder ? folder : CUPS_SERVERBIN, filter->name);
    char *options = NULL;
    size_t length;
    FILE *text = open_memstream(&options, &length);
    if (!text)
        return fail_for_memory(why);
    write_options(filter, from, text);
    pid_t process = 0;
    int error = fclose(text) == 0 ? spawn(path, options, file, result, &process) : errno;
    free(options);
    if (error)
        return fail_with(why, "%s cannot be run: %s. It is part of cups-filters", filter->name,
                         strerror(error));

    int status = -1;
    while (waitpid(process, &status, 0) < 0 && errno == EINTR)
        continue;
    return status == 0 ||
           fail_with(why, "%s fails on the file, which may be damaged or encrypted", filter->name);
}

static bool run_pdftopdf(void *from, int file, int result, failure *why)
{
    return run(&pdftopdf, from, file, result, why);
}

static bool run_texttopdf(void *from, int file, int result, failure *why)
{
    return run(&texttopdf, from, file, result, why);
}

void detours_choose(job_options *from, conversion *asked)
{
    asked->pdf_to_pdf = (detour){is_called_for(&pdftopdf, from) ? run_pdftopdf : NULL, from};
    asked->text_to_pdf = (detour){is_called_for(&texttopdf, from) ? run_texttopdf : NULL, from};
}
