/* Label text to a stream. docs/label-text.md describes the language. */
#ifndef TEXT_COMPILE_H
#define TEXT_COMPILE_H

#include "jpl/buffer.h"
#include "jpl/jpl.h"

#include <stdio.h>

/* How a dump starts, before the name of a model and a semicolon. */
#define READ_AS "# Read as "

typedef struct {
    const jpl_model *model; /* NULL for the one that a dump's first line names, or the default */
    const char *file;       /* its name in messages; pictures are looked for beside it */
    const char *encoding;   /* of the file, for iconv; NULL to tell from its first bytes */
    FILE *(*open_picture)(const char *path, const char *mode);
} compile_request;

/* False after a message that gives the file, the line and the cause. */
bool compile(const compile_request *request, const jpl_buffer *saved, jpl_buffer *stream);

/* Whether a text file that starts so has a command, or the hex of one, as its first word. */
bool is_label_text(const uint8_t *head, size_t length);

#endif
