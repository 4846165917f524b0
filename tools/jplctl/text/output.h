/* The stream being built, and the printer's state at its end. */
#ifndef TEXT_OUTPUT_H
#define TEXT_OUTPUT_H

#include "jpl/jpl.h"
#include "tools/jplctl/text/source.h"

/* Start with {.checker.model = model, .stream = stream}. The functions are false after a
 * message. */
typedef struct {
    jpl_checker checker;
    jpl_buffer *stream;
    jpl_encoding encoding;
    unsigned unprinted_line; /* of a page begin that no print has followed, or 0 */
    bool page_open;          /* no page end has followed it */
    bool end_missed;         /* which is said only once */
    jpl_reader *reader;      /* for a run of hex */
    unsigned hex_line;       /* where its unfinished command began */
    bool lost;               /* among unknown bytes, of which only the first is reported */
} output;

/* An unchecked command need only fit its bytes. */
bool output_command(output *out, const place *at, const jpl_command *command, bool checked);

/* Bytes go out as they are. If `checked`, what is odd about them draws a warning. */
bool output_bytes(output *out, const place *at, const jpl_buffer *bytes, bool checked);
bool output_inside_command(const output *out);

/* Ends a run of bytes. If `checked`, it must not end inside a command. */
bool output_end_bytes(output *out, const char *file, bool checked);

void output_warn_if_unprinted(const output *out, const char *file);

#endif
