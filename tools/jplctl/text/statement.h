/* One line of label text as a command, by way of the command table. */
#ifndef TEXT_STATEMENT_H
#define TEXT_STATEMENT_H

#include "tools/jplctl/text/values.h"

typedef struct {
    jpl_command command;   /* without its data */
    span string, file;     /* each has a NULL start if the line does not give it */
    jpl_encoding encoding; /* for the string; the caller presets the printer's */
} statement;

bool statement_is_named(span name);

/* `arguments` is the line after the command's name. False after a message. */
bool statement_read(statement *result, const place *at, const jpl_model *model, span name,
                    span arguments, bool checked);

#endif
