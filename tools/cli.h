/* What the command-line programs share: exit codes, messages, and naming a model or an input. */
#ifndef TOOLS_CLI_H
#define TOOLS_CLI_H

#include "jpl/buffer.h"
#include "jpl/jpl.h"

#include <stdio.h>

enum { CLI_OK, CLI_FAILED, CLI_USAGE };

/* Starts every message. main() sets it. */
extern const char *cli_program;

/* One line on standard error. Control characters become '?', so that quoted text stays text. */
__attribute__((format(printf, 1, 2))) void cli_say(const char *format, ...);

/* On a terminal, a line that the next one or any message replaces. Elsewhere, nothing. */
__attribute__((format(printf, 1, 2))) void cli_progress(const char *format, ...);

/* These say it and return CLI_FAILED and CLI_USAGE. */
__attribute__((format(printf, 1, 2))) int cli_fail(const char *format, ...);
__attribute__((format(printf, 1, 2))) int cli_misuse(const char *format, ...);

/* For what getopt_long() refused. Its option string must start with ':'. Returns CLI_USAGE. */
int cli_bad_option(int refusal, char *const *argv);

/* NULL, after a message that lists the models, if there is none of that name. */
const jpl_model *cli_model(const char *name);
void cli_print_models(void);

/* A decimal number from 0 to `most`, and nothing else. */
bool cli_number(const char *text, uint64_t most, uint64_t *number);

/* "-" is standard input. NULL after a message. */
FILE *cli_open(const char *path);
const char *cli_input_name(const char *path);

/* False, after a message, if reading had failed. */
bool cli_close(FILE *input, const char *path);

/* Appends a whole input. False, after a message, on an error or past `limit` bytes. */
bool cli_read(const char *path, size_t limit, jpl_buffer *contents);

/* The same for an open input. It leaves the message about a failed read to cli_close(). */
bool cli_read_rest(FILE *input, const char *path, size_t limit, jpl_buffer *contents);

/* With any folders above it that are missing. False sets errno, and says nothing. */
bool cli_make_folder(const char *folder);

/* What main() returns: `status`, or CLI_FAILED if standard output could not be written. */
int cli_finish(int status);

#endif
