/* One seeded job, sent through the delivery logic to a fake printer, and the verdict on it. */
#ifndef TESTS_TRIAL_H
#define TESTS_TRIAL_H

#include "delivery/delivery.h"
#include "tests/unit/fake_printer.h"

enum { MAX_PAGES = 8, MAX_COPIES = 4 };

#define FAULT(kind) (1U << (unsigned)FAULT_##kind)
#define STOPS (FAULT(PAPER) | FAULT(COVER))
#define LOSSES (FAULT(LOST_ANSWER) | FAULT(LOST_RESULT))

typedef struct {
    uint64_t first_seed, seed;
    fake_habits habits;
    delivery_options options;
    jpl_buffer stream;
    unsigned feeds, pages, copies[MAX_PAGES + 1]; /* pages count from 1 */

    fake_printer printer;
    delivery_report report;
    size_t owed;
    bool named[MAX_PAGES * MAX_COPIES + 1];
    int64_t cancelled_at, ended_at;
} trial;

typedef struct {
    unsigned labels, missing, repeated, named;
} tally;

/* A random job, printer and link, without faults. */
void trial_make(trial *t, uint64_t seed);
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
