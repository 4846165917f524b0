/* The firmware: a receive buffer, a parser that stands still while the head moves, and answers. */
#include "tests/unit/fake_printer.h"

#include "delivery/clock.h"
#include "tests/unit/unit.h"

#include <string.h>

enum { XOFF_HEADROOM = 256, REMINDER_MS = 1000 };

uint32_t fake_sum(uint32_t sum, const uint8_t *bytes, size_t length)
{
    for (size_t i = 0; i < length; i++)
        sum = sum * 31 + bytes[i] + 1;
    return sum;
}

static jpl_family family(const fake_printer *p)
{
    return p->habits.model->dialect->family;
}

static bool shows_no_paper(const fake_printer *p)
{
    return p->paper_ended && p->refill_at != FAKE_NEVER;
}

static bool is_stopped(const fake_printer *p)
{
    return shows_no_paper(p) || p->now < p->open_until;
}

/* ---- Answers ---- */

/* Flow control does not wait for the firmware, so it overtakes answers that are not due yet. */
static void send_byte(fake_printer *p, uint8_t byte, int delay_ms)
{
    fake_answer answer = {p->now + delay_ms, byte};
    if (!p->connected && p->habits.link != LINK_USB)
        return;
    assert_true(jpl_buffer_append(&p->answers, &answer, sizeof answer));
    fake_answer *first = (void *)p->answers.bytes;
    fake_answer *at = first + p->answers.length / sizeof answer - 1;
    for (; at > first && at[-1].due_at > answer.due_at; at--)
        *at = at[-1];
    *at = answer;
}

static void say(fake_printer *p, bool *lose, const void *bytes, size_t length)
{
    for (size_t i = 0; i < length && !*lose && p->habits.tells != TELLS_NOTHING; i++)
        send_byte(p, ((const uint8_t *)bytes)[i], p->habits.latency_ms);
    *lose = false;
}

static int paper_bits(const fake_printer *p)
{
    if (p->habits.take_ms)
        return p->now < p->taken_at ? 0x08 : 0x0C;
    return p->habits.paper_low ? 0x0C : 0;
}

static void answer_status(fake_printer *p, uint32_t kind)
{
    bool empty = shows_no_paper(p);
    bool open = p->now < p->open_until;
    const int caysn[] = {0, (empty || open) * 0x08, empty * 0x20 | open * 0x04, 0,
                         empty * 0x60 | paper_bits(p)};
    const int jq = empty | open * 0x10 | (p->label_done_at != 0) * 0x08;
    if (family(p) == JPL_FAMILY_CAYSN && kind >= 1 && kind <= 4 && kind != p->habits.lacks_kind)
        say(p, &p->lose_answer, &(uint8_t){(uint8_t)(0x12 | caysn[kind])}, 1);
    if (family(p) == JPL_FAMILY_DAPU && kind == 1)
        say(p, &p->lose_answer, empty ? "\xEF\x23\x1A" : "\xFE\x23\x12", 3);
    if (family(p) == JPL_FAMILY_JQ && kind == 5)
        say(p, &p->lose_answer, (uint8_t[]){(uint8_t)jq, 0}, 2);
}

static void take_query(fake_printer *p, uint32_t kind, bool in_page)
{
    if (!in_page || p->habits.in_page == IN_PAGE_AS_EVER)
        answer_status(p, kind);
    else if (p->habits.in_page == IN_PAGE_PUT_OFF)
        assert_true(jpl_buffer_append(&p->put_off, &(uint8_t){(uint8_t)kind}, 1));
}

static void answer_what_was_put_off(fake_printer *p)
{
    for (size_t i = 0; i < p->put_off.length; i++)
        answer_status(p, p->put_off.bytes[i]);
    p->put_off.length = 0;
}

static void answer_in_turn(fake_printer *p, const jpl_command *query)
{
    uint8_t result[7] = {0x37, p->failed ? 0x33 : 0x22};
    for (unsigned i = 0; i < 4; i++)
        result[2 + i] = (uint8_t)(query->value >> 8 * i);
    if (query->op == JPL_ASK_RESULT && p->habits.tells == TELLS_RESULTS)
        say(p, &p->lose_result, result, sizeof result);
    if (query->op == JPL_ASK_DRAINED && p->habits.tells <= TELLS_DRAINED)
        say(p, &p->lose_result, "", 1);
    if (query->op == JPL_ASK_STATUS && p->habits.answers == ANSWERS_IN_TURN)
        take_query(p, query->value, p->page_open);
}

