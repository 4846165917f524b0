/* The fake printer's clock, and a socket, USB port or serial line to it. */
#include "tests/unit/fake_printer.h"

#include "delivery/clock.h"
#include "tests/unit/unit.h"

/* More calls than this while no time passes is a busy loop. */
enum {
    MAX_IDLE_CALLS = 20000,
    SOCKET_BUFFER = 65536,
    PORT_BUFFER = 4096,
    LONGEST_QUERY = 15,
    SILENT_AFTER_MS = 2400
};

static size_t least(size_t one, size_t other)
{
    return one < other ? one : other;
}

/* ---- The wire ---- */

static size_t can_take(const fake_printer *p)
{
    const fake_habits *habits = &p->habits;
    bool waits = habits->link != LINK_SERIAL || habits->flow == FLOW_HARD;
    size_t length = least(p->wire.length, habits->bytes_per_ms);
    return waits ? least(length, fake_room(p)) : length;
}

static void take_from_wire(fake_printer *p)
{
    const fake_habits *habits = &p->habits;
    size_t length = can_take(p);
    for (size_t i = 0; i < habits->fault_count; i++)
        if (habits->faults[i].at > p->received)
            length = least(length, habits->faults[i].at - p->received);
    if (p->now >= p->away_until)
        fake_receive(p, p->wire.bytes, length);
    jpl_buffer_drop(&p->wire, least(length, p->wire.length));
    p->received += length;
    for (size_t i = 0; i < habits->fault_count; i++)
        if (habits->faults[i].at == p->received)
            fake_strike(p, &habits->faults[i]);
}

static const fake_answer *next_answer(const fake_printer *p)
{
    return p->answers.length ? (const void *)p->answers.bytes : NULL;
}

static bool has_answer(const fake_printer *p)
{
    return next_answer(p) && next_answer(p)->due_at <= p->now;
}

static unsigned stops(const fake_printer *p)
{
    return (p->now < p->away_until ? 1U : 0) | (p->now < p->open_until ? 2U : 0) |
           (p->paper_ended ? 4U : 0);
}

/* Up to the next thing that happens, or to `end`. */
static void step(fake_printer *p, int64_t end)
{
    int64_t next = clock_earlier(end, fake_work(p));
    if (next_answer(p) && !has_answer(p))
        next = clock_earlier(next, next_answer(p)->due_at);
    unsigned was_down = stops(p);
    p->now = can_take(p) ? p->now + 1 : next;
    p->idle_calls = 0;
    p->seemed_silent |= p->asked_at && !p->statuses_read && p->now > p->asked_at + SILENT_AFTER_MS;
    fake_work(p);
    p->resumed_inside_page |= (was_down & ~stops(p)) && p->now < p->page_on_line_until;
    if (can_take(p))
        take_from_wire(p);
}

void fake_run(fake_printer *p, int ms)
{
    for (int64_t end = p->now + ms; p->now < end;)
        step(p, end);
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
    p->asked_at = 0;
    bool in_adapter = p->habits.link == LINK_SERIAL && p->habits.hides_backlog;
    p->connected = false;
    if (p->habits.link != LINK_SOCKET && !in_adapter)
        p->wire.length = 0;
    if (p->habits.link != LINK_USB)
        p->answers.length = 0;
}

/* USB takes a transfer only when the last has ended. */
static size_t room(const fake_printer *p)
{
    if (p->habits.link == LINK_USB)
        return p->wire.length ? 0 : PORT_BUFFER;
    return (p->habits.link == LINK_SOCKET ? SOCKET_BUFFER : PORT_BUFFER) - p->wire.length;
}

static transport_result fake_write(transport *t, const uint8_t *bytes, size_t length,
                                   int timeout_ms, size_t *moved)
{
    fake_printer *p = behind(t);
    for (int64_t end = p->now + timeout_ms; p->now < end && p->connected && !room(p);)
        step(p, end);
    *moved = p->connected ? least(length, room(p)) : 0;
    if (length > LONGEST_QUERY)
        p->page_on_line_until =
            p->now + 2 + (int64_t)((p->wire.length + length) / p->habits.bytes_per_ms);
    p->asked_at = p->asked_at ? p->asked_at : p->now;
    p->transfer = *moved ? *moved : p->transfer;
    assert_true(jpl_buffer_append(&p->wire, bytes, *moved));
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
         p->now < end && p->connected && !has_answer(p) && !has_closed(p);)
        step(p, end);
    for (*moved = 0; p->connected && *moved < size && has_answer(p);) {
        bytes[(*moved)++] = next_answer(p)->byte;
        p->statuses_read += next_answer(p)->byte != 0x11 && next_answer(p)->byte != 0x13;
        jpl_buffer_drop(&p->answers, sizeof(fake_answer));
    }
    return p->connected && !*moved && has_closed(p) ? TRANSPORT_ENDED : link_state(t);
}

/* After a reset, a socket still counts what was never acknowledged. */
static size_t fake_backlog(transport *t)
{
    const fake_printer *p = behind(t);
    if (!p->connected)
        return 1;
    if (!p->habits.hides_backlog || !p->wire.length)
        return p->wire.length;
    return p->habits.link == LINK_USB ? p->transfer : 0;
}

static void fake_end_output(transport *t)
{
    behind(t)->output_ended = true;
}

transport fake_transport(fake_printer *p, delivery_options options)
{
#define BASICS                                                                                     \
    .open = fake_open, .close = fake_close, .write = fake_write, .read = fake_read,                \
    .backlog = fake_backlog
    static const transport_ops table[] = {
        [LINK_SOCKET] = {BASICS, .end_output = fake_end_output},
        [LINK_USB] = {BASICS, .keeps_answers = true},
        [LINK_SERIAL] = {BASICS, .serial_line = true, .keeps_answers = true}};
    return (transport){.ops = &table[p->habits.link],
                       .uri = {.options = options, .flow = p->habits.flow},
                       .two_way = true,
                       .bytes_per_second = (unsigned)least(p->habits.bytes_per_ms * 1000, 11520),
                       .state = p};
}
