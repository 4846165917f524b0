#include "jpl/jpl.h"
#include "tests/unit/unit.h"

#include <string.h>

#define DATA(literal) .data = (literal), .length = sizeof(literal) - 1
#define CHINESE "\xB0\xAE\xCE\xD2\xD6\xD0\xBB\xAA"

static const jpl_command page = {JPL_PAGE, .width = 384, .height = 320};

typedef struct {
    const char *model;
    jpl_command command;
    const uint8_t *bytes;
    size_t length;
} example;

/* clang-format off */
static const example examples[] = {
    /* The manuals' own examples. */
    {"jpl-2in", {.op = JPL_INIT}, BYTES("\x1B\x40")},
    {"jpl-2in", {JPL_PAGE, .width = 384, .height = 320}, BYTES("\x1A\x5B\x01\0\0\0\0\x80\x01\x40\x01\0")},
    {"jpl-2in", {.op = JPL_PRINT}, BYTES("\x1A\x4F\0")},
    {"jpl-2in", {JPL_PRINT_COPIES, .copies = 1}, BYTES("\x1A\x4F\x01\x01")},
    {"jpl-2in", {.op = JPL_FEED}, BYTES("\x1A\x0C\0")},
    {"jpl-2in", {.op = JPL_FEED_LABEL}, BYTES("\x1A\x0C\x30")},
    {"jpl-2in", {JPL_TEXT_PLAIN, DATA(CHINESE)}, BYTES("\x1A\x54\0\0\0\0\0" CHINESE "\0")},
    {"jpl-2in", {JPL_TEXT, .x = 160, .size = 24, .rotate = 1, .scale_x = 3, .scale_y = 3, DATA("\xC4\xE3\xBA\xC3")},
     BYTES("\x1A\x54\x01\xA0\0\0\0\x18\0\x10\x33\xC4\xE3\xBA\xC3\0")},
    {"jpl-2in", {JPL_LINE, .x2 = 256, .width = 8, .color = JPL_BLACK}, BYTES("\x1A\x5C\x01\0\0\0\0\0\x01\0\0\x08\0\x01")},
    {"jpl-2in", {JPL_BOX, .x = 16, .y = 16, .x2 = 256, .y2 = 256, .width = 8, .color = JPL_BLACK},
     BYTES("\x1A\x26\x01\x10\0\x10\0\0\x01\0\x01\x08\0\x01")},
    {"jpl-2in", {JPL_BLOCK, .x2 = 96, .y2 = 96, .color = JPL_BLACK}, BYTES("\x1A\x2A\0\0\0\0\0\x60\0\x60\0\x01")},
    {"jpl-2in", {JPL_DIGITS, .value = JPL_DIGITS_BELOW}, BYTES("\x1D\x48\x02")},
    {"jpl-2in", {JPL_BARCODE, .y = 64, .type = JPL_CODE128, .height = 48, .unit = 2, DATA("10100")},
     BYTES("\x1A\x30\0\0\0\x40\0\x08\x30\x02\0" "10100\0")},
    {"jpl-2in", {JPL_QR, .ecc = JPL_QR_Q, .x = 32, .y = 32, .unit = 4, DATA(CHINESE)},
     BYTES("\x1A\x31\0\0\x03\x20\0\x20\0\x04\0" CHINESE "\0")},
    {"jpl-2in", {JPL_PDF417, .columns = 5, .ecc = 2, .ratio = 5, .x = 32, .y = 32, .unit = 3, DATA(CHINESE)},
     BYTES("\x1A\x31\x01\x05\x02\x05\x20\0\x20\0\x03\0" CHINESE "\0")},
    {"jpl-2in", {.op = JPL_SELF_TEST}, BYTES("\x12\x54")},
    {"jpl-2in", {.op = JPL_CUT_FULL}, BYTES("\x1B\x69")},
    {"jpl-2in", {.op = JPL_CUT_PARTIAL}, BYTES("\x1B\x6D")},
    {"jpl-2in", {JPL_SPEED, .value = 50}, BYTES("\x1F\x28\x73\x02\0\x32\0")},
    {"jpl-2in", {JPL_DENSITY, .value = 15}, BYTES("\x12\x23\x0F")},
    {"jpl-2in", {.op = JPL_CHINESE}, BYTES("\x1C\x26")},
    {"jpl-2in", {JPL_ENCODING, .value = JPL_UTF8}, BYTES("\x1B\x39\x01")},
    {"my-lp567", {.op = JPL_PAGE_DEFAULT}, BYTES("\x1A\x5B\0")},
    {"my-lp567", {.op = JPL_PAGE_END}, BYTES("\x1A\x5D\0")},
    {"my-lp567", {JPL_FEED_TO, .offset = 256}, BYTES("\x1A\x0C\x01\0\0\x01")},
    /* The first row of the manuals' bitmap, in each of their styles. */
    {"jpl-2in", {JPL_BITMAP, .width = 24, .height = 1, .scale_x = 2, .scale_y = 2, DATA("\x08\x20\x80")},
     BYTES("\x1A\x21\x01\0\0\0\0\x18\0\x01\0\0\x22\x08\x20\x80")},
    {"my-lp567", {JPL_BITMAP, .x = 64, .y = 64, .width = 24, .height = 1, .inverse = 1, .rotate = 3,
                  .scale_x = 2, .scale_y = 2, DATA("\x08\x20\x80")},
     BYTES("\x1A\x21\x01\x40\0\x40\0\x18\0\x01\0\x07\x22\x08\x20\x80")},
    /* Only Huangsheng takes a page's y off its height. */
    {"my-lp567", {JPL_PAGE, .y = 8, .width = 8, .height = 1200}, BYTES("\x1A\x5B\x01\0\0\x08\0\x08\0\xB0\x04\0")},
    /* Where JQ differs. */
    {"jq-jlp351", {JPL_BITMAP, .width = 24, .height = 1, .scale_x = 2, .scale_y = 16, DATA("\x08\x20\x80")},
     BYTES("\x1A\x21\x01\0\0\0\0\x18\0\x01\0\0\xF1\x10\x04\x01")},
    {"jq-jlp351", {JPL_BARCODE, .type = JPL_CODE128, .height = 300, .unit = 2, DATA("A1")},
     BYTES("\x1A\x30\0\0\0\0\0\x49\x2C\x01\x02\0" "A1\0")},
    {"jq-jlp351", {JPL_QR, .ecc = JPL_QR_L, .unit = 4, DATA("A")}, BYTES("\x1A\x31\0\0\0\0\0\0\0\x04\0" "A\0")},
    {"jpl-2in", {JPL_ASK_RESULT, .value = 0x84030201}, BYTES("\x1D\x28\x48\x06\0\x30\x30\x01\x02\x03\x84")},
};

