#include "tools/cli.h"

#include <errno.h>
#include <getopt.h>
#include <limits.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

const char *cli_program = PACKAGE_NAME;

enum { PROGRESS_WIDTH = 40 };

/* It stays set, because a child process cannot know whether its parent's line is showing. */
static bool has_shown_progress;

static void clear_progress(void)
{
    if (has_shown_progress)
        fprintf(stderr, "\r%*s\r", PROGRESS_WIDTH, "");
}

void cli_progress(const char *format, ...)
{
    if (!isatty(STDERR_FILENO))
        return;
    char line[PROGRESS_WIDTH + 1];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    fprintf(stderr, "\r%-*s", PROGRESS_WIDTH, line);
    has_shown_progress = true;
}

__attribute__((format(printf, 1, 0))) static void say(const char *format, va_list arguments)
{
    char line[2048];
    vsnprintf(line, sizeof line, format, arguments);
    for (char *at = line; *at; at++)
        if ((unsigned char)*at < ' ' || *at == 0x7F)
            *at = '?';
    clear_progress();
    fprintf(stderr, "%s: %s\n", cli_program, line);
}

void cli_say(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    say(format, arguments);
    va_end(arguments);
}

int cli_fail(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    say(format, arguments);
    va_end(arguments);
    return CLI_FAILED;
}

int cli_misuse(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    say(format, arguments);
    va_end(arguments);
    fprintf(stderr, "Try \"%s --help\".\n", cli_program);
    return CLI_USAGE;
}

int cli_bad_option(int refusal, char *const *argv)
{
    const char *word = argv[optind - 1];
    if (refusal == ':')
        return cli_misuse("%s needs a value", word);
    if (strncmp(word, "--", 2) != 0 && optopt > ' ' && optopt <= '~')
        return cli_misuse("there is no option -%c", optopt);
    return cli_misuse("there is no option %s", word);
}

const jpl_model *cli_model(const char *name)
{
    const jpl_model *model = jpl_model_find(name);
    if (model)
        return model;
    cli_say("there is no model \"%s\"", name);
    fputs("The models are:", stderr);
    for (size_t i = 0; jpl_model_at(i); i++)
        fprintf(stderr, " %s", jpl_model_at(i)->name);
    fputc('\n', stderr);
    return NULL;
}

void cli_print_models(void)
{
    puts("Models:");
    for (size_t i = 0; jpl_model_at(i); i++)
        printf("  %-18s %s\n", jpl_model_at(i)->name, jpl_model_at(i)->description);
}

bool cli_number(const char *text, uint64_t most, uint64_t *number)
{
    if (!*text || text[strspn(text, "0123456789")])
        return false;
    errno = 0;
    *number = strtoull(text, NULL, 10);
    return !errno && *number <= most;
}

const char *cli_input_name(const char *path)
{
    return strcmp(path, "-") == 0 ? "standard input" : path;
}

FILE *cli_open(const char *path)
{
    FILE *input = strcmp(path, "-") == 0 ? stdin : fopen(path, "rb");
    if (!input)
        cli_say("cannot open %s: %s", path, strerror(errno));
    return input;
}

bool cli_close(FILE *input, const char *path)
{
    bool failed = ferror(input);
    if (failed)
        cli_say("cannot read %s: %s", cli_input_name(path), strerror(errno));
    if (input != stdin)
        fclose(input);
    return !failed;
}

bool cli_read_rest(FILE *input, const char *path, size_t limit, jpl_buffer *contents)
{
    uint8_t piece[16384];
    for (size_t got; (got = fread(piece, 1, sizeof piece, input)) > 0;) {
        if (contents->length + got > limit)
            return !cli_fail("%s is longer than the limit of %zu bytes", cli_input_name(path),
                             limit);
        if (!jpl_buffer_append(contents, piece, got))
            return !cli_fail("out of memory");
    }
    return !ferror(input);
}

bool cli_read(const char *path, size_t limit, jpl_buffer *contents)
{
    FILE *input = cli_open(path);
    if (!input)
        return false;
    bool fits = cli_read_rest(input, path, limit, contents);
    return cli_close(input, path) && fits;
}

bool cli_make_folder(const char *folder)
{
    enum { ROOM_FOR_A_NAME = 64 };
    char path[PATH_MAX - ROOM_FOR_A_NAME];
    errno = *folder ? ENAMETOOLONG : ENOENT;
    if (!*folder || snprintf(path, sizeof path, "%s/", folder) >= (int)sizeof path)
        return false;
    for (char *slash = path; (slash = strchr(slash + 1, '/')); *slash = '/') {
        *slash = 0;
        if (access(path, F_OK) != 0 && mkdir(path, 0777) != 0 && errno != EEXIST)
            return false;
    }
    return true;
}

int cli_finish(int status)
{
    clear_progress();
    if (fflush(stdout) != 0 || ferror(stdout))
        return cli_fail("cannot write to standard output: %s", strerror(errno));
    return status;
}
