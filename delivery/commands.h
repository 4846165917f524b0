/* Small questions about JPL's bytes. */
#ifndef DELIVERY_COMMANDS_H
#define DELIVERY_COMMANDS_H

#include "jpl/table.h"

/* A command that has no text or dots. */
typedef struct {
    uint8_t bytes[JPL_MAX_HEAD];
    size_t length;
} short_command;

/* Not checked against the model: a printer may answer as another family than its row says. */
short_command command_bytes(const jpl_model *model, const jpl_command *command);

/* The first place at or after `offset` that lies between commands. */
size_t command_boundary(const jpl_model *model, const uint8_t *bytes, size_t length, size_t offset);

/* Whether the bytes are nothing but commands and padding, the last command perhaps unfinished. */
bool commands_readable(const jpl_model *model, const uint8_t *bytes, size_t length);

/* How often the bytes hold what looks like a status query, inside a command or not. */
size_t count_status_queries(const uint8_t *bytes, size_t length);

#endif
