#include "tests/unit/trial.h"

#include "tests/unit/unit.h"

#include <stdlib.h>
#include <string.h>

enum { DENSITY = 9, HOUR_MS = 3600000, NEXT_JOB_PAGE = 100 };

/* ---- Making a trial ---- */

static uint32_t pick(trial *t, uint32_t limit)
{
    return random_below(&t->seed, limit);
}

static void add(trial *t, jpl_command command)
{
    short_command head = command_bytes(t->habits.model, &command);
    assert_true(jpl_buffer_append(&t->stream, head.bytes, head.length));
}

/* The dots hold what looks like a status query, and like a print command. */
static void add_bitmap(trial *t, uint8_t number, uint32_t rows)
{
    static const uint8_t traps[][3] = {{0x10, 0x04, 0x01}, {0x10, 0x04, 0x05}, {0x1A, 0x4F, 0x00}};
    size_t start = t->stream.length;
    add(t, (jpl_command){.op = JPL_BITMAP, .width = 128, .height = rows});
    for (uint32_t y = 0; y < rows; y++) {
        uint8_t row[16];
        memset(row, number, sizeof row);
        if (!pick(t, 40))
            memcpy(row + 4, traps[pick(t, JPL_COUNT(traps))], sizeof traps[0]);
        assert_true(jpl_buffer_append(&t->stream, row, sizeof row));
    }
    uint32_t *sum = &t->habits.page_sums[number];
    *sum = fake_sum(*sum, t->stream.bytes + start, t->stream.length - start);
}

static void add_page(trial *t, uint8_t number, unsigned copies)
{
    add(t, (jpl_command){.op = JPL_PAGE, .width = 128, .height = 240});
    /* Small pages put most faults among the short commands, where most can go wrong. */
    for (uint32_t bitmaps = 1 + pick(t, 2); bitmaps; bitmaps--)
        add_bitmap(t, number, 1 + pick(t, pick(t, 4) ? 2 : 100));
    add(t, (jpl_command){.op = copies > 1 ? JPL_PRINT_COPIES : JPL_PRINT, .copies = copies});
    if (!pick(t, 4)) {
        add(t, (jpl_command){.op = JPL_FEED});
        t->feeds++;
    }
}

static void add_settings(trial *t)
{
    add(t, (jpl_command){.op = JPL_INIT});
    add(t, (jpl_command){.op = JPL_DENSITY, .value = DENSITY});
}

static void choose_printer(trial *t)
{
    static const char *const models[] = {"jpl-2in", "jpl-2in", "dapu-q803", "jq-jlp351"};
    fake_habits *habits = &t->habits;
    habits->model = jpl_model_find(models[pick(t, JPL_COUNT(models))]);
    habits->link = (link_kind)pick(t, LINK_KINDS);
    habits->tells = pick(t, 2) ? TELLS_RESULTS : (talk)pick(t, TELLS_KINDS);
    habits->keeps_page_without_paper = pick(t, 2);
    habits->senses_paper_late = pick(t, 2);
    habits->forgets_printed_page = pick(t, 2);
    habits->answers_strays = !pick(t, 4);
    habits->buffer = pick(t, 3) ? 65536 : 256;
    habits->bytes_per_ms = habits->link == LINK_SERIAL ? 1 + 10 * pick(t, 2) : 50 + pick(t, 1000);
    habits->label_ms = 1 + (int)pick(t, 400);
    t->options.confirm_job = !pick(t, 4);
}

void trial_make(trial *t, uint64_t seed)
{
    *t = (trial){.first_seed = seed, .seed = seed * 0x9E3779B97F4A7C15U};
    choose_printer(t);
    add_settings(t);
    t->pages = 1 + pick(t, MAX_PAGES);
    for (unsigned number = 1; number <= t->pages; number++) {
        t->copies[number] = pick(t, 3) ? 1 : 1 + pick(t, MAX_COPIES);
        add_page(t, (uint8_t)number, t->copies[number]);
    }
}

bool trial_gives_results(const trial *t)
{
    return t->habits.tells == TELLS_RESULTS && t->habits.model->dialect->family != JPL_FAMILY_JQ;
}

/*
 * docs/connections.md lists what nobody can see: a page thrown away by a printer that does not say
 * so, and a power cut on a serial line that is not asked after each label.
 */
static unsigned visible_faults(trial *t)
{
    bool watched = trial_gives_results(t) && !t->options.confirm_job;
    bool dapu = t->habits.model->dialect->family == JPL_FAMILY_DAPU;
    if (t->habits.tells > (dapu ? TELLS_RESULTS : TELLS_DRAINED) || t->options.confirm_job)
        t->habits.keeps_page_without_paper = true;
    return watched || t->habits.link != LINK_SERIAL ? ~0U : ~FAULT(POWER);
}

