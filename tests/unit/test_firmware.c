/* Six labels to one printer with one habit, on the fake printer's clock, where time is exact. */
#include "delivery/jq_pairs.h"
#include "jpl/table.h"
#include "tests/unit/trial.h"
#include "tests/unit/unit.h"

#include <stdio.h>
#include <string.h>

/* As many bytes as a whole 56 x 40 mm label, and hardly any. */
enum { FULL_ROWS = 1120, FEW_ROWS = 4, LABELS = 6 };

static void plan(trial *t, fault planned)
{
    t->habits.faults[t->habits.fault_count++] = planned;
}

static tally run_and_judge(trial *t)
{
    trial_run(t);
    tally found = trial_judge(t);
    assert_false(found.invisible);
    trial_end(t);
    return found;
}

static void require_all_without_a_warning(trial *t)
{
    assert_int_equal(run_and_judge(t).missing, 0);
    assert_int_equal(t->warnings, 0);
    assert_int_equal(t->printer.overflowed, 0);
}

TEST(a_bare_line_gets_no_drawing_while_the_head_prints)
{
    for (int i = 0; i < 2 * TELLS_KINDS; i++) {
        trial t;
        trial_make_plain(&t, "jpl-2in", LINK_SERIAL, FULL_ROWS);
        t.habits.tells = (talk)(i / 2);
        t.habits.hides_backlog = t.options.confirm_job = i % 2;
        require_all_without_a_warning(&t);
        assert_int_equal(t.printer.heard_while_printing, 0);
    }
}

TEST(a_dapu_gets_silence_while_its_result_is_due)
{
    for (link_kind link = 0; link < LINK_KINDS; link++) {
        trial t;
        trial_make_plain(&t, "dapu-q803", link, FEW_ROWS);
        require_all_without_a_warning(&t);
        assert_in_range(t.ended_at - t.started_at, LABELS * 500, LABELS * 550);
    }
}

TEST(xoff_stops_the_sending_where_the_system_does_not)
{
    trial t;
    trial_make_plain(&t, "jpl-2in", LINK_SERIAL, FULL_ROWS);
    t.habits.flow = FLOW_SOFT;
    t.habits.hides_backlog = t.options.no_status = t.habits.keeps_page_without_paper = true;
    plan(&t, (fault){FAULT_COVER, .after_labels = 1, .lasts_ms = 20000});
    require_all_without_a_warning(&t);
}

TEST(a_page_that_xoff_held_through_a_power_cut_is_drawn_again)
{
    /* One of these strikes just after the XOFF has arrived. */
    for (size_t later = 240; later < 330; later += 5) {
        trial t;
        trial_make_plain(&t, "jq-jlp351", LINK_SERIAL, FULL_ROWS);
        t.habits.flow = FLOW_SOFT;
        t.habits.buffer = 512;
        t.habits.reads_while_stopped = false;
        size_t in_second_page = t.stream.length / LABELS + 1000;
        plan(&t, (fault){FAULT_COVER, .at = in_second_page, .lasts_ms = 5000});
        plan(&t, (fault){FAULT_POWER, .at = in_second_page + later, .lasts_ms = 9000});
        assert_int_equal(run_and_judge(&t).missing, 0);
    }
}

TEST(a_jq_whose_status_is_the_xon_byte_is_waited_for)
{
    trial t;
    trial_make_plain(&t, "jq-jlp351", LINK_SERIAL, FEW_ROWS);
    t.habits.flow = FLOW_SOFT;
    plan(&t, (fault){FAULT_PAPER, .at = 1, .lasts_ms = 9000});
    plan(&t, (fault){FAULT_COVER, .at = 1, .lasts_ms = 9000});
    require_all_without_a_warning(&t);
    assert_int_equal(t.shown & JPL_FAULTS, JPL_MEDIA_EMPTY | JPL_COVER_OPEN);
}

/* With a pause after each burst. */
static void assert_sorts(const char *bursts, const char *statuses, bool stopped)
{
    jq_pairs pairs = {.flow_control = true};
    char found[32] = "";
    for (uint8_t status; *bursts; bursts++)
        if (*bursts == ' ' ? jq_pairs_pause(&pairs, &status)
                           : jq_pairs_take(&pairs, (uint8_t)*bursts, &status))
            found[strlen(found)] = (char)status;
    assert_string_equal(found, statuses);
    assert_int_equal(jq_pairs_stopped(&pairs), stopped);
}

TEST(a_jqs_answers_are_told_from_its_flow_control)
{
    assert_sorts("\x11z ", "\x11", false);
    assert_sorts("\x13z ", "\x13", false);
    assert_sorts("\x13", "", true);
    assert_sorts("\x13 \x11 ", "", false);
    assert_sorts("\x13\x01z ", "\x01", true);
    assert_sorts("\x13\x11\x01z ", "\x01", false);
    assert_sorts("\x13\x11z ", "\x11", true);
    assert_sorts("\x11z\x11z \x01z\x13 ", "\x11\x11\x01", true);
}

