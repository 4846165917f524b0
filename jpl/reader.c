#include "jpl/buffer.h"
#include "jpl/escpos.h"
#include "jpl/wire.h"

#include <stdlib.h>
#include <string.h>

struct jpl_reader {
    const jpl_dialect *dialect;
    jpl_buffer input;
    size_t taken; /* of the input, already handed out */
    uint64_t offset;
    jpl_buffer dots; /* a bitmap's dots, where the wire has another bit order */
    bool mixed, ended;
};

typedef enum { WHOLE, UNFINISHED, NO_COMMAND } parse_result;

jpl_reader *jpl_reader_new(const jpl_model *model)
{
    jpl_reader *reader = calloc(1, sizeof *reader);
    if (reader)
        reader->dialect = model->dialect;
    return reader;
}

jpl_reader *jpl_reader_new_mixed(const jpl_model *model)
{
    jpl_reader *reader = jpl_reader_new(model);
    if (reader)
        reader->mixed = true;
    return reader;
}

void jpl_reader_free(jpl_reader *reader)
{
    if (reader) {
        jpl_buffer_free(&reader->input);
        jpl_buffer_free(&reader->dots);
    }
    free(reader);
}

jpl_result jpl_reader_push(jpl_reader *reader, const void *bytes, size_t length)
{
    jpl_buffer_drop(&reader->input, reader->taken);
    reader->taken = 0;
    /* Room for the dots is made now, so that jpl_reader_next() cannot fail. */
    if (reader->dialect->low_bit_first &&
        !jpl_buffer_reserve(&reader->dots, reader->input.length + length))
        return JPL_ERROR_MEMORY;
    return jpl_buffer_append(&reader->input, bytes, length) ? JPL_OK : JPL_ERROR_MEMORY;
}

void jpl_reader_end(jpl_reader *reader)
{
    reader->ended = true;
}

size_t jpl_reader_pending(const jpl_reader *reader)
{
    return reader->input.length - reader->taken;
}

static parse_result match_opcode(const uint8_t *bytes, size_t length, jpl_op *op)
{
    parse_result result = NO_COMMAND;
    for (jpl_op candidate = 0; candidate < JPL_OP_COUNT; candidate++) {
        const jpl_form *form = &jpl_forms[candidate];
        bool whole = length >= form->opcode_length;
        if (bytes[0] != (uint8_t)form->opcode[0] ||
            memcmp(bytes, form->opcode, whole ? form->opcode_length : length) != 0)
            continue;
        if (whole) {
            *op = candidate;
            return WHOLE;
        }
        result = UNFINISHED;
    }
    return result;
}

static parse_result parse_string(const uint8_t *bytes, size_t length, jpl_item *item)
{
    bool at_limit = length > JPL_MAX_STRING;
    const uint8_t *end = memchr(bytes, 0, at_limit ? JPL_MAX_STRING + 1 : length);
    if (!end)
        return at_limit ? NO_COMMAND : UNFINISHED;
    item->command.data = bytes;
    item->command.length = (size_t)(end - bytes);
    item->length += item->command.length + 1;
    return WHOLE;
}

static parse_result parse_dots(jpl_reader *reader, const uint8_t *bytes, size_t length,
                               jpl_item *item)
{
    uint64_t needed = jpl_wire_dots_length(&item->command);
    if (needed > JPL_MAX_BITMAP)
        return NO_COMMAND;
    if (needed > length)
        return UNFINISHED;
    item->command.data = bytes;
    item->command.length = (size_t)needed;
    item->length += item->command.length;
    if (reader->dialect->low_bit_first) {
        jpl_wire_copy_dots(reader->dialect, reader->dots.bytes, bytes, item->command.length);
        item->command.data = reader->dots.bytes;
    }
    return WHOLE;
}

static parse_result parse_command(jpl_reader *reader, size_t length, jpl_item *item)
{
    parse_result result = match_opcode(item->bytes, length, &item->command.op);
    if (result != WHOLE)
        return result;
    size_t head = jpl_wire_head_length(reader->dialect, item->command.op);
    if (length < head)
        return UNFINISHED;
    jpl_wire_get_head(reader->dialect, item->bytes, &item->command);
    item->length = head;

    switch (jpl_forms[item->command.op].payload) {
    case JPL_PAYLOAD_STRING: return parse_string(item->bytes + head, length - head, item);
    case JPL_PAYLOAD_DOTS: return parse_dots(reader, item->bytes + head, length - head, item);
    default: return WHOLE;
    }
}

static parse_result parse_escpos(size_t length, jpl_item *item)
{
    const jpl_escpos *command = jpl_escpos_find(item->bytes, length);
    if (!command)
        return NO_COMMAND;
    item->kind = JPL_ITEM_ESCPOS;
    item->length = command->length;
    return length < command->length ? UNFINISHED : WHOLE;
}

static bool is_padding(uint8_t byte)
{
    return byte == 0 || byte == '\n' || byte == '\r';
}

bool jpl_reader_next(jpl_reader *reader, jpl_item *item)
{
    size_t length = jpl_reader_pending(reader);
    if (!length)
        return false;
    *item = (jpl_item){.kind = JPL_ITEM_COMMAND,
                       .offset = reader->offset,
                       .bytes = reader->input.bytes + reader->taken};

    parse_result result = parse_command(reader, length, item);
    if (result == NO_COMMAND && reader->mixed)
        result = parse_escpos(length, item);
    if (result == UNFINISHED) {
        if (!reader->ended)
            return false;
        item->kind = JPL_ITEM_CUT_SHORT;
        item->length = length;
    } else if (result == NO_COMMAND) {
        item->kind = is_padding(item->bytes[0]) ? JPL_ITEM_PADDING : JPL_ITEM_UNKNOWN;
        item->length = 1;
    }
    reader->taken += item->length;
    reader->offset += item->length;
    return true;
}
