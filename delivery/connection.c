#include "delivery/connection.h"

#include "delivery/commands.h"
#include "jpl/status.h"
#include "jpl/table.h"

#include <stdio.h>
#include <string.h>

enum {
    FIRST_RETRY_MS = 50,
    LAST_RETRY_MS = 1000,
    STEADY_MS = 2000, /* a link that held this long is not flapping */
    STALL_MS = 2000,
    CANCEL_STALL_MS = 1000,
    CANCEL_MOST_MS = 20000, /* cupsd kills a backend 30 s after a cancel */
    CANCEL_LINGER_MS = 300,
    RESET_WAIT_MS = 100,
    FLUSH_POLL_MS = 5,
    /* Under flow=soft, at most this much is on its way when XOFF comes: whichever is more. */
    SOFT_AHEAD_BYTES = 64,
    SOFT_AHEAD_MS = 4,
    XOFF_WAIT_MS = 50,
    ADAPTER_BYTES = 4096,
    SMALLEST_BUFFER = 256 /* that any printer is taken to have */
};

static const uint8_t zeros[4096];

static int64_t now(const connection *c)
{
    return host_now(c->host);
}

static bool attend(connection *c)
{
    bool wanted = host_attend(c->host) && (!c->give_up_at || now(c) < c->give_up_at);
    if (!wanted && !c->cancelled) {
        c->cancelled = true;
        c->moved_at = c->cancelled_at = now(c);
    }
    return !c->cancelled;
}

bool connection_alive(connection *c)
{
    return attend(c) && c->up;
}

void connection_report(connection *c, unsigned conditions)
{
    conditions &= ~(unsigned)JPL_PRINTING;
    bool changed = !c->reported || conditions != c->conditions;
    c->conditions = conditions;
    c->reported = true;
    if (changed && c->host->conditions)
        c->host->conditions(c->host->context, conditions);
}

/* Zeros can also turn the start of a short command into a longer one. Those left over are padding.
 */
void connection_suspect_cut(connection *c)
{
    if (c->longest && c->owed < c->longest + JPL_MAX_HEAD)
        c->owed = c->longest + JPL_MAX_HEAD;
}

void connection_suspect_overrun(connection *c)
{
    if (c->unproven > SMALLEST_BUFFER && !transport_holds_back(c->transport))
        connection_suspect_cut(c);
}

void connection_note_answer(connection *c, size_t covered)
{
    c->unproven -= covered < c->unproven ? covered : c->unproven;
    if (!c->unproven)
        c->line_free_at_us = 0;
}

void connection_drop(connection *c, const char *reason)
{
    if (!c->up)
        return;
    c->up = false;
    if (reason != c->transport->error)
        transport_fail(c->transport, TRANSPORT_AWAY, "%s", reason);
    host_say(c->host, HOST_INFO, "The link to the printer was lost: %s.", reason);
    if (c->unproven)
        connection_suspect_cut(c);
}

/* ---- Listening ---- */

static transport_result take_answers(connection *c, int timeout_ms, size_t *length)
{
    uint8_t bytes[256];
    transport *t = c->transport;
    transport_result result = t->ops->read(t, bytes, sizeof bytes, timeout_ms, length);
    if (c->listener)
        c->listener(c->listener_context, bytes, *length);
    return result;
}

bool connection_listen(connection *c, int64_t timeout_ms)
{
    int slice = timeout_ms < 0 ? 0 : timeout_ms > HOST_SLICE_MS ? HOST_SLICE_MS : (int)timeout_ms;
    if (!c->up || c->ended) {
        host_sleep(c->host, c->up ? slice : 0);
        return false;
    }
    size_t length = 0;
    transport_result result = take_answers(c, slice, &length);
    if (result == TRANSPORT_ENDED) {
        c->ended = true;
        if (c->expects_answers)
            connection_drop(c, "the printer closed the connection");
    } else if (result != TRANSPORT_OK) {
        connection_drop(c, c->transport->error);
    }
    return length > 0;
}

bool connection_pause(connection *c, int ms)
{
    for (int64_t end = now(c) + ms; connection_alive(c) && now(c) < end;)
        connection_listen(c, end - now(c));
    return c->up && !c->cancelled;
}

/* ---- Sending ---- */

unsigned connection_port_conditions(connection *c)
{
    transport *t = c->transport;
    bool can_ask = c->up && t->ops->out_of_paper && !t->uri.options.no_status;
    return can_ask && t->ops->out_of_paper(t) ? JPL_MEDIA_EMPTY : 0;
}

