/* The states that read the job and send it. */
#include "delivery/machine.h"

#include <errno.h>
#include <string.h>

enum {
    INPUT_WAIT_MS = 20,
    WATCH_MS = 5,
    /* What the system has taken will print in spite of a cancel, so it is not given much. */
    MAX_BACKLOG = 32768,
    /* A run of copies cannot be stopped, and is in doubt as a whole. */
    LONGEST_RUN_MS = 10000,
    COMMAND_MS = 300 /* for a feed or cut, in which the printer may not read */
};

/* ---- Reading ---- */

static void warn_of_cut_short(const delivery *d)
{
    const host *h = d->connection->host;
    if (host_attend(h))
        host_say(h, HOST_WARNING,
                 "The job ends inside a command. Its %zu bytes are left out, or they would spoil "
                 "the next job.",
                 d->step.length);
}

static void read_step(delivery *d, int timeout_ms)
{
    connection *c = d->connection;
    d->step = stream_next(&d->stream, timeout_ms);
    d->copies_left = d->step.copies;
    if (d->stream.longest > c->longest)
        c->longest = d->stream.longest;
    if (d->step.kind == STEP_FAILED) {
        d->input_error = errno;
        d->step.kind = STEP_END;
    } else if (d->step.kind == STEP_CUT_SHORT) {
        warn_of_cut_short(d);
        d->step = (step){.kind = STEP_NOT_YET};
    }
}

/* Settings and drawing wait for the step behind them, unless none comes or a filter drains. */
static event event_of_step(const delivery *d, bool draining)
{
    bool lead = d->stream.lead.length > 0;
    if (d->resend.labels.first)
        return EVENT_LABEL;
    switch (d->step.kind) {
    case STEP_PRINT: return EVENT_LABEL;
    case STEP_ACTION:
    case STEP_QUERY: return EVENT_COMMAND;
    case STEP_UNREADABLE: return EVENT_FOREIGN;
    case STEP_END: return lead ? EVENT_COMMAND : EVENT_END;
    default: return lead && draining ? EVENT_COMMAND : EVENT_NONE;
    }
}

static void answer_drain(connection *c, bool draining)
{
    if (draining && !connection_backlog(c))
        c->drain_wanted = false;
}

static event read_a_little(delivery *d)
{
    /* A filter has written its data before it asks for a drain, so the order here matters. */
    bool draining = d->connection->drain_wanted;
    bool watching = d->flight.labels.first && delivery_pace(d) == PACE_LABEL;
    if (d->step.kind == STEP_NOT_YET && !d->resend.labels.first)
        read_step(d, watching ? 0 : INPUT_WAIT_MS);
    event found = event_of_step(d, draining);
    if (found != EVENT_NONE)
        return found;
    answer_drain(d->connection, draining);
    if (watching)
        delivery_watch(d, WATCH_MS);
    else
        printer_listen(&d->printer, 0);
    return delivery_review(d);
}

/* An empty job, and one that is not JPL, get no query at all. */
event state_reading(delivery *d)
{
    event found = EVENT_NONE;
    while (found == EVENT_NONE)
        found = read_a_little(d);
    bool speaks = found == EVENT_LABEL || found == EVENT_COMMAND;
    return speaks && d->printer.can.voice == VOICE_UNASKED ? EVENT_STRANGER : found;
}

/* ---- Drawing ---- */

static bool draw_from_start(delivery *d, const page *drawn)
{
    printer *p = &d->printer;
    bool setup =
        d->settings != drawn->settings_before || d->connection->model->dialect->init_each_page;
    d->settings = drawn->settings_after;
    return (!setup || printer_send(p, drawn->setup.bytes, drawn->setup.length)) &&
           printer_send(p, drawn->commands.bytes, drawn->commands.length);
}

/* Sends the settings and drawing that have been read, or the whole page if the printer lacks it. */
static bool send_lead(delivery *d)
{
    jpl_buffer *lead = &d->stream.lead;
    bool in_step = d->held == HELD_NEXT;
    d->page_open = d->stream.page_open || (!in_step && d->stream.page.commands.length);
    d->held = HELD_UNKNOWN;
    if (!connection_pay_debt(d->connection) ||
        !(in_step ? printer_send(&d->printer, lead->bytes, lead->length)
                  : draw_from_start(d, &d->stream.page)))
        return false;
    d->settings = d->stream.page.settings_after;
    d->held = HELD_NEXT;
    lead->length = 0;
    return true;
}

event state_drawing(delivery *d)
{
    if (!delivery_lacks_page(d))
        return EVENT_DONE;
    if (!d->resend.labels.first)
        send_lead(d);
    else if (connection_pay_debt(d->connection) && draw_from_start(d, &d->flight_page))
        d->held = HELD_RESEND;
    d->page_open = true;
    return delivery_unless_cut_off(d, EVENT_DONE);
}

/* ---- Printing ---- */

/* Copies go one at a time where that is cheap, or where a run could not be followed. */
static uint32_t copies_at_once(const delivery *d)
{
    const abilities *can = &d->printer.can;
    if (abilities_pending(can) || (can->voice == VOICE_ANSWERS && d->printer.overdue))
        return 1;
    if (delivery_pace(d) != PACE_LABEL)
        return d->copies_left;
    if (!d->connection->transport->ops->serial_line || can->family == JPL_FAMILY_DAPU ||
        can->sensor != SENSOR_NEAR_END)
        return 1;
    return (uint32_t)clock_earlier(d->copies_left, 1 + LONGEST_RUN_MS / d->step.copy_ms);
}

