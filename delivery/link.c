/* The states that find the printer, and deal with its going away. */
#include "delivery/machine.h"

enum {
    ENDING_PATIENCE_MS = 2000,
    SILENCE_MS = 10000,
    SHORT_SILENCE_MS = 3000,
    MUTE_AFTER_MISSES = 2
};

/* ---- Connecting ---- */

static void note_lost_link(delivery *d)
{
    if (d->command_proof)
        host_say(d->connection->host, HOST_WARNING,
                 "The link was lost, so the last feed, cut or other command may not have arrived.");
    d->command_proof = 0;
    /* The print command that closed the last page may be among what was lost. */
    d->page_open |= d->flight.labels.first && d->connection->unproven;
    flight_worry_about(&d->flight, WORRY_LINK_LOST);
    delivery_forget_page(d);
}

/* With nothing left to send, a lost printer is not waited for. */
static int patience_after_loss(const delivery *d)
{
    bool may_resend =
        d->flight.labels.first && d->connection->transport->uri.options.reprint_doubtful;
    bool ending = d->step.kind == STEP_END && !d->stream.lead.length && !d->resend.labels.first;
    return ending && !may_resend ? ENDING_PATIENCE_MS : 0;
}

static event give_up_connecting(delivery *d)
{
    connection *c = d->connection;
    if (c->cancelled)
        return EVENT_CANCELLED;
    if (!d->connections || !c->patience_ms) {
        delivery_fail(d, "%s", c->transport->error);
        d->report.outcome = DELIVERY_UNREACHED;
    }
    return EVENT_UNREACHABLE;
}

event state_connecting(delivery *d)
{
    if (d->connections) {
        note_lost_link(d);
        d->connection->patience_ms = patience_after_loss(d);
    }
    if (!printer_connect(&d->printer))
        return give_up_connecting(d);
    d->connections++;
    d->fresh_from = d->printer.asks + 1;
    /* The last label may have reached the printer only just before the link failed. */
    if (d->flight.labels.first)
        d->printer.busy_until =
            clock_later(d->printer.busy_until, delivery_now(d) + d->flight.last.print_ms);
    return EVENT_DONE;
}

/* ---- Getting to know it ---- */

event state_greeting(delivery *d)
{
    printer_greet(&d->printer);
    return delivery_unless_cut_off(d, EVENT_DONE);
}

/* A printer that may have been away since a label left cannot speak for it. */
static bool may_speak_for_flight(const delivery *d)
{
    return d->flight.labels.first && !d->printer.misses && !d->flight.parted;
}

event state_learning(delivery *d)
{
    printer *p = &d->printer;
    bool was_stopped = p->conditions & JPL_FAULTS;
    printer_probe_results(p, may_speak_for_flight(d));
    if (printer_learn_status(p))
        printer_probe_drain(p);
    /* Stopped before a label and after it, it has not printed that, whatever a late result says. */
    bool says_printed = p->receipt.query == QUERY_RESULT && p->receipt.heard && !p->receipt.failed;
    if (was_stopped && (p->conditions & JPL_FAULTS) && says_printed)
        p->receipt = (print_receipt){.prints = p->receipt.prints};
    return delivery_unless_cut_off(d, EVENT_DONE);
}

/* ---- Silence ---- */

/* With labels in flight, it may as well be held up by one and answer in turn. */
static bool may_be_mute_in_page(const delivery *d)
{
    return d->page_open && !d->flight.labels.first &&
           (d->printer.can.in_page == IN_PAGE_UNTRIED || d->restarts >= MAX_RESTARTS);
}

/* Some firmware answers only outside a page. Or it was off for a moment, so the page goes again. */
static void take_for_mute_in_page(delivery *d)
{
    host_say(d->connection->host, HOST_DEBUG, "The printer does not answer inside a page.");
    d->printer.can.in_page = IN_PAGE_MUTE;
    printer_excuse_misses(&d->printer);
    if (d->connection->transport->ops->serial_line) {
        connection_suspect_cut(d->connection);
        delivery_forget_page(d);
    }
}