/* Returns when there will be more to push. */
static int64_t push_as_dapu(fake_printer *p)
{
    int64_t quiet_at = p->byte_at + p->habits.quiet_ms;
    for (; p->results_due.length && p->now >= quiet_at; jpl_buffer_drop(&p->results_due, 1))
        say(p, &p->lose_result, *p->results_due.bytes ? "\xFC\x6E\x6F" : "\xFC\x4F\x4B", 3);
    if (shows_no_paper(p) && p->now >= p->remind_at) {
        say(p, &(bool){false}, "\xEF\x23\x1A", 3);
        p->remind_at = p->now + REMINDER_MS;
    }
    return clock_earlier(p->results_due.length ? quiet_at : FAKE_NEVER,
                         shows_no_paper(p) ? p->remind_at : FAKE_NEVER);
}

/* ---- Printing ---- */

static void end_print(fake_printer *p, bool failed)
{
    p->failed = failed;
    p->discarded += failed;
    p->copies_left = 0;
    p->has_page &= !failed && !p->habits.forgets_printed_page;
    if (family(p) == JPL_FAMILY_DAPU && p->habits.tells == TELLS_RESULTS)
        assert_true(jpl_buffer_append(&p->results_due, &failed, 1));
}

static void finish_label(fake_printer *p)
{
    assert_in_range(p->label_count, 0, FAKE_MAX_LABELS - 1);
    fake_label *label = &p->labels[p->label_count++];
    *label = p->drawn;
    if (p->sum != p->habits.page_sums[label->page])
        label->page = FAKE_SPOILT;
    p->label_done_at = 0;
    p->head_stopped_at = p->now;
    p->taken_at = p->now + p->habits.take_ms;
    if (!--p->copies_left)
        end_print(p, false);
    for (size_t i = 0; i < p->habits.fault_count; i++)
        if (p->habits.faults[i].after_labels == p->label_count)
            fake_strike(p, &p->habits.faults[i]);
}

static void notice_paper_end(fake_printer *p)
{
    if (p->refill_at == FAKE_NEVER)
        p->refill_at = p->now + p->refill_ms;
}

/* False if it has to wait. */
static bool move_paper(fake_printer *p)
{
    if (p->label_done_at) {
        if (p->now < p->label_done_at)
            return false;
        finish_label(p);
        return true;
    }
    if (p->paper_ended) {
        notice_paper_end(p);
        if (!p->habits.keeps_page_without_paper)
            end_print(p, true);
        return !p->habits.keeps_page_without_paper;
    }
    if (p->now < p->open_until || p->now < p->taken_at)
        return false;
    p->idle_ms += p->label_count ? p->now - p->head_stopped_at : 0;
    p->label_done_at = p->now + p->habits.label_ms;
    return true;
}

static void execute(fake_printer *p, const jpl_item *item)
{
    const jpl_command *command = &item->command;
    switch (command->op) {
    case JPL_INIT: p->drawn.density = p->has_page = p->page_open = false; break;
    case JPL_DENSITY: p->drawn.density = (uint8_t)command->value; break;
    case JPL_PAGE:
        p->has_page = p->page_open = true;
        p->sum = p->drawn.page = 0;
        break;
    case JPL_BITMAP:
        if (!p->sum && command->length)
            p->drawn.page = item->bytes[item->length - command->length];
        p->sum = fake_sum(p->sum, item->bytes, item->length);
        break;
    case JPL_PRINT:
    case JPL_PRINT_COPIES:
        p->first_print_at = p->first_print_at ? p->first_print_at : p->now;
        p->failed = p->page_open = false;
        if (p->has_page)
            p->copies_left = command->op == JPL_PRINT ? 1 : command->copies;
        if (p->habits.answers == ANSWERS_IN_TURN)
            answer_what_was_put_off(p);
        break;
    default: answer_in_turn(p, command); break;
    }
}

/* What the parser has read of a command no longer takes room in the buffer. False if it waits. */
static bool parse(fake_printer *p)
{
    jpl_item item;
    if (is_stopped(p) && p->page_open && !p->habits.reads_while_stopped)
        return false;
    bool found = jpl_reader_next(p->parser, &item);
    p->parsed = found ? 0 : jpl_reader_pending(p->parser);
    if (found && item.kind == JPL_ITEM_COMMAND)
        execute(p, &item);
    return found;
}

size_t fake_room(const fake_printer *p)
{
    return p->habits.buffer - (jpl_reader_pending(p->parser) - p->parsed);
}

static void control_flow(fake_printer *p)
{
    bool full = fake_room(p) < (p->said_xoff ? p->habits.buffer : XOFF_HEADROOM);
    if (p->habits.flow == FLOW_SOFT && p->said_xoff != full) {
        p->said_xoff = !p->said_xoff;
        send_byte(p, p->said_xoff ? 0x13 : 0x11, 0);
    }
}

static int64_t if_ahead(const fake_printer *p, int64_t time)
{
    return time > p->now ? time : FAKE_NEVER;
}

