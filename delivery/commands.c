#include "delivery/commands.h"

#include "jpl/status.h"
#include "jpl/wire.h"

#include <string.h>

short_command command_bytes(const jpl_model *model, const jpl_command *command)
{
    short_command result = {.length = jpl_wire_head_length(model->dialect, command->op)};
    jpl_wire_put_head(model->dialect, command, result.bytes);
    return result;
}

static jpl_reader *reader_of(const jpl_model *model, const uint8_t *bytes, size_t length)
{
    jpl_reader *reader = jpl_reader_new_mixed(model);
    if (reader && jpl_reader_push(reader, bytes, length) == JPL_OK)
        return reader;
    jpl_reader_free(reader);
    return NULL;
}

size_t command_boundary(const jpl_model *model, const uint8_t *bytes, size_t length, size_t offset)
{
    jpl_reader *reader = reader_of(model, bytes, length);
    size_t end = 0;
    for (jpl_item item; reader && end < offset && jpl_reader_next(reader, &item);)
        end += item.length;
    jpl_reader_free(reader);
    return end < offset ? length : end;
}

bool commands_readable(const jpl_model *model, const uint8_t *bytes, size_t length)
{
    jpl_reader *reader = reader_of(model, bytes, length);
    bool readable = true;
    for (jpl_item item; reader && readable && jpl_reader_next(reader, &item);)
        readable = item.kind != JPL_ITEM_UNKNOWN;
    jpl_reader_free(reader);
    return readable;
}

size_t count_status_queries(const uint8_t *bytes, size_t length)
{
    const jpl_form *query = &jpl_forms[JPL_ASK_STATUS];
    size_t count = 0;
    for (size_t i = 0; i + query->opcode_length < length; i++) {
        uint8_t kind = bytes[i + query->opcode_length];
        count += bytes[i] == (uint8_t)query->opcode[0] && kind >= 1 && kind <= JPL_JQ_KIND &&
                 memcmp(bytes + i, query->opcode, query->opcode_length) == 0;
    }
    return count;
}
