/* One seeded job, sent through the delivery logic to a fake printer, and the verdict on it. */
#ifndef TESTS_TRIAL_H
#define TESTS_TRIAL_H

#include "delivery/delivery.h"
#include "tests/unit/fake_printer.h"

enum { MAX_PAGES = 8, MAX_COPIES = 4, INVISIBLE_KINDS = 7 };

#define FAULT(kind) (1U << (unsigned)FAULT_##kind)
#define STOPS (FAULT(PAPER) | FAULT(COVER))
#define LOSSES (FAULT(LOST_ANSWER) | FAULT(LOST_RESULT))

typedef struct {
    uint64_t first_seed, seed;
    fake_habits habits;
    delivery_options options;
    jpl_model model; /* as the queue knows it */
    jpl_buffer stream;
    size_t longest_page;
    unsigned feeds, pages, copies[MAX_PAGES + 1]; /* pages count from 1 */

    fake_printer printer;
    delivery_report report;
    size_t owed;
    bool named[MAX_PAGES * MAX_COPIES + 1];
    unsigned warnings, shown; /* the second is every condition that the host was told of */
    unsigned power_cuts_in_job;
    bool taken_for_mute;
    int64_t started_at, cancelled_at, ended_at;
} trial;

typedef struct {
    unsigned labels, missing, repeated, named;
    unsigned invisible; /* if harm was done: the number of its kind in docs/connections.md */
} tally;

/* A random job, printer and link, without faults. */
void trial_make(trial *t, uint64_t seed);

/* Six labels with the same `rows` of 16 bytes, for a plain printer that a test then changes. */
void trial_make_plain(trial *t, const char *model, link_kind link, uint32_t rows);
void trial_add_plain_page(trial *t, uint32_t rows);

void trial_end(trial *t);

/* `kinds` is a mask of FAULT(). */
void trial_plan_faults(trial *t, unsigned kinds);
bool trial_gives_results(const trial *t);

/* Switches the printer on, and sends the job. trial_send() does only the second. */
void trial_run(trial *t);
void trial_send(trial *t);

/* These fail the test, with the seed. */
void trial_require(const trial *t, bool holds, const char *what);
tally trial_judge(const trial *t);
void trial_require_next_job_intact(trial *t);

#endif