int64_t fake_work(fake_printer *p)
{
    if (p->now >= p->refill_at) {
        p->paper_ended = false;
        p->refill_at = FAKE_NEVER;
    }
    while (p->copies_left ? move_paper(p) : parse(p))
        continue;
    if (p->now >= p->away_until)
        control_flow(p);
    int64_t next =
        family(p) == JPL_FAMILY_DAPU && p->now >= p->away_until ? push_as_dapu(p) : FAKE_NEVER;
    const int64_t times[] = {p->label_done_at, p->refill_at, p->open_until, p->taken_at,
                             p->away_until};
    for (size_t i = 0; i < sizeof times / sizeof *times; i++)
        next = clock_earlier(next, if_ahead(p, times[i]));
    return next;
}

/* ---- Receiving ---- */

static void watch_arrivals(fake_printer *p, const uint8_t *bytes, size_t length)
{
    for (size_t i = 0; p->habits.answers == ANSWERS_ANYWHERE && i < length; i++) {
        if (p->last_two == 0x1004)
            take_query(p, bytes[i], p->page_arriving);
        p->last_two = (uint16_t)(p->last_two << 8U | bytes[i]);
    }
    assert_int_equal(jpl_reader_push(p->arriving, bytes, length), JPL_OK);
    for (jpl_item item; jpl_reader_next(p->arriving, &item);) {
        jpl_op op = item.kind == JPL_ITEM_COMMAND ? item.command.op : JPL_OP_COUNT;
        bool prints = op == JPL_PRINT || op == JPL_PRINT_COPIES;
        p->page_arriving = op == JPL_PAGE || (p->page_arriving && !prints && op != JPL_INIT);
        if (prints && p->habits.answers != ANSWERS_IN_TURN)
            answer_what_was_put_off(p);
        if (op == JPL_ASK_STATUS && p->habits.answers == ANSWERS_ON_ARRIVAL)
            take_query(p, item.command.value, p->page_arriving);
        if (op == JPL_BITMAP && p->label_done_at)
            p->heard_while_printing += item.length;
    }
}

void fake_receive(fake_printer *p, const uint8_t *bytes, size_t length)
{
    p->byte_at = p->now;
    /* A few at a time, so that the parser and the answers keep step as they do on a wire. */
    for (size_t at = 0, piece; at < length; at += piece) {
        piece = (size_t)clock_earlier((int64_t)(length - at), p->habits.in_page ? 1 : 16);
        size_t kept = (size_t)clock_earlier((int64_t)piece, (int64_t)fake_room(p));
        assert_int_equal(jpl_reader_push(p->parser, bytes + at, kept), JPL_OK);
        p->overflowed += piece - kept;
        watch_arrivals(p, bytes + at, piece);
        fake_work(p);
    }
}

/* ---- Faults ---- */

static void switch_on(fake_printer *p)
{
    jpl_reader_free(p->arriving);
    jpl_reader_free(p->parser);
    p->arriving = jpl_reader_new(p->habits.model);
    p->parser = jpl_reader_new(p->habits.model);
    p->parsed = p->put_off.length = p->results_due.length = 0;
    p->label_done_at = p->copies_left = p->drawn.density = 0;
    p->has_page = p->page_open = p->page_arriving = p->failed = false;
}

/* On a serial line, nothing tells the host that the printer has gone. */
static void go_away(fake_printer *p, const fault *f)
{
    p->answers.length = 0;
    if (f->kind == FAULT_POWER) {
        p->away_until = clock_later(p->away_until, p->now + f->lasts_ms);
        switch_on(p);
    }
    if (f->kind == FAULT_DROP || p->habits.link != LINK_SERIAL) {
        p->unplugged_until = clock_later(p->unplugged_until, p->now + f->lasts_ms);
        p->wire.length = p->connected = false;
    }
}

static void end_paper(fake_printer *p, const fault *f)
{
    p->paper_ended = true;
    p->refill_ms = f->lasts_ms;
    if (!p->habits.senses_paper_late)
        notice_paper_end(p);
}

void fake_strike(fake_printer *p, const fault *f)
{
    p->struck[f->kind]++;
    switch (f->kind) {
    case FAULT_PAPER: end_paper(p, f); break;
    case FAULT_COVER: p->open_until = clock_later(p->open_until, p->now + f->lasts_ms); break;
    case FAULT_LOST_ANSWER: p->lose_answer = true; break;
    case FAULT_LOST_RESULT: p->lose_result = true; break;
    case FAULT_CANCEL: p->cancelled = true; break;
    default: go_away(p, f); break;
    }
}

void fake_start(fake_printer *p, const fake_habits *habits)
{
    *p = (fake_printer){.habits = *habits, .now = 100000, .refill_at = FAKE_NEVER};
    switch_on(p);
}

void fake_free(fake_printer *p)
{
    jpl_buffer *buffers[] = {&p->wire, &p->answers, &p->put_off, &p->results_due};
    for (size_t i = 0; i < sizeof buffers / sizeof(jpl_buffer *); i++)
        jpl_buffer_free(buffers[i]);
    jpl_reader_free(p->arriving);
    jpl_reader_free(p->parser);
}