static const struct {
    const char *model;
    jpl_command command;
    jpl_result result;
    const char *message;
} refusals[] = {
    {"jpl-2in", {JPL_PAGE, .x = 8, .width = 384, .height = 8}, JPL_ERROR_RANGE, "width is 384, but must be 1 to 376"},
    {"goojprt-mtp2", {JPL_PAGE, .width = 8, .height = 937}, JPL_ERROR_RANGE, "height is 937"},
    {"jpl-2in", {JPL_PAGE, .width = 8, .height = 8, .rotate = 1}, JPL_ERROR_RANGE, "rotate=90"},
    {"my-lp567", {JPL_PAGE, .width = 8, .height = 8, .rotate = 2}, JPL_ERROR_RANGE, "rotate=180"},
    {"jpl-2in", {.op = JPL_PAGE_END}, JPL_ERROR_UNSUPPORTED, "1A 5D 00"},
    {"my-lp567", {.op = JPL_CUT_FULL}, JPL_ERROR_UNSUPPORTED, "cut"},
    {"kaicong-portable", {JPL_DENSITY, .value = 1}, JPL_ERROR_UNSUPPORTED, "density"},
    {"dapu-q803", {JPL_BLOCK, .x2 = 1, .y2 = 1}, JPL_ERROR_UNSUPPORTED, "block"},
    {"jpl-2in", {.op = JPL_OP_COUNT}, JPL_ERROR_UNSUPPORTED, "not a command"},
    {"jpl-2in", {JPL_PRINT_COPIES, .copies = 256}, JPL_ERROR_RANGE, "copies is 256"},
    {"jpl-2in", {JPL_DENSITY, .value = 16}, JPL_ERROR_RANGE, "level is 16"},
    {"jpl-2in", {JPL_SPEED, .value = 151}, JPL_ERROR_RANGE, "limit is 151"},
    {"jpl-2in", {JPL_ENCODING, .value = 2}, JPL_ERROR_RANGE, "name"},
    {"jpl-2in", {JPL_TEXT_PLAIN, .x = 384, DATA("A")}, JPL_ERROR_RANGE, "x is 384"},
    {"jpl-2in", {JPL_TEXT_PLAIN, DATA("A\0\x1B\x69")}, JPL_ERROR_DATA, "00 byte"},
    {"jpl-2in", {JPL_TEXT_PLAIN, .length = 1}, JPL_ERROR_DATA, "missing"},
    {"jpl-2in", {JPL_TEXT, .size = 22, DATA("A")}, JPL_ERROR_RANGE, "size is 22"},
    {"my-lp567", {JPL_TEXT, .size = 28, DATA("A")}, JPL_ERROR_RANGE, "size is 28"},
    {"my-lp567", {JPL_LINE, .width = 1, .color = JPL_DASHED}, JPL_ERROR_RANGE, "color=dashed"},
    {"my-lp567", {JPL_BLOCK, .x2 = 384, .y2 = 1}, JPL_ERROR_RANGE, "x2 is 384"},
    {"jpl-2in", {JPL_BLOCK, .x = 9, .x2 = 8, .y2 = 1}, JPL_ERROR_RANGE, "x2 is 8"},
    {"jpl-2in", {JPL_BARCODE, .type = JPL_EAN13, .height = 9, .unit = 2, DATA("123")}, JPL_ERROR_DATA, "12 digits"},
    {"jpl-2in", {JPL_BARCODE, .type = JPL_CODE39, .height = 9, .unit = 2, DATA("Ab")}, JPL_ERROR_DATA, "byte 2 is 62"},
    {"jpl-2in", {JPL_BARCODE, .type = JPL_ITF, .height = 9, .unit = 2, DATA("123")}, JPL_ERROR_DATA, "even"},
    {"jpl-2in", {JPL_BARCODE, .type = JPL_MSI, .height = 256, .unit = 2, DATA("1")}, JPL_ERROR_RANGE, "height is 256"},
    {"jq-jlp351", {JPL_BARCODE, .type = JPL_MSI, .height = 9, .unit = 2, DATA("1")}, JPL_ERROR_RANGE, "type=msi"},
    {"jpl-2in", {JPL_QR, .ecc = JPL_QR_L, .unit = 4}, JPL_ERROR_DATA, "empty"},
    {"jpl-2in", {JPL_QR, .version = 1, .ecc = JPL_QR_H, .unit = 4, DATA("abcdefgh")}, JPL_ERROR_DATA, "only 7 fit"},
    {"jpl-2in", {JPL_PDF417, .columns = 5, .ecc = 8, .ratio = 3, .unit = 1, DATA("a")}, JPL_ERROR_RANGE, "at least 6"},
    {"jpl-2in", {JPL_PAGE, .y = 8, .width = 8, .height = 1200}, JPL_ERROR_RANGE, "must be 1 to 1192"},
    {"jpl-2in", {JPL_BITMAP, .width = 9, .height = 1, DATA("A")}, JPL_ERROR_DATA, "need 2"},
    {"jq-jlp351", {JPL_BITMAP, .width = 384, .height = 100, .data = "", .length = 4800}, JPL_ERROR_DATA, "4096-byte"},
};
/* clang-format on */

