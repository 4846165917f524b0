#include "jpl/wire.h"
#include "tests/unit/unit.h"

#include <string.h>

static jpl_reader *reader_of(const char *model, const uint8_t *bytes, size_t length)
{
    jpl_reader *reader = jpl_reader_new(jpl_model_find(model));
    assert_int_equal(jpl_reader_push(reader, bytes, length), JPL_OK);
    return reader;
}

static jpl_item next(jpl_reader *reader, jpl_item_kind kind)
{
    jpl_item item;
    assert_true(jpl_reader_next(reader, &item));
    assert_int_equal(item.kind, kind);
    return item;
}

TEST(literal_bytes_give_their_fields)
{
    jpl_reader *reader = reader_of("my-lp567", BYTES("\x1A\x5B\x01\x01\0\x02\0\x80\x01\x40\x01\x01"
                                                     "\x1A\x21\x01\x40\0\x41\0\x09\0\x01\0\x07\x32"
                                                     "\x1A\x80"));
    jpl_command page = next(reader, JPL_ITEM_COMMAND).command;
    assert_true(page.op == JPL_PAGE && page.x == 1 && page.y == 2 && page.width == 384 &&
                page.height == 320 && page.rotate == 1);
    jpl_item item = next(reader, JPL_ITEM_COMMAND);
    jpl_command bitmap = item.command;
    assert_true(bitmap.op == JPL_BITMAP && bitmap.x == 64 && bitmap.y == 65 && bitmap.inverse &&
                bitmap.rotate == 3 && bitmap.scale_x == 2 && bitmap.scale_y == 3);
    assert_true(item.offset == 12 && item.length == 15 && bitmap.length == 2);
    assert_memory_equal(bitmap.data, "\x1A\x80", 2);
    jpl_reader_free(reader);
}

TEST(what_is_no_command_is_told_apart)
{
    jpl_reader *reader = reader_of("jpl-2in", BYTES("\0\n\x1A\x1B\x40\x1A\x54\0\0\0\0\0ab"));
    next(reader, JPL_ITEM_PADDING);
    next(reader, JPL_ITEM_PADDING);
    assert_int_equal(next(reader, JPL_ITEM_UNKNOWN).offset, 2);
    assert_int_equal(next(reader, JPL_ITEM_COMMAND).command.op, JPL_INIT);
    jpl_item item;
    assert_false(jpl_reader_next(reader, &item));
    jpl_reader_end(reader);
    assert_int_equal(next(reader, JPL_ITEM_CUT_SHORT).length, 9);
    assert_false(jpl_reader_next(reader, &item));
    jpl_reader_free(reader);
}

TEST(a_command_past_the_limits_is_not_waited_for)
{
    jpl_reader *reader = reader_of("jpl-2in", BYTES("\x1A\x21\0\0\0\0\0\xFF\xFF\xFF\xFF"));
    next(reader, JPL_ITEM_UNKNOWN);
    jpl_reader_free(reader);

    uint8_t text[JPL_MAX_STRING];
    memset(text, 'a', sizeof text);
    reader = reader_of("jpl-2in", BYTES("\x1A\x54\0\0\0\0\0"));
    jpl_item item;
    jpl_reader_push(reader, text, sizeof text);
    assert_false(jpl_reader_next(reader, &item));
    jpl_reader_push(reader, text, 1);
    next(reader, JPL_ITEM_UNKNOWN);
    jpl_reader_free(reader);
}

TEST(the_table_is_unambiguous_and_its_heads_fit)
{
    for (jpl_op op = 0; op < JPL_OP_COUNT; op++) {
        const jpl_form *form = &jpl_forms[op];
        for (const jpl_form *other = jpl_forms; other < jpl_forms + JPL_OP_COUNT; other++)
            if (other != form && other->opcode_length >= form->opcode_length)
                assert_memory_not_equal(form->opcode, other->opcode, form->opcode_length);
        for (size_t i = 0; jpl_model_at(i); i++)
            assert_in_range(jpl_wire_head_length(jpl_model_at(i)->dialect, op), 2, JPL_MAX_HEAD);
    }
}

/* Mostly valid: the writer refuses the rest. */
static jpl_command random_command(uint64_t *seed, uint8_t data[256])
{
    jpl_command command = {.op = random_below(seed, JPL_OP_COUNT), .data = data};
    const jpl_form *form = &jpl_forms[command.op];
    for (const jpl_field *field = form->fields; field->name; field++) {
        uint32_t span = field->max - field->min < 40 ? field->max - field->min + 1 : 40;
        jpl_field_set(field, &command, field->min + random_below(seed, field->choices ? 5 : span));
    }
    if (command.op == JPL_PAGE)
        command.width = command.height = 40;
    bool dots = form->payload == JPL_PAYLOAD_DOTS;
    command.length = dots ? (size_t)jpl_wire_dots_length(&command) : 6 + random_below(seed, 7);
    for (size_t i = 0; i < command.length; i++)
        data[i] = (uint8_t)(dots ? random_below(seed, 256) : '0' + random_below(seed, 10));
    return command;
}

static void copy_in_random_pieces(const jpl_model *model, uint64_t *seed, const uint8_t *bytes,
                                  size_t length, jpl_writer *copy)
{
    jpl_reader *reader = jpl_reader_new(model);
    for (size_t at = 0; at < length;) {
        size_t piece = 1 + random_below(seed, length - at < 20 ? 1 : 20);
        jpl_reader_push(reader, bytes + at, piece);
        at += piece;
        for (jpl_item item; jpl_reader_next(reader, &item);) {
            assert_int_equal(item.kind, JPL_ITEM_COMMAND);
            assert_int_equal(jpl_write(copy, &item.command), JPL_OK);
        }
    }
    jpl_reader_free(reader);
}

TEST(random_streams_split_anywhere_are_read_as_written)
{
    uint64_t seed = 1;
    for (size_t i = 0; jpl_model_at(i); i++) {
        const jpl_model *model = jpl_model_at(i);
        jpl_writer *original = jpl_writer_new(model);
        jpl_writer *copy = jpl_writer_new(model);
        uint64_t written = 0;
        for (int n = 0; n < 20000; n++) {
            uint8_t data[256];
            jpl_command command = random_command(&seed, data);
            if (jpl_write(original, &command) == JPL_OK)
                written |= JPL_OP_BIT(command.op);
        }
        assert_true(written == (model->dialect->commands | model->extra_commands));

        size_t length;
        size_t copied_length;
        const uint8_t *bytes = jpl_writer_bytes(original, &length);
        copy_in_random_pieces(model, &seed, bytes, length, copy);
        const uint8_t *copied = jpl_writer_bytes(copy, &copied_length);
        assert_int_equal(copied_length, length);
        assert_memory_equal(copied, bytes, length);
        jpl_writer_free(original);
        jpl_writer_free(copy);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(literal_bytes_give_their_fields),
        cmocka_unit_test(what_is_no_command_is_told_apart),
        cmocka_unit_test(a_command_past_the_limits_is_not_waited_for),
        cmocka_unit_test(the_table_is_unambiguous_and_its_heads_fit),
        cmocka_unit_test(random_streams_split_anywhere_are_read_as_written),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