static print_run next_run(const delivery *d)
{
    uint32_t copies = copies_at_once(d);
    print_run run = {.labels = {d->report.labels + 1, d->report.labels + copies},
                     .print_ms = d->step.copy_ms * copies};
    if (copies == d->step.copies) {
        memcpy(run.command.bytes, d->step.bytes, d->step.length);
        run.command.length = d->step.length;
    } else {
        run.command =
            command_bytes(d->connection->model, &(jpl_command){.op = d->step.op, .copies = copies});
    }
    return run;
}

/* One byte is enough to count: the zeros that follow a lost link can complete the command. */
static bool send_print_command(delivery *d, const print_run *run)
{
    printer *p = &d->printer;
    print_receipt before = p->receipt;
    uint8_t bytes[2 * JPL_MAX_HEAD];
    short_command query =
        delivery_pace(d) == PACE_LABEL ? printer_outcome_query(p) : (short_command){0};
    memcpy(bytes, run->command.bytes, run->command.length);
    memcpy(bytes + run->command.length, query.bytes, query.length);
    p->receipt.prints++;
    if (connection_send(d->connection, bytes, run->command.length + query.length))
        return true;
    p->receipt = before;
    return false;
}

static void count_run(delivery *d, const print_run *run)
{
    const host *h = d->connection->host;
    d->copies_left -= (uint32_t)(run->labels.last - d->report.labels);
    d->report.labels = run->labels.last;
    if (h->progress)
        h->progress(h->context, d->report.labels);
    /* Nobody knows whether a page survives being printed. */
    if (d->copies_left)
        d->held = HELD_UNKNOWN;
    else
        d->step = (step){.kind = STEP_NOT_YET};
}

static void note_launch(delivery *d, const print_run *run)
{
    /* The head starts only when the command has crossed the line, which may be slow Bluetooth. */
    if (!transport_holds_back(d->connection->transport))
        connection_flush(d->connection, 0);
    flight_launch(&d->flight, &d->printer, run);
    d->report.may_have_printed = true;
    d->page_open = false;
    d->restarts = d->restarts < MAX_RESTARTS ? 0 : d->restarts;
    d->fresh_from = d->printer.asks + 1;
    /* This is the first chance to see that such a printer was there for the drawing. */
    if (d->printer.can.in_page == IN_PAGE_MUTE && delivery_pace(d) == PACE_LABEL)
        printer_ask(&d->printer);
    /* If the printer holds this label, the next drawing may block the link before anyone asks why.
     */
    if (abilities_overlap(&d->printer.can, d->connection->transport))
        printer_glance(&d->printer);
}

event state_printing(delivery *d)
{
    bool again = d->resend.labels.first != 0;
    print_run run = again ? d->resend : next_run(d);
    if (!connection_flush(d->connection, MAX_BACKLOG) || !send_print_command(d, &run))
        return delivery_unless_cut_off(d, EVENT_DONE);
    note_launch(d, &run);
    if (again) {
        d->resend.labels.first = 0;
        d->held = HELD_UNKNOWN;
        return EVENT_DONE;
    }
    count_run(d, &run);
    return page_copy(&d->flight_page, &d->stream.page) ? EVENT_DONE
                                                       : delivery_fail(d, "out of memory");
}

/* ---- Other commands ---- */

event state_commanding(delivery *d)
{
    step_kind kind = d->step.kind;
    if ((d->stream.lead.length && !send_lead(d)) || (kind != STEP_ACTION && kind != STEP_QUERY))
        return delivery_unless_cut_off(d, EVENT_DONE);
    d->printer.relaying = kind == STEP_QUERY;
    if (!printer_send(&d->printer, d->step.bytes, d->step.length))
        return delivery_unless_cut_off(d, EVENT_DONE);
    if (kind == STEP_ACTION) {
        printer_add_work(&d->printer, COMMAND_MS);
        d->command_proof = d->printer.asks + 1;
        d->report.may_have_printed = true;
    }
    d->step = (step){.kind = STEP_NOT_YET};
    return EVENT_DONE;
}

/* ---- Bytes that are not JPL ---- */

static void pass_a_little(delivery *d)
{
    connection *c = d->connection;
    if (d->step.kind == STEP_UNREADABLE)
        d->report.may_have_printed |= connection_send(c, d->step.bytes, d->step.length) > 0;
    bool draining = c->drain_wanted;
    read_step(d, INPUT_WAIT_MS);
    if (d->step.kind == STEP_NOT_YET)
        answer_drain(c, draining);
    connection_listen(c, 0);
}

/* Nothing can be resumed or asked in bytes whose commands have no known end. */
event state_passing(delivery *d)
{
    connection *c = d->connection;
    if (d->stream.lead.length && !send_lead(d))
        return delivery_unless_cut_off(d, EVENT_FAILED);
    host_say(c->host, HOST_INFO, "This is not JPL that can be read, so it is sent as it is.");
    c->expects_answers = false;
    d->printer.relaying = true;
    while (d->step.kind != STEP_END && connection_alive(c))
        pass_a_little(d);
    bool arrived = d->step.kind == STEP_END && connection_close(c, CONNECTION_LINGER_MS);
    c->owed = c->longest = 0;
    if (c->cancelled)
        return EVENT_CANCELLED;
    if (!arrived)
        return delivery_fail(
            d, "the link was lost (%s) in a job that is not JPL, which cannot be resumed",
            c->transport->error);
    delivery_abandon(d, true);
    return EVENT_DONE;
}
