#include "jpl/wire.h"

#include "jpl/barcode.h"

#include <string.h>

/* Added to a type number that the short list lacks, so that it cannot pass for a known type. */
#define UNLISTED_TYPE 256

unsigned jpl_wire_bits(const jpl_dialect *dialect, const jpl_field *field)
{
    return field->rule == JPL_RULE_BARCODE_HEIGHT && dialect->short_type_list ? 16 : field->bits;
}

size_t jpl_wire_head_length(const jpl_dialect *dialect, jpl_op op)
{
    size_t bits = 0;
    for (const jpl_field *field = jpl_forms[op].fields; field->name; field++)
        bits += jpl_wire_bits(dialect, field);
    return jpl_forms[op].opcode_length + bits / 8;
}

static uint32_t to_wire(const jpl_dialect *dialect, jpl_rule rule, uint32_t value)
{
    if (dialect->counts_from_one && (rule == JPL_RULE_SCALE || rule == JPL_RULE_QR_ECC))
        return value ? value - 1 : 0;
    if (dialect->short_type_list && rule == JPL_RULE_BARCODE_TYPE)
        return jpl_barcode_rules[value].short_list_number;
    return value;
}

static uint32_t type_in_short_list(uint32_t number)
{
    for (uint32_t type = 0; number && type < JPL_BARCODE_TYPE_COUNT; type++)
        if (jpl_barcode_rules[type].short_list_number == number)
            return type;
    return UNLISTED_TYPE + number;
}

static uint32_t from_wire(const jpl_dialect *dialect, jpl_rule rule, uint32_t value)
{
    if (dialect->counts_from_one && rule == JPL_RULE_SCALE)
        return value ? value + 1 : 0;
    if (dialect->counts_from_one && rule == JPL_RULE_QR_ECC)
        return value + 1;
    if (dialect->short_type_list && rule == JPL_RULE_BARCODE_TYPE)
        return type_in_short_list(value);
    return value;
}

bool jpl_wire_holds(const jpl_dialect *dialect, const jpl_field *field, uint32_t value)
{
    uint64_t number = to_wire(dialect, field->rule, value);
    if (dialect->short_type_list && field->rule == JPL_RULE_BARCODE_TYPE)
        return number != 0;
    return number >> jpl_wire_bits(dialect, field) == 0;
}

void jpl_wire_put_head(const jpl_dialect *dialect, const jpl_command *command, uint8_t *head)
{
    const jpl_form *form = &jpl_forms[command->op];
    memcpy(head, form->opcode, form->opcode_length);
    head += form->opcode_length;

    uint64_t held = 0;
    unsigned held_bits = 0;
    for (const jpl_field *field = form->fields; field->name; field++) {
        held |= (uint64_t)to_wire(dialect, field->rule, jpl_field_get(field, command)) << held_bits;
        for (held_bits += jpl_wire_bits(dialect, field); held_bits >= 8; held_bits -= 8) {
            *head++ = (uint8_t)held;
            held >>= 8U;
        }
    }
}

bool jpl_wire_append(const jpl_dialect *dialect, const jpl_command *command, jpl_buffer *stream)
{
    jpl_payload payload = jpl_forms[command->op].payload;
    size_t head = jpl_wire_head_length(dialect, command->op);
    size_t body = payload == JPL_PAYLOAD_NONE ? 0 : command->length;
    size_t total = head + body + (payload == JPL_PAYLOAD_STRING);
    if (!jpl_buffer_reserve(stream, total))
        return false;

    uint8_t *out = stream->bytes + stream->length;
    jpl_wire_put_head(dialect, command, out);
    if (body && payload == JPL_PAYLOAD_DOTS)
        jpl_wire_copy_dots(dialect, out + head, command->data, body);
    else if (body)
        memcpy(out + head, command->data, body);
    if (payload == JPL_PAYLOAD_STRING)
        out[head + body] = 0;
    stream->length += total;
    return true;
}

void jpl_wire_get_head(const jpl_dialect *dialect, const uint8_t *head, jpl_command *command)
{
    const jpl_form *form = &jpl_forms[command->op];
    head += form->opcode_length;

    uint64_t held = 0;
    unsigned held_bits = 0;
    for (const jpl_field *field = form->fields; field->name; field++) {
        unsigned bits = jpl_wire_bits(dialect, field);
        for (; held_bits < bits; held_bits += 8)
            held |= (uint64_t)*head++ << held_bits;
        uint32_t value = (uint32_t)(held & (((uint64_t)1 << bits) - 1));
        jpl_field_set(field, command, from_wire(dialect, field->rule, value));
        held >>= bits;
        held_bits -= bits;
    }
}

uint64_t jpl_wire_dots_length(const jpl_command *bitmap)
{
    return ((uint64_t)bitmap->width + 7) / 8 * bitmap->height;
}

static uint8_t mirror(unsigned byte)
{
    byte = (byte & 0xF0U) >> 4U | (byte & 0x0FU) << 4U;
    byte = (byte & 0xCCU) >> 2U | (byte & 0x33U) << 2U;
    return (uint8_t)((byte & 0xAAU) >> 1U | (byte & 0x55U) << 1U);
}

void jpl_wire_copy_dots(const jpl_dialect *dialect, uint8_t *to, const uint8_t *from, size_t length)
{
    if (!dialect->low_bit_first) {
        memcpy(to, from, length);
        return;
    }
    for (size_t i = 0; i < length; i++)
        to[i] = mirror(from[i]);
}
