#include "tools/jplctl/sharing.h"

#include "tools/jplctl/queue_ppd.h"
#include "tools/jplctl/scheduler.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define READY "ReadyPaperSizes"

/* Any such line replaces cupsd's built-in lists, on which other printers depend. */
#define OFFICE_SIZES "A4,A3,A5,A6,EnvDL,Letter,Legal,Tabloid,4x6,Env10"

typedef struct {
    const char *page_size;
    bool lists_sizes, lists_ours, listens_outside;
} findings;

static bool is_local(const char *address)
{
    return *address == '/' || strncasecmp(address, "localhost", 9) == 0 ||
           strncmp(address, "127.", 4) == 0 || strncmp(address, "[::1]", 5) == 0;
}

static void examine(char *line, findings *found)
{
    static const char separators[] = " \t\r\n,";
    char *rest;
    const char *directive = strtok_r(line, separators, &rest);
    for (char *value; directive && (value = strtok_r(NULL, separators, &rest));) {
        if (strcasecmp(directive, READY) == 0) {
            found->lists_sizes = true;
            found->lists_ours |= strcmp(value, found->page_size) == 0;
        }
        found->listens_outside |= strcasecmp(directive, "Port") == 0 ||
                                  (strcasecmp(directive, "Listen") == 0 && !is_local(value));
    }
}

/* Closes the original. */
static FILE *examined_copy(FILE *config, findings *found)
{
    FILE *copy = scratch_file();
    char *line = NULL;
    for (size_t size = 0; copy && getline(&line, &size, config) > 0;) {
        fputs(line, copy);
        line[strcspn(line, "#")] = '\0';
        examine(line, found);
    }
    free(line);
    fclose(config);
    return copy;
}

/* cupsd adds up all such lines. Closes the file. */
static bool add_ready_size(FILE *config, const findings *found, idle_request patience)
{
    fprintf(config, "\n" READY " %s%s\n", found->lists_sizes ? "" : OFFICE_SIZES ",",
            found->page_size);
    if (!scratch_finish(config))
        return false;
    patience.every_queue = true;
    bool written = await_idle(&patience) && scheduler_write_config(config);
    fclose(config);
    return written;
}

bool sharing_prepare(const char *page_size, idle_request patience)
{
    findings found = {.page_size = page_size};
    FILE *config = scheduler_read_config();
    FILE *copy = config ? examined_copy(config, &found) : NULL;
    if (!copy)
        return false;
    if (size_is_custom(page_size) || found.lists_ours)
        fclose(copy);
    else if (!add_ready_size(copy, &found, patience))
        return false;

    if (size_is_custom(page_size))
        puts("This is not a stock size, and phones offer only those.");
    /* That would publish the other shared queues too, so it is the administrator's decision. */
    if (!found.listens_outside)
        puts("CUPS serves only this computer. To open it to the local network:\n"
             "  sudo cupsctl --share-printers");
    return true;
}