/* The link holds back what the printer cannot take, so the worst is labels that nobody confirms. */
static void go_on_unasked(delivery *d)
{
    printer *p = &d->printer;
    host_say(d->connection->host, HOST_INFO,
             "The printer no longer answers, and gets the rest unasked.");
    flight_worry_about(&d->flight, WORRY_UNCONFIRMED);
    p->can.voice = VOICE_LOST;
    d->connection->expects_answers = false;
    printer_excuse_misses(p);
    printer_ask(p);
}

/* In case it is mute only because a page is open. */
static void discard_open_page(delivery *d)
{
    short_command init = command_bytes(d->connection->model, &(jpl_command){.op = JPL_INIT});
    printer_send(&d->printer, init.bytes, init.length);
    delivery_forget_page(d);
    d->page_open = false;
}

/* It may be inside a command, which swallows the queries. Zeros end that, as after a lost link. */
static void try_to_rouse(delivery *d)
{
    connection *c = d->connection;
    connection_report(c, d->printer.conditions | JPL_OFFLINE);
    connection_suspect_cut(c);
    if (!d->silences)
        host_say(c->host, HOST_INFO,
                 "The printer has stopped answering. Check its power and cable.");
    if (!d->silences++ && !c->transport->ops->serial_line)
        connection_drop(c, "it no longer answers");
    else if (connection_pay_debt(c) && (d->page_open || d->printer.can.in_page == IN_PAGE_MUTE))
        discard_open_page(d);
}

/* It has said that it is stopped, and the queries lie behind the next drawing. */
static bool is_merely_blocked(const delivery *d)
{
    const transport *t = d->connection->transport;
    return d->flight.labels.first && (d->printer.conditions & JPL_NOT_READY) &&
           abilities_overlap(&d->printer.can, t) && !t->ops->serial_line;
}

/* A serial line cannot tell whether anyone is there, and a stopped printer may lose labels. */
static void bear_silence(delivery *d)
{
    if (d->silences && !d->connection->transport->ops->serial_line &&
        !(d->printer.conditions & JPL_NOT_READY))
        go_on_unasked(d);
    else if (!is_merely_blocked(d))
        try_to_rouse(d);
    d->silent_since = delivery_now(d);
}

event state_unanswered(delivery *d)
{
    printer *p = &d->printer;
    bool hurried = d->silences || d->connection->transport->ops->serial_line;
    if (p->misses == 1)
        d->silent_since = delivery_now(d);
    if (p->misses > 1 && p->round.heard && p->can.voice == VOICE_ANSWERS)
        p->can.voice = VOICE_HEARD; /* it knows fewer queries than it seemed to */
    else if (may_be_mute_in_page(d) && p->misses >= MUTE_AFTER_MISSES)
        take_for_mute_in_page(d);
    else if (delivery_now(d) - d->silent_since >= (hurried ? SHORT_SILENCE_MS : SILENCE_MS))
        bear_silence(d);
    return delivery_unless_cut_off(d, EVENT_DONE);
}

/* ---- Closing ---- */

/* Leaves the queue with the printer's present state, and proves the last feed or cut. */
static void take_last_look(delivery *d)
{
    printer *p = &d->printer;
    /* With no label to show a peeler, the two bits are taken at their usual meaning. */
    if (p->can.sensor == SENSOR_EITHER && !d->report.labels)
        p->can.sensor = SENSOR_NEAR_END;
    bool answered = printer_ask_and_wait(p);
    /* One lost answer is no reason for doubt. */
    if (answered || printer_ask_and_wait(p))
        d->command_proof = 0;
    else if (d->command_proof && !d->connection->cancelled)
        connection_drop(d->connection, "it no longer answers");
}

/* Of a printer that does not answer, a clean close is all the confirmation there is. */
event state_closing(delivery *d)
{
    connection *c = d->connection;
    printer *p = &d->printer;
    if (p->can.voice == VOICE_ANSWERS && delivery_can_ask(d) && !p->relaying)
        take_last_look(d);
    bool arrived = delivery_close(d);
    flight_observe(&d->flight, p, printer_take_news(p));
    if (!arrived && !c->cancelled && (d->flight.labels.first || d->command_proof))
        return EVENT_LINK_LOST;
    delivery_abandon(d, arrived);
    return EVENT_DONE;
}
