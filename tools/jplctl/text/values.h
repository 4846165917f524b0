/* The value of one word: a number, a length, a choice, a flag or a string. */
#ifndef TEXT_VALUES_H
#define TEXT_VALUES_H

#include "jpl/table.h"
#include "tools/jplctl/text/words.h"

/* NULL if the field has no choice of that name. */
const jpl_choice *value_choice(const jpl_field *field, span name);

/* Both are false after a message. */
bool value_of_field(const place *at, const jpl_model *model, const jpl_field *field, span text,
                    uint32_t *value);
bool value_of_string(const place *at, span text, jpl_encoding encoding, jpl_buffer *bytes);

/* Adds a name to a list such as "x, y, size". */
#define LIST_SIZE 512
void list_add(char list[LIST_SIZE], const char *name);

#endif
