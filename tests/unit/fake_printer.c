#include "tests/unit/fake_printer.h"

#include "tests/unit/unit.h"

#include <string.h>

/* More calls than this while no time passes is a busy loop. */
enum { MAX_IDLE_CALLS = 20000, SOCKET_BUFFER = 65536, PORT_BUFFER = 1024 };

uint32_t fake_sum(uint32_t sum, const uint8_t *bytes, size_t length)
{
    for (size_t i = 0; i < length; i++)
        sum = sum * 31 + bytes[i] + 1;
    return sum;
}

static size_t least(size_t one, size_t other)
{
    return one < other ? one : other;
}

/* ---- Answers ---- */

static void say(fake_printer *p, bool *lose, const void *bytes, size_t length)
{
    bool heard = p->connected || p->habits.link == LINK_USB;
    if (!*lose && heard && p->habits.tells != TELLS_NOTHING)
        assert_true(jpl_buffer_append(&p->answers, bytes, length));
    *lose = false;
}

static void answer_status(fake_printer *p, uint32_t kind)
{
    bool empty = p->now < p->no_paper_until && (p->end_sensed || !p->habits.senses_paper_late);
    bool open = p->now < p->open_until;
    const int caysn[] = {0, (empty || open) * 0x08, empty * 0x20 | open * 0x04, 0, empty * 0x60};
    const int jq = empty | open * 0x10 | (p->label_done_at != 0) * 0x08;
    jpl_family family = p->habits.model->dialect->family;
    if (family == JPL_FAMILY_CAYSN && kind >= 1 && kind <= 4)
        say(p, &p->lose_answer, &(uint8_t){(uint8_t)(0x12 | caysn[kind])}, 1);
    if (family == JPL_FAMILY_DAPU && kind == 1)
        say(p, &p->lose_answer, empty ? "\xEF\x23\x1A" : "\xFE\x23\x12", 3);
    if (family == JPL_FAMILY_JQ && kind == 5)
        say(p, &p->lose_answer, (uint8_t[]){(uint8_t)jq, 0}, 2);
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
}

/* ---- Printing ---- */

static void end_print(fake_printer *p, bool failed)
{
    p->failed = failed;
    p->discarded += failed;
    p->copies_left = 0;
    p->has_page &= !failed && !p->habits.forgets_printed_page;
    if (p->habits.model->dialect->family == JPL_FAMILY_DAPU && p->habits.tells == TELLS_RESULTS)
        say(p, &p->lose_result, failed ? "\xFC\x6E\x6F" : "\xFC\x4F\x4B", 3);
}

static void finish_label(fake_printer *p)
{
    assert_in_range(p->label_count, 0, FAKE_MAX_LABELS - 1);
    fake_label *label = &p->labels[p->label_count++];
    *label = p->drawn;
    if (p->sum != p->habits.page_sums[label->page])
        label->page = FAKE_SPOILT;
    p->label_done_at = 0;
    if (!--p->copies_left)
        end_print(p, false);
}

/* False if it has to wait. */
static bool move_paper(fake_printer *p)
{
    bool empty = p->now < p->no_paper_until;
    if (p->label_done_at) {
        if (p->now < p->label_done_at)
            return false;
        finish_label(p);
        return true;
    }
    p->end_sensed = empty;
    if (empty && !p->habits.keeps_page_without_paper)
        end_print(p, true);
    else if (!empty && p->now >= p->open_until)
        p->label_done_at = p->now + p->habits.label_ms;
    else
        return false;
    return true;
}

static void execute(fake_printer *p, const jpl_item *item)
{
    const jpl_command *command = &item->command;
    switch (command->op) {
    case JPL_INIT: p->drawn.density = 0; break;
    case JPL_DENSITY: p->drawn.density = (uint8_t)command->value; break;
    case JPL_PAGE:
        p->has_page = true;
        p->sum = p->drawn.page = 0;
        break;
    case JPL_BITMAP:
        if (!p->sum && command->length)
            p->drawn.page = item->bytes[item->length - command->length];
        p->sum = fake_sum(p->sum, item->bytes, item->length);
        break;
    case JPL_PRINT:
    case JPL_PRINT_COPIES:
        p->failed = false;
        if (p->has_page)
            p->copies_left = command->op == JPL_PRINT ? 1 : command->copies;
        break;
    default: answer_in_turn(p, command); break;
    }
}

