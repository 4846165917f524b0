#include "app/state.h"

#include "app/server.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* What PAPPL reads as one line. */
enum { LONGEST_LINE = 2040 };

/* The places where PAPPL's own applications keep theirs. */
static void name_usual_folder(char *path, size_t size)
{
    const char *base = getenv("SNAP_COMMON");
    base = base ? base : getuid() == 0 ? "/var/lib" : getenv("XDG_CONFIG_HOME");
    const char *home = getenv("HOME");
    if (base)
        snprintf(path, size, "%s/%s", base, SERVER_NAME);
    else
        snprintf(path, size, "%s/.config/%s", home ? home : ".", SERVER_NAME);
}

static bool make_folders(char *path)
{
    for (char *slash = path; *slash && (slash = strchr(slash + 1, '/'));) {
        *slash = '\0';
        mkdir(path, S_IRWXU);
        *slash = '/';
    }
    return (mkdir(path, S_IRWXU) == 0 || errno == EEXIST) && access(path, W_OK) == 0;
}

bool state_find(state_folder *state, const char *given, failure *why)
{
    if (given)
        snprintf(state->path, sizeof state->path, "%s", given);
    else
        name_usual_folder(state->path, sizeof state->path);
    snprintf(state->spool, sizeof state->spool, "%s/spool", state->path);
    snprintf(state->file, sizeof state->file, "%s/state", state->path);
    return make_folders(state->path) ||
           fail_with(why, "%.150s cannot keep the settings: %s", state->path, strerror(errno));
}

void state_load(pappl_system_t *system, state_folder *state)
{
    papplSystemLoadState(system, state->file);
    papplSystemSetSaveCallback(system, state_save, state);
}

/* A job's line ends only outside the quotes, which hold names that a client chose. */
static bool read_line(FILE *from, char line[LONGEST_LINE + 1])
{
    size_t length = 0;
    bool is_quoted = false;
    bool is_escaped = false;
    int c;
    while ((c = getc(from)) != EOF && (c != '\n' || is_quoted)) {
        bool is_job = length >= strlen("Job ") && memcmp(line, "Job ", strlen("Job ")) == 0;
        is_quoted ^= is_job && c == '"' && !is_escaped;
        is_escaped = c == '\\' && !is_escaped;
        if (length < LONGEST_LINE)
            line[length++] = (char)(c < ' ' ? ' ' : c);
    }
    line[length] = '\0';
    return c != EOF;
}

/* PAPPL loads this setting, but forgets to save it. */
static void add_speed(pappl_system_t *system, const char *fields, FILE *to)
{
    cups_option_t *parsed = NULL;
    int count = cupsParseOptions(fields, 0, &parsed);
    int id = cupsGetIntegerOption("id", count, parsed);
    pappl_pr_driver_data_t data;
    if (papplPrinterGetDriverData(papplSystemFindPrinter(system, NULL, id, NULL), &data))
        fprintf(to, "print-speed-default %d\n", data.speed_default);
    cupsFreeOptions(count, parsed);
}

/* PAPPL would read the rest of a job's name as settings, after a line break or too many bytes. */
static void copy_mended(pappl_system_t *system, FILE *from, FILE *to)
{
    for (char line[LONGEST_LINE + 1]; read_line(from, line);) {
        if (strlen(line) < LONGEST_LINE)
            fprintf(to, "%s\n", line);
        if (strncmp(line, "<Printer ", strlen("<Printer ")) == 0)
            add_speed(system, line + strlen("<Printer "), to);
    }
}

static bool write_mended(pappl_system_t *system, const char *raw, const char *mended)
{
    FILE *from = fopen(raw, "re");
    FILE *to = from ? fopen(mended, "we") : NULL;
    if (to)
        copy_mended(system, from, to);
    bool written = to && fflush(to) == 0 && !ferror(to) && fsync(fileno(to)) == 0;
    if (from)
        fclose(from);
    return to && fclose(to) == 0 && written;
}

/* By way of other files, since a shop's computer is switched off at the wall. */
bool state_save(pappl_system_t *system, void *state)
{
    const state_folder *folder = state;
    char raw[sizeof folder->file + 4];
    char mended[sizeof raw];
    snprintf(raw, sizeof raw, "%s.raw", folder->file);
    snprintf(mended, sizeof mended, "%s.new", folder->file);
    bool saved = papplSystemSaveState(system, raw) && write_mended(system, raw, mended) &&
                 rename(mended, folder->file) == 0;
    if (!saved)
        papplLog(system, PAPPL_LOGLEVEL_ERROR, "The settings cannot be saved in %s: %s.",
                 folder->file, strerror(errno));
    unlink(raw);
    return saved;
}