void trial_plan_faults(trial *t, unsigned kinds)
{
    /* Nor can a fault be seen that comes and goes while one page is on the line. */
    int shortest_ms = t->habits.bytes_per_ms == 1 ? 8000 : 2000;
    kinds &= visible_faults(t);
    for (uint32_t count = 1 + pick(t, FAKE_MAX_FAULTS); count; count--) {
        fault *next = &t->habits.faults[t->habits.fault_count++];
        do
            next->kind = (fault_kind)pick(t, FAULT_KINDS);
        while (!(kinds >> next->kind & 1U));
        next->at = 1 + pick(t, (uint32_t)t->stream.length + 40 * t->pages);
        /* A printer that misses the first queries is a silent one. */
        if (next->at < 8 &&
            (t->habits.link == LINK_SERIAL || (next->kind == FAULT_LOST_ANSWER && count > 1)))
            next->at += 8;
        next->lasts_ms = next->kind == FAULT_DROP && pick(t, 2)
                             ? 0
                             : shortest_ms + (int)pick(t, pick(t, 2) ? 2000 : 40000);
    }
}

/* ---- Running it ---- */

static int64_t now_ms(void *context)
{
    return ((trial *)context)->printer.now;
}

static void sleep_ms(void *context, int ms)
{
    fake_run(&((trial *)context)->printer, ms);
}

void trial_require(const trial *t, bool holds, const char *what)
{
    if (!holds)
        fail_msg("seed %llu: %s", (unsigned long long)t->first_seed, what);
}

static bool attend(void *context)
{
    trial *t = context;
    trial_require(t, t->printer.now < HOUR_MS, "the job never ends");
    if (t->printer.cancelled && !t->cancelled_at)
        t->cancelled_at = t->printer.now;
    return !t->printer.cancelled;
}

/* Reads the warnings as a user would. */
static void note_message(void *context, host_level level, const char *text)
{
    trial *t = context;
    if (level != HOST_WARNING || strncmp(text, "Label", 5) != 0)
        return;
    char *rest;
    unsigned long first = strtoul(strchr(text, ' '), &rest, 10);
    unsigned long last = strncmp(rest, " to ", 4) == 0 ? strtoul(rest + 4, NULL, 10) : first;
    trial_require(t, first >= 1 && first <= last && last < JPL_COUNT(t->named), text);
    while (first <= last)
        t->named[first++] = true;
}

void trial_send(trial *t)
{
    const host h = {t, now_ms, sleep_ms, attend, .message = note_message};
    transport way = fake_transport(&t->printer, t->options);
    connection c = {.transport = &way, .host = &h, .model = t->habits.model, .owed = t->owed};
    memory_source source = {.bytes = t->stream.bytes, .length = t->stream.length};
    job_input input = input_from_memory(&source, 1);
    t->report = deliver(&c, &input);
    t->owed = c.owed;
    t->ended_at = t->printer.now;
    fake_run(&t->printer, 200000);
}

void trial_run(trial *t)
{
    fake_start(&t->printer, &t->habits);
    trial_send(t);
}

void trial_end(trial *t)
{
    fake_free(&t->printer);
    jpl_buffer_free(&t->stream);
}

/* ---- Judging it ---- */

static void require_whole_and_in_order(const trial *t)
{
    for (size_t i = 0; i < t->printer.label_count; i++) {
        const fake_label *label = &t->printer.labels[i];
        trial_require(t, label->page != FAKE_SPOILT, "a label is spoilt");
        trial_require(t, label->density == DENSITY, "a label lacks the job's settings");
        trial_require(t, !i || label[-1].page <= label->page, "the labels are out of order");
    }
}

static tally count_page(const trial *t, unsigned number, unsigned first)
{
    unsigned printed = 0;
    tally found = {.labels = t->copies[number]};
    for (size_t i = 0; i < t->printer.label_count; i++)
        printed += t->printer.labels[i].page == number;
    for (unsigned i = 0; i < found.labels; i++)
        found.named += t->named[first + i];
    found.missing = printed < found.labels ? found.labels - printed : 0;
    found.repeated = printed > found.labels ? printed - found.labels : 0;
    return found;
}

tally trial_judge(const trial *t)
{
    tally all = {0};
    require_whole_and_in_order(t);
    for (unsigned number = 1; number <= t->pages; number++) {
        tally one = count_page(t, number, all.labels + 1);
        trial_require(t, !one.repeated || (t->options.reprint_doubtful && one.named),
                      "a label printed twice");
        trial_require(t, one.missing <= one.named || t->cancelled_at,
                      "a label is missing, and no warning names it");
        all = (tally){all.labels + one.labels, all.missing + one.missing,
                      all.repeated + one.repeated, all.named + one.named};
    }
    trial_require(t, t->report.outcome == (t->cancelled_at ? DELIVERY_CANCELLED : DELIVERY_DONE),
                  t->report.error);
    trial_require(t, t->cancelled_at || t->report.labels == all.labels,
                  "the count of labels is wrong");
    trial_require(t, t->report.may_have_printed || !t->printer.label_count,
                  "cupsd might start over");
    return all;
}

void trial_require_next_job_intact(trial *t)
{
    size_t before = t->printer.label_count;
    t->stream.length = 0;
    add_settings(t);
    add_page(t, NEXT_JOB_PAGE, 1);
    t->printer.habits = t->habits;
    t->printer.habits.fault_count = t->printer.cancelled = false;
    trial_send(t);
    require_whole_and_in_order(t);
    trial_require(t, t->printer.label_count > before, "the next job did not print");
    trial_require(t, t->printer.labels[t->printer.label_count - 1].page == NEXT_JOB_PAGE,
                  "the next job did not print");
}
