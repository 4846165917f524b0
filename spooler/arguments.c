#include "spooler/arguments.h"

#include "imaging/settings.h"
#include "spooler/log.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { ARGUMENT_JOB = 1, ARGUMENT_COPIES = 4, ARGUMENT_OPTIONS, ARGUMENT_FILE };

bool arguments_parse(int argc, char *const argv[], const char *program, arguments *given)
{
    if (argc != ARGUMENT_FILE && argc != ARGUMENT_FILE + 1) {
        fprintf(stderr, "Usage: %s JOB USER TITLE COPIES OPTIONS [FILE]\n", program);
        return false;
    }
    long copies = strtol(argv[ARGUMENT_COPIES], NULL, 10);
    *given = (arguments){.job = strtol(argv[ARGUMENT_JOB], NULL, 10),
                         .copies = copies > 1 ? copies : 1,
                         .options = argv[ARGUMENT_OPTIONS],
                         .file = argc > ARGUMENT_FILE ? argv[ARGUMENT_FILE] : NULL};
    return true;
}

bool arguments_copies_allowed(const arguments *given)
{
    if (given->copies > MAX_COPIES)
        log_line("ERROR", "%ld copies are past the limit of %d", given->copies, MAX_COPIES);
    return given->copies <= MAX_COPIES;
}

int arguments_open(const arguments *given)
{
    int descriptor = given->file ? open(given->file, O_RDONLY | O_CLOEXEC) : STDIN_FILENO;
    if (descriptor < 0)
        log_line("ERROR", "%s cannot be opened: %s", given->file, strerror(errno));
    return descriptor;
}

bool document_type_is(const char *prefix)
{
    const char *type = getenv("CONTENT_TYPE");
    return type && strncmp(type, prefix, strlen(prefix)) == 0;
}
