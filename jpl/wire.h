/* A command's fields and dots as bytes, and back. All that a dialect changes on the wire is here.
 */
#ifndef JPL_WIRE_H
#define JPL_WIRE_H

#include "jpl/buffer.h"
#include "jpl/table.h"

unsigned jpl_wire_bits(const jpl_dialect *dialect, const jpl_field *field);

/* The head is the opcode and the fields: all but a string or dots. */
size_t jpl_wire_head_length(const jpl_dialect *dialect, jpl_op op);

/* Whether the field has bytes for the value, which must be among its choices if it has any. */
bool jpl_wire_holds(const jpl_dialect *dialect, const jpl_field *field, uint32_t value);

/* For both, the fields must hold their values, and a string no 00. False without memory. */
void jpl_wire_put_head(const jpl_dialect *dialect, const jpl_command *command, uint8_t *head);
bool jpl_wire_append(const jpl_dialect *dialect, const jpl_command *command, jpl_buffer *stream);

/* Fills in the fields of a command whose op is set. */
void jpl_wire_get_head(const jpl_dialect *dialect, const uint8_t *head, jpl_command *command);

/* The bytes of dots that a bitmap of this width and height carries. */
uint64_t jpl_wire_dots_length(const jpl_command *bitmap);

/* Copies dots to or from the wire: the change is its own inverse. */
void jpl_wire_copy_dots(const jpl_dialect *dialect, uint8_t *to, const uint8_t *from,
                        size_t length);

#endif