static void note_progress(connection *c, bool moved)
{
    if (moved) {
        c->moved_at = now(c);
        if (c->stalled) {
            /* Reported even if unchanged, to replace the message about the wait. */
            c->stalled = c->reported = false;
            c->resumed = true;
            connection_report(c, c->conditions & ~(unsigned)JPL_MEDIA_EMPTY);
        }
    } else if (!c->cancelled && now(c) - c->moved_at >= STALL_MS) {
        /* No query can be put into the middle of a command, but the port can be asked. */
        if (!c->stalled)
            host_say(c->host, HOST_INFO, "Waiting for the printer to take more data.");
        c->stalled = true;
        c->moved_at = now(c);
        connection_report(c, c->conditions | connection_port_conditions(c));
    }
}

static bool stuck_after_cancel(connection *c)
{
    return !attend(c) &&
           (now(c) - c->moved_at >= CANCEL_STALL_MS || now(c) - c->cancelled_at >= CANCEL_MOST_MS);
}

int64_t connection_arrival(const connection *c)
{
    return clock_later(now(c), (c->line_free_at_us + 999) / 1000);
}

static void occupy_line(connection *c, size_t length)
{
    int64_t speed = c->transport->bytes_per_second;
    c->line_free_at_us = clock_later(c->line_free_at_us, now(c) * 1000) +
                         (speed ? (int64_t)length * 1000000 / speed : 0);
}

static bool obeys_xoff(const connection *c)
{
    return c->transport->ops->serial_line && c->transport->uri.flow == FLOW_SOFT;
}

static bool is_held_by_xoff(const connection *c)
{
    return c->up && obeys_xoff(c) && c->told_to_stop;
}

/* What the system or an adapter has taken cannot be stopped, so it is given little at a time. */
static size_t soft_allowance(connection *c)
{
    int64_t speed = c->transport->bytes_per_second;
    int64_t most = clock_later(SOFT_AHEAD_BYTES, speed * SOFT_AHEAD_MS / 1000);
    int64_t by_clock = (c->line_free_at_us - now(c) * 1000) * speed / 1000000;
    int64_t ahead = clock_later(by_clock, (int64_t)connection_backlog(c));
    return c->told_to_stop || ahead > most / 2 ? 0 : (size_t)(most - ahead);
}

static size_t write_some(connection *c, const uint8_t *bytes, size_t length)
{
    size_t moved = 0;
    transport *t = c->transport;
    transport_result result = t->ops->write(t, bytes, length, HOST_SLICE_MS, &moved);
    c->unproven += moved;
    occupy_line(c, moved);
    if (result == TRANSPORT_OK) {
        note_progress(c, moved > 0);
        return moved;
    }
    /* A result that has arrived settles what would otherwise be in doubt. */
    char reason[sizeof t->error];
    size_t heard;
    memcpy(reason, t->error, sizeof reason);
    take_answers(c, 0, &heard);
    connection_drop(c, reason);
    return moved;
}

static size_t write_if_allowed(connection *c, const uint8_t *bytes, size_t length)
{
    if (!obeys_xoff(c))
        return write_some(c, bytes, length);
    connection_listen(c, 0);
    size_t allowed = soft_allowance(c);
    if (allowed && c->up)
        return write_some(c, bytes, length < allowed ? length : allowed);
    connection_listen(c, c->told_to_stop ? HOST_SLICE_MS : 1);
    note_progress(c, false);
    return 0;
}

/*
 * A print server that never answers may close just its own direction. If it has closed both, a
 * byte of padding draws a reset, and the next one fails.
 */
static void check_ended_link(connection *c)
{
    c->end_checked = true;
    write_some(c, zeros, 1);
    if (connection_pause(c, RESET_WAIT_MS))
        write_some(c, zeros, 1);
}

size_t connection_send(connection *c, const uint8_t *bytes, size_t length)
{
    if (c->up && c->ended && !c->end_checked)
        check_ended_link(c);
    if (!connection_alive(c))
        return 0;

    size_t sent = 0;
    bool shortened = false;
    c->moved_at = now(c);
    while (c->up && sent < length) {
        sent += write_if_allowed(c, bytes + sent, length - sent);
        if (sent == length)
            break;
        connection_listen(c, 0);
        if (stuck_after_cancel(c))
            connection_drop(c, "it took no more data after the cancel");
        if (c->cancelled && !shortened)
            length = command_boundary(c->model, bytes, length, sent);
        shortened = c->cancelled;
    }
    return sent;
}

bool connection_ask(connection *c, const uint8_t *bytes, size_t length)
{
    size_t sent = connection_send(c, bytes, length);
    c->unproven -= sent < c->unproven ? sent : c->unproven;
    return sent == length && c->up;
}

size_t connection_backlog(connection *c)
{
    transport *t = c->transport;
    return c->up && t->ops->backlog ? t->ops->backlog(t) : 0;
}

void connection_await_backlog(connection *c, int64_t timeout_ms)
{
    size_t backlog = connection_backlog(c);
    connection_listen(c, clock_earlier(timeout_ms, FLUSH_POLL_MS));
    /* With nothing more to listen to, only a read shows that the printer has reset the link. */
    size_t heard;
    if (c->up && c->ended && take_answers(c, 0, &heard) == TRANSPORT_AWAY)
        connection_drop(c, c->transport->error);
    note_progress(c, connection_backlog(c) < backlog);
}

