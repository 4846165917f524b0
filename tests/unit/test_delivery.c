/* Seeded jobs through the delivery logic, with faults at random byte offsets. */
#include "tests/unit/trial.h"
#include "tests/unit/unit.h"

#include <stdlib.h>

/* JPL_TRIALS=N multiplies the number of jobs. */
static uint64_t trials(unsigned usual)
{
    const char *factor = getenv("JPL_TRIALS");
    return usual * (factor ? strtoull(factor, NULL, 10) : 1);
}

TEST(no_label_prints_twice_and_none_is_missing_without_a_warning)
{
    unsigned struck[FAULT_KINDS] = {0};
    for (uint64_t seed = 0; seed < trials(4000); seed++) {
        trial t;
        trial_make(&t, seed);
        trial_plan_faults(&t, ~FAULT(CANCEL));
        trial_run(&t);
        trial_judge(&t);
        for (size_t kind = 0; kind < FAULT_KINDS; kind++)
            struck[kind] += t.printer.struck[kind];
        trial_end(&t);
    }
    for (size_t kind = 0; kind < FAULT_CANCEL; kind++)
        assert_true(struck[kind] > 500);
}

TEST(without_faults_every_label_prints_and_none_is_doubted)
{
    for (uint64_t seed = 0; seed < trials(500); seed++) {
        trial t;
        trial_make(&t, seed);
        trial_run(&t);
        tally found = trial_judge(&t);
        /* A Dapu is expected to push results, so the lack of them is worth a warning. */
        bool odd = t.habits.model->dialect->family == JPL_FAMILY_DAPU && !trial_gives_results(&t);
        trial_require(&t, !found.missing && (!found.named || odd), "a label is in doubt");
        trial_end(&t);
    }
}

TEST(a_printer_that_gives_results_loses_no_label_to_paper_or_cover)
{
    unsigned discarded = 0;
    for (uint64_t seed = 0; seed < trials(1500); seed++) {
        trial t;
        trial_make(&t, seed);
        t.habits.tells = TELLS_RESULTS;
        t.habits.link = seed % 2 ? LINK_SOCKET : LINK_USB;
        t.options.confirm_job = false;
        /* A Dapu does not tell that its cover is open, so its result only seems lost. */
        bool dapu = t.habits.model->dialect->family == JPL_FAMILY_DAPU;
        trial_plan_faults(&t, (dapu ? FAULT(PAPER) : STOPS) | FAULT(LOST_ANSWER));
        trial_run(&t);
        trial_require(&t, !trial_judge(&t).missing || !trial_gives_results(&t),
                      "a label is missing");
        discarded += t.printer.discarded;
        trial_end(&t);
    }
    assert_true(discarded > 100);
}

TEST(doubt_reprint_loses_no_label_to_a_lost_link_and_repeats_only_named_ones)
{
    unsigned repeated = 0;
    for (uint64_t seed = 0; seed < trials(1000); seed++) {
        trial t;
        trial_make(&t, seed);
        t.habits.tells = TELLS_RESULTS;
        t.options = (delivery_options){.reprint_doubtful = true};
        trial_plan_faults(&t, FAULT(DROP));
        trial_run(&t);
        tally found = trial_judge(&t);
        trial_require(&t, !found.missing, "a label is missing");
        repeated += found.repeated;
        trial_end(&t);
    }
    assert_true(repeated > 10);
}

TEST(a_cancel_at_any_byte_ends_the_job_soon_and_leaves_the_next_intact)
{
    unsigned cancelled = 0;
    for (uint64_t seed = 0; seed < trials(1500); seed++) {
        trial t;
        trial_make(&t, seed);
        trial_plan_faults(&t, STOPS | LOSSES | FAULT(DROP));
        t.habits.faults[0].kind = FAULT_CANCEL;
        trial_run(&t);
        trial_judge(&t);
        /* A slow line needs its time to finish the command under way. */
        int64_t limit = 2000 + (t.habits.link == LINK_SERIAL ? 3000 : 0);
        trial_require(&t, !t.cancelled_at || t.ended_at - t.cancelled_at < limit,
                      "the cancel was slow");
        cancelled += t.cancelled_at != 0;
        trial_require_next_job_intact(&t);
        trial_end(&t);
    }
    assert_true(cancelled > 1000);
}

static int64_t duration(uint64_t seed, talk tells, delivery_options options, trial *ended)
{
    trial t;
    trial_make(&t, seed);
    t.habits.model = jpl_model_find("jpl-2in");
    t.habits.link = seed % 2 ? LINK_SOCKET : LINK_USB;
    t.habits.tells = tells;
    t.habits.answers_strays = false;
    t.habits.bytes_per_ms = 100000;
    t.habits.label_ms = 200;
    t.options = options;
    fake_start(&t.printer, &t.habits);
    int64_t start = t.printer.now;
    trial_send(&t);
    trial_judge(&t);
    trial_end(&t);
    *ended = t;
    return t.ended_at - start;
}

TEST(a_silent_printer_costs_one_wait_of_under_300_ms)
{
    for (uint64_t seed = 0; seed < 50; seed++) {
        trial t;
        int64_t asked = duration(seed, TELLS_NOTHING, (delivery_options){0}, &t);
        int64_t unasked = duration(seed, TELLS_NOTHING, (delivery_options){.no_status = 1}, &t);
        assert_in_range(asked - unasked, 200, 300);
    }
}

TEST(nothing_sleeps_between_labels)
{
    for (uint64_t seed = 0; seed < 50; seed++) {
        trial t;
        int64_t ms = duration(seed, TELLS_RESULTS, (delivery_options){0}, &t);
        /* Where the head stands anyway, the backend may wait 40 ms for stray answers. */
        assert_in_range(ms, 200 * t.report.labels, 205 * t.report.labels + 20 + 40 * (1 + t.feeds));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(no_label_prints_twice_and_none_is_missing_without_a_warning),
        cmocka_unit_test(without_faults_every_label_prints_and_none_is_doubted),
        cmocka_unit_test(a_printer_that_gives_results_loses_no_label_to_paper_or_cover),
        cmocka_unit_test(doubt_reprint_loses_no_label_to_a_lost_link_and_repeats_only_named_ones),
        cmocka_unit_test(a_cancel_at_any_byte_ends_the_job_soon_and_leaves_the_next_intact),
        cmocka_unit_test(a_silent_printer_costs_one_wait_of_under_300_ms),
        cmocka_unit_test(nothing_sleeps_between_labels),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
