#include "tests/unit/trial.h"

#include "tests/unit/unit.h"

#include <stdlib.h>
#include <string.h>

enum { DENSITY = 9, HOUR_MS = 3600000, NEXT_JOB_PAGE = 100, PAGE_HEIGHT = 240 };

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
static void add_bitmap(trial *t, uint8_t number, uint32_t rows, bool with_traps)
{
    static const uint8_t traps[][3] = {{0x10, 0x04, 0x01}, {0x10, 0x04, 0x05}, {0x1A, 0x4F, 0x00}};
    size_t start = t->stream.length;
    add(t, (jpl_command){.op = JPL_BITMAP, .width = 128, .height = rows});
    for (uint32_t y = 0; y < rows; y++) {
        uint8_t row[16];
        memset(row, number, sizeof row);
        if (with_traps && !pick(t, 40))
            memcpy(row + 4, traps[pick(t, JPL_COUNT(traps))], sizeof traps[0]);
        assert_true(jpl_buffer_append(&t->stream, row, sizeof row));
    }
    uint32_t *sum = &t->habits.page_sums[number];
    *sum = fake_sum(*sum, t->stream.bytes + start, t->stream.length - start);
}

static void add_page(trial *t, uint8_t number, unsigned copies)
{
    size_t start = t->stream.length;
    add(t, (jpl_command){.op = JPL_PAGE, .width = 128, .height = PAGE_HEIGHT});
    /* Small pages put most faults among the short commands, where most can go wrong. */
    for (uint32_t bitmaps = 1 + pick(t, 2); bitmaps; bitmaps--)
        add_bitmap(t, number, 1 + pick(t, pick(t, 4) ? 2 : PAGE_HEIGHT), true);
    add(t, (jpl_command){.op = copies > 1 ? JPL_PRINT_COPIES : JPL_PRINT, .copies = copies});
    if (t->stream.length - start > t->longest_page)
        t->longest_page = t->stream.length - start;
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

static bool is_bare(const trial *t)
{
    return t->habits.link == LINK_SERIAL && t->habits.flow == FLOW_NONE;
}

static jpl_family family(const trial *t)
{
    return t->habits.model->dialect->family;
}

static void choose_link(trial *t)
{
    static const uri_flow flows[] = {FLOW_NONE, FLOW_NONE, FLOW_SOFT, FLOW_HARD};
    static const size_t buffers[] = {512, 4096, 65536};
    fake_habits *habits = &t->habits;
    habits->link = (link_kind)pick(t, LINK_KINDS);
    bool serial = habits->link == LINK_SERIAL;
    habits->flow = serial ? flows[pick(t, JPL_COUNT(flows))] : FLOW_NONE;
    habits->hides_backlog = habits->link != LINK_SOCKET && habits->flow != FLOW_HARD && pick(t, 2);
    habits->buffer = buffers[pick(t, JPL_COUNT(buffers))];
    habits->bytes_per_ms = serial ? 1 + 10 * !!pick(t, 3) : 50 + pick(t, 1000);
}

static void choose_answers(trial *t)
{
    fake_habits *habits = &t->habits;
    habits->tells = pick(t, 2) ? TELLS_RESULTS : (talk)pick(t, TELLS_KINDS);
    habits->answers = (answering)pick(t, ANSWERS_KINDS);
    habits->in_page = pick(t, 8) ? IN_PAGE_AS_EVER : (page_answers)(1 + pick(t, 2));
    habits->lacks_kind = pick(t, 8) ? 0 : 3;
    habits->latency_ms = (int)(pick(t, 5) ? pick(t, pick(t, 2) ? 5 : 150) : 350 + pick(t, 1650));
    habits->quiet_ms = pick(t, 4) ? 500 : 200;
}

/* From half the model's top speed to all of it, or no time at all. */
static void choose_mechanics(trial *t)
{
    fake_habits *habits = &t->habits;
    uint32_t fastest_ms = PAGE_HEIGHT / 8 * 1000 / habits->model->max_speed;
    habits->keeps_page_without_paper = pick(t, 2);
    habits->senses_paper_late = pick(t, 2);
    habits->forgets_printed_page = pick(t, 2);
    habits->reads_while_stopped = pick(t, 2);
    habits->paper_low = !pick(t, 8);
    habits->label_ms = (int)(pick(t, 8) ? fastest_ms + pick(t, fastest_ms) : 1);
    /* Nothing can keep a bare line from overrunning a peeler that never says that it waits. */
    bool may_peel =
        family(t) == JPL_FAMILY_CAYSN && !(is_bare(t) && habits->tells == TELLS_NOTHING);
    habits->take_ms = may_peel && !pick(t, 5) ? 1 + (int)pick(t, pick(t, 2) ? 2000 : 30000) : 0;
}

static void choose_printer(trial *t)
{
    static const char *const models[] = {"jpl-2in", "jpl-2in", "dapu-q803", "jq-jlp351"};
    t->habits.model = jpl_model_find(models[pick(t, JPL_COUNT(models))]);
    choose_link(t);
    choose_answers(t);
    choose_mechanics(t);
    t->model = *t->habits.model;
    t->model.peeler = t->habits.take_ms && pick(t, 2);
    t->options.confirm_job = !pick(t, 6);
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

void trial_add_plain_page(trial *t, uint32_t rows)
{
    t->copies[++t->pages] = 1;
    add(t, (jpl_command){.op = JPL_PAGE, .width = 128, .height = 320});
    add_bitmap(t, (uint8_t)t->pages, rows, false);
    add(t, (jpl_command){.op = JPL_PRINT});
}

void trial_make_plain(trial *t, const char *model, link_kind link, uint32_t rows)
{
    *t = (trial){.model = *jpl_model_find(model)};
    t->habits = (fake_habits){.model = jpl_model_find(model),
                              .link = link,
                              .buffer = 4096,
                              .bytes_per_ms = link == LINK_SERIAL ? 11 : 1000,
                              .quiet_ms = 500,
                              .reads_while_stopped = true,
                              .label_ms = 400};
    add_settings(t);
    while (t->pages < 6)
        trial_add_plain_page(t, rows);
}

bool trial_gives_results(const trial *t)
{
    return t->habits.tells == TELLS_RESULTS && family(t) != JPL_FAMILY_JQ;
}

/*
 * docs/connections.md lists what nobody can see. Those kinds that follow from the printer and its
 * link are left out here, and invisible_kind() knows those that depend on the moment.
 */
static unsigned visible_faults(trial *t)
{
    bool streamed = t->options.confirm_job && !is_bare(t);
    bool unwatched = t->habits.tells == TELLS_NOTHING || streamed;
    unsigned kinds = ~0U;
    if (unwatched)
        t->habits.keeps_page_without_paper = true;
    if (unwatched && t->habits.link == LINK_SERIAL)
        kinds &= ~FAULT(POWER);
    if (unwatched && is_bare(t))
        kinds &= ~STOPS;
    /* A Dapu does not tell that its cover is open. */
    if (family(t) == JPL_FAMILY_DAPU && (is_bare(t) || !trial_gives_results(t)))
        kinds &= ~FAULT(COVER);
    return kinds;
}

static void plan_fault(trial *t, unsigned kinds)
{
    /* Nor can a fault be seen that comes and goes between two answers. */
    int shortest_ms =
        4000 + 2 * t->habits.latency_ms + (int)(2 * t->longest_page / t->habits.bytes_per_ms);
    fault *next = &t->habits.faults[t->habits.fault_count++];
    do
        next->kind = (fault_kind)pick(t, FAULT_KINDS);
    while (!(kinds >> next->kind & 1U));
    if (pick(t, 4))
        next->at = 1 + pick(t, (uint32_t)t->stream.length + 60 * t->pages);
    else
        next->after_labels = 1 + pick(t, t->pages);
    next->lasts_ms = next->kind == FAULT_DROP && pick(t, 2)
                         ? 0
                         : shortest_ms + (int)pick(t, pick(t, 2) ? 2000 : 40000);
}

void trial_plan_faults(trial *t, unsigned kinds)
{
    kinds &= visible_faults(t);
    for (uint32_t count = 1 + pick(t, FAKE_MAX_FAULTS); count; count--)
        plan_fault(t, kinds);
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
    trial_require(t, t->printer.now < t->started_at + HOUR_MS, "the job never ends");
    if (t->printer.cancelled && !t->cancelled_at)
        t->cancelled_at = t->printer.now;
    return !t->printer.cancelled;
}

/* Reads the warnings as a user would. */
static void note_message(void *context, host_level level, const char *text)
{
    trial *t = context;
    t->taken_for_mute |= strstr(text, "does not answer inside a page") != NULL;
    t->warnings += level == HOST_WARNING;
    if (level != HOST_WARNING || strncmp(text, "Label", 5) != 0)
        return;
    char *rest;
    unsigned long first = strtoul(strchr(text, ' '), &rest, 10);
    unsigned long last = strncmp(rest, " to ", 4) == 0 ? strtoul(rest + 4, NULL, 10) : first;
    trial_require(t, first >= 1 && first <= last && last < JPL_COUNT(t->named), text);
    while (first <= last)
        t->named[first++] = true;
}

static void note_conditions(void *context, unsigned conditions)
{
    ((trial *)context)->shown |= conditions;
}

/* The warnings may leave out a label whose doubt only repeats the last, but the report may not. */
static void read_doubts(trial *t)
{
    bool listed[JPL_COUNT(t->named)] = {false};
    for (size_t i = 0; i < t->report.doubts.count; i++)
        for (uint64_t n = t->report.doubts.spans[i].first; n <= t->report.doubts.spans[i].last; n++)
            listed[n] = true;
    uint64_t count = 0;
    for (size_t n = 0; n < JPL_COUNT(listed); n++) {
        trial_require(t, listed[n] || !t->named[n], "the report leaves out a doubtful label");
        count += t->named[n] = listed[n];
    }
    trial_require(t, count == t->report.doubtful, "the count of doubtful labels is wrong");
}

void trial_send(trial *t)
{
    const host h = {
        t, now_ms, sleep_ms, attend, .message = note_message, .conditions = note_conditions};
    transport way = fake_transport(&t->printer, t->options);
    connection c = {.transport = &way, .host = &h, .model = &t->model, .owed = t->owed};
    memory_source source = {.bytes = t->stream.bytes, .length = t->stream.length};
    job_input input = input_from_memory(&source, 1);
    t->started_at = t->printer.now;
    t->report = deliver(&c, &input);
    read_doubts(t);
    t->owed = c.owed;
    t->power_cuts_in_job = t->printer.struck[FAULT_POWER];
    t->ended_at = t->printer.now;
    fake_run(&t->printer, 1500000);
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

/* NULL, or what is wrong. */
static const char *flaw_in_labels(const trial *t)
{
    for (size_t i = 0; i < t->printer.label_count; i++) {
        const fake_label *label = &t->printer.labels[i];
        if (label->page == FAKE_SPOILT)
            return "a label is spoilt";
        if (label->density != DENSITY)
            return "a label lacks the job's settings";
        if (i && label[-1].page > label->page)
            return "the labels are out of order";
    }
    return NULL;
}

/* Its number in the list of docs/connections.md, or 0. */
static unsigned invisible_kind(const trial *t)
{
    const fake_printer *p = &t->printer;
    bool silent = t->habits.tells == TELLS_NOTHING;
    bool stopped = p->struck[FAULT_PAPER] || p->struck[FAULT_COVER] || t->habits.take_ms;
    if ((!silent && p->seemed_silent) ||
        ((silent || t->options.confirm_job) && t->power_cuts_in_job < p->struck[FAULT_POWER]))
        return 1;
    if (silent && stopped && t->habits.flow == FLOW_SOFT && p->struck[FAULT_DROP])
        return 2;
    if (family(t) == JPL_FAMILY_DAPU && p->struck[FAULT_COVER])
        return 3;
    if (t->habits.link == LINK_SERIAL && t->taken_for_mute && !t->habits.in_page)
        return 6;
    bool inside_page = p->resumed_inside_page || (t->cancelled_at && p->overflowed);
    return t->habits.link == LINK_SERIAL && inside_page ? 5 : 0;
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

static const char *flaw_in_page(const trial *t, tally one)
{
    if (one.repeated && !(t->options.reprint_doubtful && one.named))
        return "a label printed twice";
    if (one.missing > one.named && !t->cancelled_at)
        return "a label is missing, and no warning names it";
    return NULL;
}

tally trial_judge(const trial *t)
{
    tally all = {0};
    const char *flaw = flaw_in_labels(t);
    for (unsigned number = 1; number <= t->pages; number++) {
        tally one = count_page(t, number, all.labels + 1);
        flaw = flaw ? flaw : flaw_in_page(t, one);
        all = (tally){all.labels + one.labels, all.missing + one.missing,
                      all.repeated + one.repeated, all.named + one.named, false};
    }
    if (!flaw && t->report.printed > t->printer.label_count)
        flaw = "more labels are counted than printed";
    all.invisible = flaw ? invisible_kind(t) : 0;
    trial_require(t, !flaw || all.invisible, flaw);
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
    t->printer.habits.fault_count = t->printer.cancelled = t->printer.paper_ended = false;
    t->printer.lose_answer = t->printer.lose_result = false;
    memset(t->named, 0, sizeof t->named);
    trial_send(t);
    trial_require(t, !flaw_in_labels(t), flaw_in_labels(t));
    trial_require(t, t->printer.label_count > before, "the next job did not print");
    trial_require(t, t->printer.labels[t->printer.label_count - 1].page == NEXT_JOB_PAGE,
                  "the next job did not print");
}