static jpl_writer *writer_with_page(const char *model)
{
    jpl_writer *writer = jpl_writer_new(jpl_model_find(model));
    assert_int_equal(jpl_write(writer, &page), JPL_OK);
    jpl_writer_clear(writer);
    return writer;
}

TEST(each_command_has_the_bytes_of_its_example)
{
    for (size_t i = 0; i < sizeof examples / sizeof *examples; i++) {
        jpl_writer *writer = writer_with_page(examples[i].model);
        if (jpl_write(writer, &examples[i].command) != JPL_OK)
            fail_msg("example %zu: %s", i, jpl_writer_error(writer));
        size_t length;
        const uint8_t *bytes = jpl_writer_bytes(writer, &length);
        assert_int_equal(length, examples[i].length);
        assert_memory_equal(bytes, examples[i].bytes, length);
        jpl_writer_free(writer);
    }
}

TEST(a_refusal_names_its_cause_and_writes_nothing)
{
    for (size_t i = 0; i < sizeof refusals / sizeof *refusals; i++) {
        jpl_writer *writer = writer_with_page(refusals[i].model);
        assert_int_equal(jpl_write(writer, &refusals[i].command), refusals[i].result);
        if (!strstr(jpl_writer_error(writer), refusals[i].message))
            fail_msg("refusal %zu: %s", i, jpl_writer_error(writer));
        size_t length;
        jpl_writer_bytes(writer, &length);
        assert_int_equal(length, 0);
        jpl_writer_free(writer);
    }
}

TEST(drawing_needs_a_page_that_was_accepted_and_not_reset)
{
    const jpl_command print = {.op = JPL_PRINT};
    const jpl_command too_wide = {JPL_PAGE, .width = 385, .height = 8};
    jpl_writer *writer = jpl_writer_new(jpl_model_find("JPL-2IN"));
    assert_int_equal(jpl_write(writer, &too_wide), JPL_ERROR_RANGE);
    assert_int_equal(jpl_write(writer, &print), JPL_ERROR_ORDER);
    assert_int_equal(jpl_write(writer, &page), JPL_OK);
    assert_int_equal(jpl_write(writer, &print), JPL_OK);
    assert_int_equal(jpl_write(writer, &(jpl_command){.op = JPL_INIT}), JPL_OK);
    assert_int_equal(jpl_write(writer, &print), JPL_ERROR_ORDER);
    jpl_writer_free(writer);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_command_has_the_bytes_of_its_example),
        cmocka_unit_test(a_refusal_names_its_cause_and_writes_nothing),
        cmocka_unit_test(drawing_needs_a_page_that_was_accepted_and_not_reset),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