static void work(fake_printer *p)
{
    for (jpl_item item = {.kind = JPL_ITEM_PADDING};
         p->copies_left ? move_paper(p) : jpl_reader_next(p->queue, &item);) {
        if (item.kind == JPL_ITEM_COMMAND)
            execute(p, &item);
        item.kind = JPL_ITEM_PADDING;
    }
}

static void receive(fake_printer *p, const uint8_t *bytes, size_t length)
{
    for (size_t i = 0; p->habits.answers_strays && i < length; i++) {
        if (p->last_two == 0x1004)
            answer_status(p, bytes[i]);
        p->last_two = (uint16_t)(p->last_two << 8U | bytes[i]);
    }
    assert_int_equal(jpl_reader_push(p->arriving, bytes, length), JPL_OK);
    for (jpl_item item; jpl_reader_next(p->arriving, &item); work(p)) {
        if (item.kind != JPL_ITEM_COMMAND)
            continue;
        if (item.command.op != JPL_ASK_STATUS)
            assert_int_equal(jpl_reader_push(p->queue, item.bytes, item.length), JPL_OK);
        else if (!p->habits.answers_strays)
            answer_status(p, item.command.value);
    }
}

/* ---- Faults and time ---- */

static void switch_on(fake_printer *p)
{
    jpl_reader_free(p->arriving);
    jpl_reader_free(p->queue);
    p->arriving = jpl_reader_new(p->habits.model);
    p->queue = jpl_reader_new(p->habits.model);
    p->label_done_at = p->copies_left = p->drawn.density = 0;
    p->has_page = false;
}

/* On a serial line, nothing tells the host that the printer has gone. */
static void go_away(fake_printer *p, const fault *f)
{
    p->away_until = p->now + f->lasts_ms;
    p->answers.length = 0;
    if (f->kind == FAULT_POWER)
        switch_on(p);
    if (f->kind == FAULT_DROP || p->habits.link != LINK_SERIAL) {
        p->unplugged_until = p->away_until;
        p->wire.length = p->connected = false;
    }
}

static void strike(fake_printer *p, const fault *f)
{
    p->struck[f->kind]++;
    switch (f->kind) {
    case FAULT_PAPER:
        p->end_sensed &= p->now < p->no_paper_until;
        p->no_paper_until = p->now + f->lasts_ms;
        break;
    case FAULT_COVER: p->open_until = p->now + f->lasts_ms; break;
    case FAULT_LOST_ANSWER: p->lose_answer = true; break;
    case FAULT_LOST_RESULT: p->lose_result = true; break;
    case FAULT_CANCEL: p->cancelled = true; break;
    default: go_away(p, f); break;
    }
}

static bool can_take(const fake_printer *p)
{
    return p->wire.length && jpl_reader_pending(p->queue) <= p->habits.buffer;
}

static void take_from_wire(fake_printer *p)
{
    const fake_habits *habits = &p->habits;
    size_t length = least(p->wire.length, habits->bytes_per_ms);
    for (size_t i = 0; i < habits->fault_count; i++)
        if (habits->faults[i].at > p->received)
            length = least(length, habits->faults[i].at - p->received);
    if (p->now >= p->away_until)
        receive(p, p->wire.bytes, length);
    jpl_buffer_drop(&p->wire, length);
    p->received += length;
    for (size_t i = 0; i < habits->fault_count; i++)
        if (habits->faults[i].at == p->received)
            strike(p, &habits->faults[i]);
}

/* Up to the next thing that happens, or by `most` ms. */
static void step(fake_printer *p, int64_t most)
{
    int64_t ms = can_take(p) ? 1 : most;
    if (p->label_done_at && p->label_done_at - p->now < ms)
        ms = p->label_done_at - p->now;
    p->now += ms;
    p->idle_calls = 0;
    work(p);
    if (can_take(p))
        take_from_wire(p);
}

