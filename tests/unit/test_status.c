#include "jpl/status.h"
#include "jpl/table.h"
#include "tests/unit/unit.h"

#include <stdio.h>
#include <string.h>

enum { TEXT_SIZE = 200 };

static void describe(void *context, const jpl_answer *answer)
{
    char *end = (char *)context + strlen(context);
    size_t room = TEXT_SIZE - strlen(context);
    const char *outcome = answer->printed ? "printed" : "failed";
    switch (answer->kind) {
    case JPL_ANSWER_STATUS: snprintf(end, room, "status %02X;", answer->byte); break;
    case JPL_ANSWER_DAPU_STATUS: snprintf(end, room, "dapu %02X;", answer->byte); break;
    case JPL_ANSWER_RESULT: snprintf(end, room, "%s %08X;", outcome, (unsigned)answer->id); break;
    case JPL_ANSWER_DAPU_RESULT: snprintf(end, room, "dapu %s;", outcome); break;
    case JPL_ANSWER_OTHER: snprintf(end, room, "other %02X;", answer->byte); break;
    }
}

/* Wherever the bytes are split. */
static void assert_decodes(jpl_family family, const uint8_t *bytes, size_t length, const char *text)
{
    for (size_t split = 0; split <= length; split++) {
        char found[TEXT_SIZE] = "";
        jpl_decoder decoder = {.family = family};
        jpl_decode(&decoder, bytes, split, describe, found);
        jpl_decode(&decoder, bytes + split, length - split, describe, found);
        assert_string_equal(found, text);
    }
}

TEST(results_and_status_bytes_interleave)
{
    assert_decodes(JPL_FAMILY_CAYSN,
                   BYTES("\x12\x37\x22"
                         "ABCD\x00\x72\x37\x33"
                         "AAAA\x12"),
                   "status 12;printed 44434241;status 72;failed 41414141;");
    assert_decodes(JPL_FAMILY_CAYSN,
                   BYTES("\x37\x1A\x22"
                         "AB\x12"
                         "CD\x00"),
                   "status 1A;status 12;printed 44434241;");
}

TEST(flow_control_and_unasked_frames_are_skipped)
{
    assert_decodes(JPL_FAMILY_CAYSN, BYTES("\x13\x12\x11"), "status 12;");
    assert_decodes(JPL_FAMILY_CAYSN, BYTES("\x53\x12\x72\x11\x00\x00\x00\x22\x16"), "status 16;");
    assert_decodes(JPL_FAMILY_DAPU, BYTES("\xFC\x13\x4F\x11\x4B"), "dapu printed;");
}

TEST(bytes_behind_a_false_start_are_not_lost)
{
    assert_decodes(JPL_FAMILY_CAYSN,
                   BYTES("\x37\x37\x22"
                         "AAAA\x00"),
                   "other 37;printed 41414141;");
    assert_decodes(JPL_FAMILY_CAYSN,
                   BYTES("\x53\x37\x22"
                         "AAAA\x00"),
                   "other 53;printed 41414141;");
}

TEST(a_dapu_answer_is_not_read_as_an_offline_caysn)
{
    assert_decodes(JPL_FAMILY_DAPU, BYTES("\xFE\x23\x12\xEF\x23\x1A\xFC\x6E\x6F\x16"),
                   "dapu 12;dapu 1A;dapu failed;status 16;");
}

TEST(no_byte_from_a_jq_is_taken_for_flow_control)
{
    assert_decodes(JPL_FAMILY_JQ, BYTES("\x11\x00"), "status 11;status 00;");
}

TEST(each_bit_means_what_the_vendors_code_says)
{
    static const struct {
        jpl_family family;
        unsigned kind, byte, conditions;
    } cases[] = {
        {JPL_FAMILY_CAYSN, 1, 0x16, 0},
        {JPL_FAMILY_CAYSN, 1, 0x1A, JPL_OFFLINE},
        {JPL_FAMILY_CAYSN, 2, 0x1A, 0}, /* the feed key */
        {JPL_FAMILY_CAYSN, 2, 0x36, JPL_COVER_OPEN | JPL_MEDIA_EMPTY},
        {JPL_FAMILY_CAYSN, 2, 0x52, JPL_OTHER_FAULT},
        {JPL_FAMILY_CAYSN, 3, 0x5A, JPL_CUTTER_FAULT | JPL_OVERHEATED},
        {JPL_FAMILY_CAYSN, 3, 0x32, JPL_OTHER_FAULT},
        {JPL_FAMILY_CAYSN, 4, 0x72, JPL_MEDIA_EMPTY},
        {JPL_FAMILY_CAYSN, 4, 0x1E, JPL_MEDIA_LOW},
        {JPL_FAMILY_DAPU, 1, 0x12, 0},
        {JPL_FAMILY_DAPU, 1, 0x1A, JPL_MEDIA_EMPTY},
        {JPL_FAMILY_JQ, 5, 0x03, JPL_MEDIA_EMPTY | JPL_OVERHEATED},
        {JPL_FAMILY_JQ, 5, 0x1C, JPL_BATTERY_LOW | JPL_PRINTING | JPL_COVER_OPEN},
    };
    for (size_t i = 0; i < JPL_COUNT(cases); i++)
        assert_int_equal(
            jpl_status_conditions(cases[i].family, false, cases[i].kind, (uint8_t)cases[i].byte),
            cases[i].conditions);
}

TEST(a_peeler_has_a_label_sensor_in_place_of_the_near_end)
{
    assert_int_equal(jpl_status_conditions(JPL_FAMILY_CAYSN, true, 4, 0x1E), 0);
    assert_int_equal(jpl_status_conditions(JPL_FAMILY_CAYSN, true, 4, 0x1A), JPL_LABEL_WAITING);
}

TEST(a_vague_condition_gives_way_to_its_cause)
{
    assert_int_equal(jpl_status_causes(JPL_OFFLINE | JPL_MEDIA_EMPTY | JPL_MEDIA_LOW),
                     JPL_MEDIA_EMPTY);
    assert_int_equal(jpl_status_causes(JPL_OFFLINE | JPL_OTHER_FAULT), JPL_OTHER_FAULT);
    assert_int_equal(jpl_status_causes(JPL_OFFLINE | JPL_MEDIA_LOW), JPL_OFFLINE | JPL_MEDIA_LOW);
}

TEST(no_byte_of_an_id_looks_like_a_status_or_flow_control)
{
    for (uint32_t number = 0; number <= UINT16_MAX; number++) {
        uint32_t id = jpl_result_id((uint16_t)number);
        assert_int_not_equal(id, jpl_result_id((uint16_t)(number + 1)));
        for (; id; id >>= 8U)
            assert_true((id & 0x13U) != 0x12 && (id & 0xFFU) > 0x13);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(results_and_status_bytes_interleave),
        cmocka_unit_test(flow_control_and_unasked_frames_are_skipped),
        cmocka_unit_test(bytes_behind_a_false_start_are_not_lost),
        cmocka_unit_test(a_dapu_answer_is_not_read_as_an_offline_caysn),
        cmocka_unit_test(no_byte_from_a_jq_is_taken_for_flow_control),
        cmocka_unit_test(each_bit_means_what_the_vendors_code_says),
        cmocka_unit_test(a_peeler_has_a_label_sensor_in_place_of_the_near_end),
        cmocka_unit_test(a_vague_condition_gives_way_to_its_cause),
        cmocka_unit_test(no_byte_of_an_id_looks_like_a_status_or_flow_control),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