TEST(a_late_answer_that_there_is_no_paper_is_acted_on)
{
    static const char *const models[] = {"jpl-2in", "dapu-q803", "jq-jlp351"};
    for (int latency_ms = 350; latency_ms <= 2000; latency_ms += 150) {
        for (unsigned i = 0; i < JPL_COUNT(models) * LINK_KINDS * 2; i++) {
            trial t;
            trial_make_plain(&t, models[i % 3], (link_kind)(i / 3 % LINK_KINDS), FEW_ROWS);
            t.habits.latency_ms = latency_ms;
            t.habits.keeps_page_without_paper = i % 2;
            plan(&t, (fault){FAULT_PAPER, .at = 1, .lasts_ms = 20000});
            tally found = run_and_judge(&t);
            assert_true(t.shown & JPL_MEDIA_EMPTY);
            assert_int_equal(found.named, !trial_gives_results(&t));
        }
    }
}

TEST(paper_that_ends_and_is_refilled_while_the_queries_are_sifted_is_noticed)
{
    trial t;
    trial_make_plain(&t, "jpl-2in", LINK_USB, FEW_ROWS);
    t.habits.tells = TELLS_STATUS;
    t.habits.lacks_kind = 3;
    t.habits.latency_ms = 600;
    t.habits.senses_paper_late = true;
    plan(&t, (fault){FAULT_PAPER, .at = 1, .lasts_ms = 3000});
    assert_int_equal(run_and_judge(&t).missing, 1);
    assert_true(t.named[1]);
}

TEST(a_printer_that_stopped_and_then_restarted_does_not_vouch_for_the_label_that_it_held)
{
    trial t;
    trial_make_plain(&t, "jpl-2in", LINK_SOCKET, FEW_ROWS);
    t.habits.latency_ms = 600;
    t.habits.keeps_page_without_paper = true;
    plan(&t, (fault){FAULT_PAPER, .at = 1, .lasts_ms = 9000});
    /* Among the queries that follow the first answer. */
    plan(&t, (fault){FAULT_POWER, .at = t.stream.length / LABELS + 20, .lasts_ms = 20000});
    assert_int_equal(run_and_judge(&t).missing, 1);
    assert_true(t.named[1]);
}

TEST(a_silent_printers_first_label_waits_under_400_ms_and_the_job_under_3_s)
{
    for (link_kind link = 0; link < LINK_KINDS; link++) {
        trial t;
        trial_make_plain(&t, "jq-jlp351", link, FEW_ROWS);
        t.habits.tells = TELLS_NOTHING;
        t.habits.flow = link == LINK_SERIAL ? FLOW_HARD : FLOW_NONE;
        require_all_without_a_warning(&t);
        assert_in_range(t.printer.first_print_at - t.started_at, 280, 400);
        assert_in_range(t.ended_at - t.started_at, 2000, 3000);
    }
}

TEST(a_printer_with_only_a_status_is_paced_and_watched_to_the_last_label)
{
    for (unsigned i = 0; i < 2 * (LABELS - 1); i++) {
        trial t;
        trial_make_plain(&t, "jpl-2in", LINK_SOCKET, FULL_ROWS);
        t.habits.tells = TELLS_STATUS;
        t.habits.buffer = 1 << 20;
        t.habits.senses_paper_late = i % 2;
        plan(&t, (fault){FAULT_PAPER, .after_labels = 1 + i / 2, .lasts_ms = 5000});
        tally found = run_and_judge(&t);
        assert_int_equal(found.missing, t.habits.senses_paper_late);
        assert_in_range(found.named, 1, 2);
    }
}

TEST(a_label_that_is_held_for_paper_is_explained_though_the_next_page_blocks_the_link)
{
    for (unsigned i = 0; i < 4; i++) {
        trial t;
        trial_make_plain(&t, "jpl-2in", i % 2 ? LINK_SOCKET : LINK_USB, FEW_ROWS);
        trial_add_plain_page(&t, FULL_ROWS);
        t.habits.hides_backlog = i / 2;
        t.habits.keeps_page_without_paper = true;
        plan(&t, (fault){FAULT_PAPER, .after_labels = 5, .lasts_ms = 60000});
        require_all_without_a_warning(&t);
        assert_int_equal(t.shown & JPL_FAULTS, JPL_MEDIA_EMPTY);
    }
}

TEST(a_peeler_is_waited_for_whether_or_not_the_queue_knows_of_it)
{
    for (unsigned i = 0; i < 2 * LINK_KINDS * TELLS_NOTHING; i++) {
        trial t;
        trial_make_plain(&t, "jpl-2in", (link_kind)(i / 2 % LINK_KINDS), FULL_ROWS);
        t.model.peeler = i % 2;
        t.habits.tells = (talk)(i / 2 / LINK_KINDS);
        t.habits.take_ms = 14000;
        require_all_without_a_warning(&t);
        assert_int_equal(t.shown & ~(unsigned)JPL_CONNECTING, JPL_LABEL_WAITING);
    }
}

