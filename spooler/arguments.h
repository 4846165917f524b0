/* The command line that cupsd gives every filter and backend: see filter(7). */
#ifndef SPOOLER_ARGUMENTS_H
#define SPOOLER_ARGUMENTS_H

#include <stdbool.h>

typedef struct {
    long job;
    long copies; /* at least 1. Whether they are still to be made depends on who came before */
    const char *options;
    const char *file; /* NULL for standard input */
} arguments;

/* False after a usage message that starts with `program`. */
bool arguments_parse(int argc, char *const argv[], const char *program, arguments *given);

/* False after an ERROR. */
bool arguments_copies_allowed(const arguments *given);

/* The descriptor of the job's data, or -1 after an ERROR. */
int arguments_open(const arguments *given);

/* Whether the type of the file that the user printed starts so. */
bool document_type_is(const char *prefix);

#endif
