/* Seeded jobs through the delivery logic, to random printers, with faults at random moments. */
#include "tests/unit/trial.h"
#include "tests/unit/unit.h"

#include <stdio.h>
#include <stdlib.h>

/* JPL_TRIALS=N multiplies the number of jobs. */
static uint64_t trials(unsigned usual)
{
    const char *factor = getenv("JPL_TRIALS");
    return usual * (factor ? strtoull(factor, NULL, 10) : 1);
}

typedef struct {
    unsigned jobs, invisible, labels, named, missing, warned, warned_falsely;
    unsigned of_kind[1 + INVISIBLE_KINDS];
} totals;

static void add_up(totals *sum, tally found)
{
    sum->jobs++;
    sum->invisible += found.invisible > 0;
    sum->of_kind[found.invisible]++;
    if (found.invisible)
        return;
    sum->labels += found.labels;
    sum->named += found.named;
    sum->missing += found.missing;
    sum->warned += found.named > 0;
    sum->warned_falsely += found.named > 0 && !found.missing;
}

static void show(const char *printers, const totals *sum)
{
    printf("%s: %u jobs, %u with harm of an invisible kind. The rest: %u labels, %u named, %u of "
           "those missing; %u jobs warned, %u of those with nothing missing.\n",
           printers, sum->jobs, sum->invisible, sum->labels, sum->named, sum->missing, sum->warned,
           sum->warned_falsely);
    for (unsigned kind = 1; kind <= INVISIBLE_KINDS; kind++)
        if (sum->of_kind[kind])
            printf("  Of kind %u: %u\n", kind, sum->of_kind[kind]);
}

TEST(no_label_is_spoilt_or_doubled_and_none_is_missing_without_a_warning)
{
    unsigned struck[FAULT_KINDS] = {0};
    totals all = {0};
    totals watched = {0};
    for (uint64_t seed = 0; seed < trials(2000); seed++) {
        trial t;
        trial_make(&t, seed);
        trial_plan_faults(&t, ~FAULT(CANCEL));
        trial_run(&t);
        tally found = trial_judge(&t);
        add_up(&all, found);
        if (trial_gives_results(&t) && !t.options.confirm_job)
            add_up(&watched, found);
        for (size_t kind = 0; kind < FAULT_KINDS; kind++)
            struck[kind] += t.printer.struck[kind];
        trial_end(&t);
    }
    show("All printers", &all);
    show("Those that give a result for each label", &watched);
    for (size_t kind = 0; kind < FAULT_CANCEL; kind++)
        assert_true(struck[kind] > 300);
    assert_true(all.invisible < all.jobs / 50);
}

TEST(without_faults_every_label_prints_and_nothing_is_warned_of)
{
    for (uint64_t seed = 0; seed < trials(500); seed++) {
        trial t;
        trial_make(&t, seed);
        trial_run(&t);
        tally found = trial_judge(&t);
        trial_require(&t, !found.missing && !found.invisible, "a label is missing or spoilt");
        trial_require(&t, !t.warnings && !*t.report.summary, "there is a warning");
        trial_require(&t, !t.owed, "a debt is left");
        trial_end(&t);
    }
}

/* One that falls silent while it is stopped is given up on in the end, and its label named. */
static void make_prompt_with_results(trial *t, uint64_t seed)
{
    trial_make(t, seed);
    t->habits.tells = TELLS_RESULTS;
    t->habits.answers = (answering)(seed % 2);
    t->habits.in_page = IN_PAGE_AS_EVER;
    t->habits.reads_while_stopped = true;
    t->habits.latency_ms %= 100;
    t->options.confirm_job = false;
}

TEST(a_printer_that_gives_results_loses_no_label_to_paper_or_cover)
{
    unsigned discarded = 0;
    for (uint64_t seed = 0; seed < trials(600); seed++) {
        trial t;
        make_prompt_with_results(&t, seed);
        t.habits.link = seed % 4 < 2 ? LINK_SOCKET : LINK_USB;
        t.habits.flow = FLOW_NONE;
        t.habits.hides_backlog &= t.habits.link == LINK_USB;
        /* A Dapu does not tell that its cover is open, so its result only seems lost. */
        bool dapu = t.habits.model->dialect->family == JPL_FAMILY_DAPU;
        trial_plan_faults(&t, (dapu ? FAULT(PAPER) : STOPS) | FAULT(LOST_ANSWER));
        trial_run(&t);
        tally found = trial_judge(&t);
        trial_require(&t, !found.missing || found.invisible || !trial_gives_results(&t),
                      "a label is missing");
        discarded += t.printer.discarded;
        trial_end(&t);
    }
    assert_true(discarded > 40);
}

TEST(doubt_reprint_loses_no_label_to_a_lost_link_and_repeats_only_named_ones)
{
    unsigned repeated = 0;
    for (uint64_t seed = 0; seed < trials(400); seed++) {
        trial t;
        make_prompt_with_results(&t, seed);
        t.options.reprint_doubtful = true;
        trial_plan_faults(&t, FAULT(DROP));
        trial_run(&t);
        tally found = trial_judge(&t);
        trial_require(&t, !found.missing, "a label is missing");
        repeated += found.repeated;
        trial_end(&t);
    }
    assert_true(repeated > 10);
}

/*
 * A slow line needs its time to finish the command under way, and a bare one waits for the head.
 * So does a port that confirm=job has filled with whole labels.
 */
static int64_t cancel_limit_ms(const trial *t)
{
    if (t->habits.link != LINK_SERIAL)
        return 2000;
    int64_t line_ms = (int64_t)((t->longest_page + 4096) / t->habits.bytes_per_ms);
    bool waits_for_head = t->habits.flow != FLOW_HARD || t->options.confirm_job;
    return 2000 + line_ms + (waits_for_head ? 1200 * MAX_COPIES : 0);
}

TEST(a_cancel_at_any_byte_ends_the_job_soon_and_leaves_the_next_intact)
{
    unsigned cancelled = 0;
    for (uint64_t seed = 0; seed < trials(600); seed++) {
        trial t;
        trial_make(&t, seed);
        trial_plan_faults(&t, STOPS | LOSSES | FAULT(DROP));
        t.habits.faults[0].kind = FAULT_CANCEL;
        trial_run(&t);
        bool invisible = trial_judge(&t).invisible || t.printer.overflowed;
        trial_require(&t, !t.cancelled_at || t.ended_at - t.cancelled_at < cancel_limit_ms(&t),
                      "the cancel was slow");
        cancelled += t.cancelled_at != 0;
        if (!invisible)
            trial_require_next_job_intact(&t);
        trial_end(&t);
    }
    assert_true(cancelled > 400);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(no_label_is_spoilt_or_doubled_and_none_is_missing_without_a_warning),
        cmocka_unit_test(without_faults_every_label_prints_and_nothing_is_warned_of),
        cmocka_unit_test(a_printer_that_gives_results_loses_no_label_to_paper_or_cover),
        cmocka_unit_test(doubt_reprint_loses_no_label_to_a_lost_link_and_repeats_only_named_ones),
        cmocka_unit_test(a_cancel_at_any_byte_ends_the_job_soon_and_leaves_the_next_intact),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