TEST(a_printer_that_is_mute_inside_a_page_prints)
{
    for (unsigned i = 0; i < 2 * LINK_KINDS * ANSWERS_KINDS; i++) {
        trial t;
        trial_make_plain(&t, "jpl-2in", (link_kind)(i / 2 % LINK_KINDS), FULL_ROWS);
        t.habits.in_page = i % 2 ? IN_PAGE_IGNORED : IN_PAGE_PUT_OFF;
        t.habits.answers = (answering)(i / 2 / LINK_KINDS);
        plan(&t, (fault){FAULT_PAPER, .after_labels = 2, .lasts_ms = 5000});
        require_all_without_a_warning(&t);
        assert_true(t.shown & JPL_MEDIA_EMPTY);
    }
}

TEST(the_head_stands_for_one_round_trip_a_label)
{
    for (int i = 0; i < 2 * 100; i += 7) {
        trial t;
        trial_make_plain(&t, "jpl-2in", i % 2 ? LINK_SOCKET : LINK_USB, FULL_ROWS);
        t.habits.latency_ms = i;
        t.habits.answers = i % 3 ? ANSWERS_ON_ARRIVAL : ANSWERS_IN_TURN;
        t.habits.buffer = 65536;
        require_all_without_a_warning(&t);
        assert_in_range(t.printer.idle_ms, (LABELS - 1) * i, (LABELS - 1) * (i + 3));
    }
}

TEST(a_cancel_says_how_many_labels_printed)
{
    static const struct {
        talk tells;
        const char *summary;
    } cases[] = {{TELLS_RESULTS, "Cancelled: 3 labels printed."},
                 {TELLS_STATUS, "Cancelled: 2 labels printed, and 1 more sent but not confirmed."},
                 {TELLS_NOTHING, "Cancelled: 3 labels sent but not confirmed."}};
    for (size_t i = 0; i < JPL_COUNT(cases); i++) {
        trial t;
        trial_make_plain(&t, "jpl-2in", LINK_SERIAL, FEW_ROWS);
        t.habits.tells = cases[i].tells;
        plan(&t, (fault){FAULT_CANCEL, .after_labels = 3});
        run_and_judge(&t);
        assert_int_equal(t.printer.label_count, 3);
        assert_string_equal(t.report.summary, cases[i].summary);
    }
}

TEST(one_line_names_every_doubtful_label_however_many)
{
    label_doubts doubts = {0};
    char text[DOUBTS_TEXT_SIZE];
    assert_int_equal(doubts_add(&doubts, (label_span){3, 3}), 1);
    doubts_name(&doubts, text);
    assert_string_equal(text, "Label 3");
    assert_int_equal(doubts_add(&doubts, (label_span){7, 8}), 2);
    assert_int_equal(doubts_add(&doubts, (label_span){8, 9}), 1);
    assert_int_equal(doubts_add(&doubts, (label_span){12, 12}), 1);
    doubts_name(&doubts, text);
    assert_string_equal(text, "Labels 3, 7 to 9 and 12");

    for (uint64_t label = 1000000; label < 9000000; label += label / 50) {
        doubts_add(&doubts, (label_span){label, label + 1});
        char ending[32];
        snprintf(ending, sizeof ending, " to %llu", (unsigned long long)label + 1);
        doubts_name(&doubts, text);
        assert_string_equal(text + strlen(text) - strlen(ending), ending);
        assert_memory_equal(text, "Labels 3", 8);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_bare_line_gets_no_drawing_while_the_head_prints),
        cmocka_unit_test(a_dapu_gets_silence_while_its_result_is_due),
        cmocka_unit_test(xoff_stops_the_sending_where_the_system_does_not),
        cmocka_unit_test(a_page_that_xoff_held_through_a_power_cut_is_drawn_again),
        cmocka_unit_test(a_jq_whose_status_is_the_xon_byte_is_waited_for),
        cmocka_unit_test(a_jqs_answers_are_told_from_its_flow_control),
        cmocka_unit_test(a_late_answer_that_there_is_no_paper_is_acted_on),
        cmocka_unit_test(paper_that_ends_and_is_refilled_while_the_queries_are_sifted_is_noticed),
        cmocka_unit_test(
            a_printer_that_stopped_and_then_restarted_does_not_vouch_for_the_label_that_it_held),
        cmocka_unit_test(a_silent_printers_first_label_waits_under_400_ms_and_the_job_under_3_s),
        cmocka_unit_test(a_printer_with_only_a_status_is_paced_and_watched_to_the_last_label),
        cmocka_unit_test(
            a_label_that_is_held_for_paper_is_explained_though_the_next_page_blocks_the_link),
        cmocka_unit_test(a_peeler_is_waited_for_whether_or_not_the_queue_knows_of_it),
        cmocka_unit_test(a_printer_that_is_mute_inside_a_page_prints),
        cmocka_unit_test(the_head_stands_for_one_round_trip_a_label),
        cmocka_unit_test(a_cancel_says_how_many_labels_printed),
        cmocka_unit_test(one_line_names_every_doubtful_label_however_many),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
