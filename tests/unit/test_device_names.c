/* Device URIs and IEEE 1284 IDs. */
#include "delivery/transport/device_id.h"
#include "delivery/transport/uri.h"
#include "jpl/table.h"
#include "tests/unit/unit.h"

#include <string.h>

static device_uri parsed(const char *text)
{
    device_uri uri;
    if (!uri_parse(text, &uri))
        fail_msg("%s: %s", text, uri.error);
    return uri;
}

TEST(a_network_uri_gives_its_host_and_port)
{
    static const struct {
        const char *text, *host;
        unsigned port;
    } cases[] = {{"jpl://labels.local", "labels.local", 9100},
                 {"JPL://10.0.0.7:9101/", "10.0.0.7", 9101},
                 {"jpl://10.0.0.7?status=none", "10.0.0.7", 9100},
                 {"jpl://[fd00::5]:65535/?", "fd00::5", 65535},
                 {"jpl://[fe80::1%25eth0]", "fe80::1%eth0", 9100},
                 {"jpl://[v1.fe80::1+eth0]:1", "fe80::1%eth0", 1}};
    for (size_t i = 0; i < JPL_COUNT(cases); i++) {
        device_uri uri = parsed(cases[i].text);
        assert_int_equal(uri.kind, URI_TCP);
        assert_string_equal(uri.address, cases[i].host);
        assert_int_equal(uri.tcp_port, cases[i].port);
    }
}

TEST(ampersand_and_plus_both_separate_options)
{
    device_uri uri = parsed("jpl:/dev/ttyUSB0?baud=9600+flow=DtrDsr&confirm=job+doubt=reprint");
    assert_string_equal(uri.address, "/dev/ttyUSB0");
    assert_int_equal(uri.baud, 9600);
    assert_int_equal(uri.flow, FLOW_DTRDSR);
    assert_true(uri.options.confirm_job && uri.options.reprint_doubtful && !uri.options.no_status);
}

TEST(any_serial_number_survives_being_put_in_a_uri)
{
    char text[200] = "jpl:/usb/4B43:3538?port=1-1.4&serial=";
    assert_true(uri_escape("A+B &c=\"%?", text + strlen(text), 100));
    device_uri uri = parsed(text);
    assert_string_equal(uri.usb_serial, "A+B &c=\"%?");
    assert_string_equal(uri.usb_port, "1-1.4");
    assert_true(uri.vendor == 0x4B43 && uri.product == 0x3538);
}

TEST(the_model_in_a_uri_counts_only_where_none_is_known)
{
    device_uri with = parsed("jpl://host/?model=JQ-JLP351");
    device_uri without = parsed("jpl://host");
    assert_string_equal(uri_model(&with, NULL)->name, "jq-jlp351");
    assert_ptr_equal(uri_model(&with, jpl_model_at(0)), jpl_model_at(0));
    assert_ptr_equal(uri_model(&without, NULL), jpl_model_default());
}

TEST(a_wrong_uri_is_refused_with_its_cause)
{
    static const char *const cases[][2] = {
        {"", "must start with"},
        {"jpl://", "not a host name"},
        {"jpl://user@host", "not a host name"},
        {"jpl://fd00::5", "square brackets"},
        {"jpl://host:65536", "from 1 to 65535"},
        {"jpl://host:18446744073709551617", "from 1 to 65535"},
        {"jpl://host/queue", "has no path"},
        {"jpl://host/?baud=9600", "no option \"baud\""},
        {"jpl://host/?model=zebra", "no model \"zebra\""},
        {"jpl:/usb/4b43", "two hex ids"},
        {"jpl:/usb/1:2?serial=%0A", "control character"},
        {"jpl:/usb/1:2?serial=%4", "two hex digits"},
        {"jpl:/dev/%2E%2E/tmp/file", "may not hold"},
        {"jpl:/dev/ttyS0?flow=xon", "none, soft, hard or dtrdsr"},
    };
    device_uri uri;
    for (size_t i = 0; i < JPL_COUNT(cases); i++)
        if (uri_parse(cases[i][0], &uri) || !strstr(uri.error, cases[i][1]))
            fail_msg("%s: %s", cases[i][0], uri.error);

    char endless[URI_MAX_LENGTH + 2] = "jpl://";
    memset(endless + strlen(endless), 'a', sizeof endless - 1 - strlen(endless));
    assert_false(uri_parse(endless, &uri));
    assert_non_null(strstr(uri.error, "longer than 1023"));
}

static void assert_id(const uint8_t *reply, size_t length, const char *maker, const char *model)
{
    device_id id;
    device_id_parse(reply, length, &id);
    assert_string_equal(id.maker, maker);
    assert_string_equal(id.model, model);
}

TEST(a_device_id_is_read_whatever_its_length_bytes_say)
{
    assert_id(BYTES("\x00\x13MFG:Caysn;MDL:T7;MDL:junk"), "Caysn", "T7");
    assert_id(BYTES("\x13\x00MFG:Caysn;MDL:T7;"), "Caysn", "T7");
    assert_id(BYTES("\x00\x00 Manufacturer : Caysn ;MODEL:T7"), "Caysn", "T7");
    assert_id(BYTES("\x00\x02"), "", "");
    assert_id(BYTES(""), "", "");
}

TEST(a_device_id_comes_out_as_one_line_of_ascii)
{
    assert_id(BYTES("\x00\x00MFG:A\nSTATE: +x;MDL:\xFF\x7F;"), "A STATE: +x", "??");
}

TEST(a_printer_is_known_by_its_id_or_by_a_whole_word_of_its_maker)
{
    assert_true(device_may_speak_jpl(0x0FE6, 0x811E, ""));
    assert_true(device_may_speak_jpl(1, 2, "Xiamen CAYSN Ltd."));
    assert_false(device_may_speak_jpl(0x0FE6, 0x9700, "Adapuro"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_network_uri_gives_its_host_and_port),
        cmocka_unit_test(ampersand_and_plus_both_separate_options),
        cmocka_unit_test(any_serial_number_survives_being_put_in_a_uri),
        cmocka_unit_test(the_model_in_a_uri_counts_only_where_none_is_known),
        cmocka_unit_test(a_wrong_uri_is_refused_with_its_cause),
        cmocka_unit_test(a_device_id_is_read_whatever_its_length_bytes_say),
        cmocka_unit_test(a_device_id_comes_out_as_one_line_of_ascii),
        cmocka_unit_test(a_printer_is_known_by_its_id_or_by_a_whole_word_of_its_maker),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