void fake_run(fake_printer *p, int ms)
{
    for (int64_t end = p->now + ms; p->now < end;)
        step(p, end - p->now < 1000 ? end - p->now : 1000);
}

void fake_start(fake_printer *p, const fake_habits *habits)
{
    *p = (fake_printer){.habits = *habits, .now = 100000};
    switch_on(p);
}

void fake_free(fake_printer *p)
{
    jpl_reader_free(p->arriving);
    jpl_reader_free(p->queue);
    jpl_buffer_free(&p->wire);
    jpl_buffer_free(&p->answers);
}

/* ---- The transport ---- */

static fake_printer *behind(const transport *t)
{
    fake_printer *p = t->state;
    assert_in_range(++p->idle_calls, 0, MAX_IDLE_CALLS);
    return p;
}

static transport_result link_state(transport *t)
{
    return behind(t)->connected ? TRANSPORT_OK : transport_fail(t, TRANSPORT_AWAY, "it is away");
}

/* A printer takes one connection at a time, so the last must have been read to its end. */
static transport_result fake_open(transport *t, const host *h)
{
    (void)h;
    fake_printer *p = behind(t);
    p->connected = p->now >= p->unplugged_until && !p->wire.length;
    p->output_ended = false;
    return link_state(t);
}

static void fake_close(transport *t)
{
    fake_printer *p = behind(t);
    p->connected = false;
    if (p->habits.link != LINK_SOCKET)
        p->wire.length = 0;
    if (p->habits.link != LINK_USB)
        p->answers.length = 0;
}

static transport_result fake_write(transport *t, const uint8_t *bytes, size_t length,
                                   int timeout_ms, size_t *moved)
{
    fake_printer *p = behind(t);
    bool usb = p->habits.link == LINK_USB;
    size_t room = p->habits.link == LINK_SOCKET ? SOCKET_BUFFER : PORT_BUFFER;
    *moved = p->connected ? least(length, room - p->wire.length) : 0;
    assert_true(jpl_buffer_append(&p->wire, bytes, *moved));
    for (int64_t end = p->now + timeout_ms;
         p->now < end && (usb ? p->wire.length > 0 : !*moved && p->wire.length == room);)
        step(p, end - p->now);
    /* USB takes back what a write could not move in time. */
    if (usb) {
        *moved -= p->wire.length;
        p->wire.length = 0;
    }
    return link_state(t);
}

static bool has_closed(const fake_printer *p)
{
    return p->output_ended && !p->wire.length;
}

static transport_result fake_read(transport *t, uint8_t *bytes, size_t size, int timeout_ms,
                                  size_t *moved)
{
    fake_printer *p = behind(t);
    for (int64_t end = p->now + timeout_ms;
         p->now < end && p->connected && !p->answers.length && !has_closed(p);)
        step(p, end - p->now);
    *moved = p->connected ? least(size, p->answers.length) : 0;
    if (*moved) {
        memcpy(bytes, p->answers.bytes, *moved);
        jpl_buffer_drop(&p->answers, *moved);
    }
    return p->connected && !*moved && has_closed(p) ? TRANSPORT_ENDED : link_state(t);
}

/* After a reset, a socket still counts what was never acknowledged. */
static size_t fake_backlog(transport *t)
{
    return behind(t)->connected ? behind(t)->wire.length : 1;
}

static void fake_end_output(transport *t)
{
    behind(t)->output_ended = true;
}

transport fake_transport(fake_printer *p, delivery_options options)
{
#define BASICS .open = fake_open, .close = fake_close, .write = fake_write, .read = fake_read
    static const transport_ops table[] = {
        [LINK_SOCKET] = {BASICS, .backlog = fake_backlog, .end_output = fake_end_output},
        [LINK_USB] = {BASICS, .keeps_answers = true},
        [LINK_SERIAL] = {BASICS, .backlog = fake_backlog, .bare_wire = true,
                         .keeps_answers = true}};
    return (transport){.ops = &table[p->habits.link],
                       .uri.options = options,
                       .two_way = true,
                       .bytes_per_second = (unsigned)least(p->habits.bytes_per_ms * 1000, 11520),
                       .state = p};
}