bool connection_flush(connection *c, size_t most)
{
    c->moved_at = now(c);
    while (connection_backlog(c) > most && connection_alive(c))
        connection_await_backlog(c, FLUSH_POLL_MS);
    return connection_alive(c);
}

/* ---- Opening and closing ---- */

static void close_transport(connection *c)
{
    if (c->open)
        c->transport->ops->close(c->transport);
    c->open = c->up = c->stalled = c->told_to_stop = false;
    c->line_free_at_us = 0;
}

bool connection_pay_debt(connection *c)
{
    size_t left = c->owed;
    /* The zeros may be lost in their turn, and an earlier job's debt is then still this large. */
    if (left > c->longest + JPL_MAX_HEAD)
        c->longest = left - JPL_MAX_HEAD;
    while (left && connection_alive(c))
        left -= connection_send(c, zeros, left < sizeof zeros ? left : sizeof zeros);
    if (!left && c->up)
        c->owed = 0;
    return connection_alive(c);
}

static bool back_off(connection *c)
{
    for (int64_t end = now(c) + c->retry_ms; attend(c) && now(c) < end;)
        host_sleep(c->host, HOST_SLICE_MS);
    int doubled = c->retry_ms ? 2 * c->retry_ms : FIRST_RETRY_MS;
    c->retry_ms = doubled < LAST_RETRY_MS ? doubled : LAST_RETRY_MS;
    return !c->cancelled;
}

static bool try_to_open(connection *c)
{
    c->transport->xoff_missed |= obeys_xoff(c) && c->open;
    close_transport(c);
    if (!back_off(c))
        return false;
    transport_result result = c->transport->ops->open(c->transport, c->host);
    c->unusable = result == TRANSPORT_UNUSABLE;
    c->busy = result == TRANSPORT_BUSY;
    c->open = c->up = result == TRANSPORT_OK;
    c->ended = c->end_checked = false;
    c->links += c->up;
    c->opened_at = now(c);
    size_t debt = c->owed;
    bool paid = connection_pay_debt(c);
    /* The printer may have had no room for them, so they go again before the next page. */
    if (c->transport->xoff_missed)
        c->owed = debt;
    return paid;
}

bool connection_open(connection *c)
{
    char told[sizeof c->transport->error] = "";
    const char *error = c->transport->error;
    int64_t start = now(c);
    if (start - c->opened_at >= STEADY_MS)
        c->retry_ms = 0;
    connection_report(c, JPL_CONNECTING);
    while (!try_to_open(c)) {
        if (c->cancelled || c->unusable ||
            (c->patience_ms && now(c) + c->retry_ms - start >= c->patience_ms)) {
            connection_report(c, 0);
            return false;
        }
        connection_report(c, JPL_CONNECTING | JPL_OFFLINE);
        if (strcmp(told, error) != 0)
            host_say(c->host, HOST_INFO, "Waiting for the printer: %s.", error);
        snprintf(told, sizeof told, "%s", error);
    }
    connection_report(c, 0);
    return true;
}

/* Closing a port throws away what it holds, so even a cancel waits while that moves. */
static void drain_port(connection *c)
{
    c->moved_at = now(c);
    while (connection_backlog(c)) {
        connection_await_backlog(c, FLUSH_POLL_MS);
        if (connection_backlog(c) && stuck_after_cancel(c))
            connection_drop(c, "it took no more data after the cancel");
    }
    if (!c->transport->ops->serial_line || !c->unproven)
        return;
    /* An adapter may hold more. And the next job would not know of an XOFF that is in force. */
    int64_t most_ms = ADAPTER_BYTES * 1000 / c->transport->bytes_per_second;
    int64_t end = clock_earlier(connection_arrival(c), now(c) + most_ms) + XOFF_WAIT_MS;
    while (c->up && now(c) < end)
        connection_listen(c, end - now(c));
    while (is_held_by_xoff(c) && connection_alive(c))
        connection_await_backlog(c, FLUSH_POLL_MS);
}

static void end_socket(connection *c, int linger_ms)
{
    c->expects_answers = false;
    c->transport->ops->end_output(c->transport);
    connection_flush(c, 0);
    int64_t start = now(c);
    while (c->up && !c->ended && now(c) - start < (attend(c) ? linger_ms : CANCEL_LINGER_MS))
        connection_listen(c, HOST_SLICE_MS);
    if (connection_backlog(c))
        connection_suspect_cut(c);
}

bool connection_close(connection *c, int linger_ms)
{
    bool expected_answers = c->expects_answers;
    if (c->up && c->transport->ops->end_output)
        end_socket(c, linger_ms);
    else if (c->up)
        drain_port(c);
    bool clean = c->up;
    c->expects_answers = expected_answers;
    close_transport(c);
    return clean;
}
