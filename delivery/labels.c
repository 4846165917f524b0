#include "delivery/labels.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum {
    POLL_MS = 200,
    QUICK_POLL_MS = 20, /* for what passes soon, and holds up the next label */
    WATCH_MS = 20,
    RESULT_MS = 10000,
    RESULT_AFTER_DROP_MS = 500, /* one that was on its way is lost; a later one may still come */
    MAX_LOST_OUTCOMES = 2,
    MAX_REFUSALS = 5,
    MAX_RESTARTS = 5,
    REFUSAL_PAUSE_MS = 500,
    /* What the system has taken will print in spite of a cancel, so it is not given much. */
    MAX_BACKLOG = 32768
};

typedef enum {
    FATE_OPEN,
    FATE_PRINTED,
    FATE_ASSUMED,
    FATE_NOT_PRINTED,
    FATE_UNKNOWN,
    FATE_UNTOLD
} fate;

static int64_t now(const delivery *d)
{
    return host_now(d->connection->host);
}

static const delivery_options *options(const delivery *d)
{
    return &d->connection->transport->uri.options;
}

bool delivery_going(const delivery *d)
{
    return !d->connection->cancelled && d->report.outcome == DELIVERY_DONE;
}

void delivery_fail(delivery *d, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(d->report.error, sizeof d->report.error, format, arguments);
    va_end(arguments);
    d->report.outcome = DELIVERY_FAILED;
}

bool labels_in_lockstep(const delivery *d)
{
    return d->printer.answers && !options(d)->confirm_job;
}

static void warn_about(delivery *d, uint64_t first, uint64_t last, const char *why,
                       const char *then)
{
    char names[64];
    if (first == last)
        snprintf(names, sizeof names, "Label %" PRIu64, first);
    else
        snprintf(names, sizeof names, "Labels %" PRIu64 " to %" PRIu64, first, last);
    host_say(d->connection->host, HOST_WARNING, "%s may not have printed: %s. %s", names, why,
             then);
    uint64_t counted = first > d->last_doubted ? first - 1 : d->last_doubted;
    d->report.doubtful += last > counted ? last - counted : 0;
    d->last_doubted = last > counted ? last : counted;
    d->unproven_from = 0;
}

static const char not_again[] = "Nothing is sent again.";
static const char stopped_unasked[] = "the printer stopped, and does not tell what it has printed";
static const char never_confirmed[] = "the printer never confirmed";
static const char link_lost[] = "the link was lost before the printer confirmed";

/* ---- Getting a label out ---- */

static void forget_what_printer_has(delivery *d)
{
    d->in_step = false;
    d->settings = 0;
}

static void note_drop(delivery *d)
{
    if (d->action_proof > d->printer.answered)
        host_say(d->connection->host, HOST_WARNING,
                 "The link was lost, so the last feed, cut or other command may not have arrived.");
    d->action_proof = 0;
    labels_review(d);
    d->sent.link_dropped = true;
    forget_what_printer_has(d);
}

bool delivery_connect(delivery *d)
{
    connection *c = d->connection;
    while (delivery_going(d) && !c->up) {
        note_drop(d);
        if (printer_connect(&d->printer)) {
            d->sent.deadline = now(d) + RESULT_AFTER_DROP_MS + d->sent.last.print_ms;
        } else if (d->ending) {
            return false;
        } else if (!c->cancelled) {
            delivery_fail(d, "%s", c->transport->error);
            d->report.outcome = DELIVERY_UNREACHED;
        }
    }
    return delivery_going(d);
}

/* A printer that misses a query after each drawing is not drawn for again and again. */
static void allow_for_restart(delivery *d)
{
    if (d->printer.maybe_restarted && d->restarts++ < MAX_RESTARTS) {
        d->sent.link_dropped |= d->printer.awaited == FEEDBACK_NONE;
        forget_what_printer_has(d);
    }
    d->printer.maybe_restarted = false;
}

static bool ask(delivery *d)
{
    if (!printer_ask(&d->printer))
        return false;
    allow_for_restart(d);
    d->sent.seen_moving |= (d->printer.conditions & JPL_PRINTING) != 0;
    if (d->printer.conditions & JPL_FAULTS) {
        d->in_step = false;
        d->sent.fault_seen = true;
        d->refusals = 0;
    }
    return true;
}

static int poll_ms(const delivery *d)
{
    unsigned conditions = d->printer.conditions;
    bool passing = (conditions & (JPL_PRINTING | JPL_LABEL_WAITING)) && !(conditions & JPL_FAULTS);
    return passing ? QUICK_POLL_MS : POLL_MS;
}

void labels_review(delivery *d)
{
    bool up = d->connection->up;
    if ((!up || (d->printer.conditions & JPL_FAULTS)) && d->unproven_from && !d->sent.first)
        warn_about(d, d->unproven_from, d->report.labels, up ? stopped_unasked : link_lost,
                   not_again);
}

bool delivery_await_ready(delivery *d)
{
    while (ask(d)) {
        labels_review(d);
        if (!(d->printer.conditions & JPL_NOT_READY))
            return true;
        connection_pause(d->connection, poll_ms(d));
    }
    return false;
}

void labels_redraw(delivery *d, const page *drawn)
{
    printer *p = &d->printer;
    bool setup =
        d->settings != drawn->settings_before || d->connection->model->dialect->init_each_page;
    printer_wake(p);
    d->in_step = (!setup || printer_send(p, drawn->setup.bytes, drawn->setup.length)) &&
                 printer_send(p, drawn->commands.bytes, drawn->commands.length);
    d->settings = drawn->settings_after;
}

static uint64_t last_label(const print_run *run)
{
    return run->first + run->copies - 1;
}

static void record(delivery *d, const page *drawn, const print_run *run)
{
    outstanding *sent = &d->sent;
    if (!sent->first) {
        sent->first = run->first;
        sent->link_dropped = sent->fault_seen = sent->unwatched = false;
    }
    sent->last = *run;
    sent->seen_moving = false;
    sent->unwatched |= d->printer.fell_silent;
    sent->deadline = now(d) + RESULT_MS + d->printer.busy_ms;
    sent->next_poll = now(d) + POLL_MS;
    d->report.may_have_printed = true;
    d->restarts = d->restarts < MAX_RESTARTS ? 0 : d->restarts;
    if (drawn != &sent->page && !page_copy(&sent->page, drawn))
        delivery_fail(d, "out of memory");

    const host *h = d->connection->host;
    if (last_label(run) > d->report.labels && h->progress)
        h->progress(h->context, last_label(run));
    d->report.labels = last_label(run);
}

/* One byte is enough to count: the zeros that follow a lost link can complete the command. */
static bool send_print_command(delivery *d, const page *drawn, const print_run *run)
{
    printer *p = &d->printer;
    uint8_t bytes[2 * JPL_MAX_HEAD];
    short_command query = labels_in_lockstep(d) ? printer_outcome_query(p) : (short_command){0};
    memcpy(bytes, run->command.bytes, run->command.length);
    memcpy(bytes + run->command.length, query.bytes, query.length);
    printer_count_print(p, run->print_ms);
    if (connection_send(d->connection, bytes, run->command.length + query.length)) {
        record(d, drawn, run);
        return true;
    }
    if (!d->sent.first)
        printer_forget_prints(p);
    return false;
}

bool labels_try_print(delivery *d, const page *drawn, const print_run *run)
{
    if (!d->in_step)
        labels_redraw(d, drawn);
    /* The answer proves that the drawing arrived. A fault meanwhile may have wiped it. */
    if (labels_in_lockstep(d) && !delivery_await_ready(d))
        return false;
    return d->in_step && connection_flush(d->connection, MAX_BACKLOG) &&
           send_print_command(d, drawn, run);
}

/* ---- Learning its fate ---- */

static fate fate_told(const delivery *d)
{
    const printer *p = &d->printer;
    if (p->awaited == FEEDBACK_NONE || p->awaited == FEEDBACK_DRAINED || p->outcomes_due)
        return FATE_OPEN;
    /* Of several labels under one answer, nobody knows which the paper lasted for. */
    if (p->failed)
        return d->sent.first == last_label(&d->sent.last) && !p->overdue ? FATE_NOT_PRINTED
                                                                         : FATE_UNKNOWN;
    if (d->sent.unwatched)
        return FATE_UNTOLD;
    return p->overdue ? FATE_ASSUMED : FATE_PRINTED;
}

/* What a fresh status says about labels of which no result has come. */
static fate fate_by_status(delivery *d)
{
    const printer *p = &d->printer;
    outstanding *sent = &d->sent;
    bool expected = p->awaited != FEEDBACK_NONE && p->outcomes_due;
    bool drained = p->awaited == FEEDBACK_DRAINED && !expected;

    /* The printer may be holding the label, and print it when it can. */
    if (!drained && (p->conditions & (expected ? JPL_NOT_READY : JPL_FAULTS))) {
        sent->deadline =
            now(d) + p->busy_ms + (sent->link_dropped ? RESULT_AFTER_DROP_MS : RESULT_MS);
        return FATE_OPEN;
    }
    if ((expected || (p->conditions & JPL_PRINTING)) && now(d) < sent->deadline)
        return FATE_OPEN;
    if (sent->fault_seen || sent->link_dropped)
        return FATE_UNKNOWN;
    if (expected || sent->unwatched)
        return FATE_UNTOLD;
    return drained || sent->seen_moving ? FATE_PRINTED : FATE_ASSUMED;
}

static fate look(delivery *d)
{
    const printer *p = &d->printer;
    outstanding *sent = &d->sent;
    if (fate_told(d) != FATE_OPEN)
        return fate_told(d);
    if (!delivery_connect(d))
        return delivery_going(d) ? FATE_UNKNOWN : FATE_OPEN;

    bool waiting = p->outcomes_due || (p->conditions & (JPL_FAULTS | JPL_PRINTING));
    /* Stray answers take a while to rule out, which is better done while the head is busy. */
    bool strays = p->answers && p->strays;
    if (waiting && !strays && now(d) < sent->next_poll) {
        if (connection_alive(d->connection))
            connection_listen(d->connection, WATCH_MS);
        return fate_told(d);
    }
    /* The status must be younger than the sign that the printer has got past the label. */
    uint64_t due = p->outcomes_due;
    bool asked = ask(d);
    sent->next_poll = now(d) + poll_ms(d);
    return asked && due == p->outcomes_due && fate_told(d) == FATE_OPEN ? fate_by_status(d)
                                                                        : fate_told(d);
}

static void close_case(delivery *d)
{
    d->sent.first = 0;
    printer_forget_prints(&d->printer);
}

static void reprint(delivery *d)
{
    print_run run = d->sent.last;
    bool was_ending = d->ending;
    int patience_ms = d->connection->patience_ms;
    d->ending = false;
    d->connection->patience_ms = 0;
    d->in_step = false;
    while (delivery_connect(d))
        if (delivery_await_ready(d) && labels_try_print(d, &d->sent.page, &run))
            break;
    labels_ask_outcome(d);
    d->in_step = false;
    d->ending = was_ending;
    d->connection->patience_ms = patience_ms;
}

/* A printer that cannot find the gap may refuse for ever, and waste a label each time. */
static void reprint_refused(delivery *d)
{
    uint64_t label = d->sent.last.first;
    if (++d->refusals >= MAX_REFUSALS) {
        delivery_fail(d,
                      "the printer refused label %" PRIu64 " %d times and names no fault, so it "
                      "and the rest are not printed; check the paper, and calibrate",
                      label, MAX_REFUSALS);
        return;
    }
    host_say(d->connection->host, HOST_DEBUG, "Label %" PRIu64 " did not print.", label);
    if (d->refusals > 1)
        connection_pause(d->connection, REFUSAL_PAUSE_MS);
    reprint(d);
}

static void warn_of_doubt(delivery *d, bool again)
{
    const outstanding *sent = &d->sent;
    bool stopped = sent->fault_seen || d->printer.failed;
    uint64_t first = d->unproven_from ? d->unproven_from : sent->first;
    const char *resent = first == last_label(&sent->last) ? "It is sent again."
                         : first == sent->last.first      ? "They are sent again."
                                                          : "Only the last page is sent again.";
    warn_about(d, first, last_label(&sent->last), stopped ? stopped_unasked : link_lost,
               again ? resent : not_again);
}

static void warn_of_silence(delivery *d)
{
    warn_about(d, d->sent.first, last_label(&d->sent.last), never_confirmed, not_again);
    if (++d->lost_outcomes >= MAX_LOST_OUTCOMES)
        printer_expect_no_feedback(&d->printer);
}

/* A JQ that stands still has got past the labels before, and so has a Dapu but for the overdue. */
static void assume_printed(delivery *d)
{
    const printer *p = &d->printer;
    uint64_t first = d->sent.first;
    if (!d->unproven_from || (p->answers && p->family == JPL_FAMILY_JQ))
        d->unproven_from = first;
    if (p->awaited == FEEDBACK_PUSHED && first + 1 > d->unproven_from + p->overdue)
        d->unproven_from = first + 1 - p->overdue;
    if (p->awaited == FEEDBACK_PUSHED)
        d->lost_outcomes = 0;
}

void labels_watch(delivery *d)
{
    fate found = d->sent.first ? look(d) : FATE_OPEN;
    bool again = found == FATE_UNKNOWN && options(d)->reprint_doubtful;
    switch (found) {
    case FATE_OPEN: return;
    case FATE_PRINTED:
        d->refusals = d->lost_outcomes = 0;
        d->unproven_from = 0;
        break;
    case FATE_ASSUMED: assume_printed(d); break;
    case FATE_UNKNOWN: warn_of_doubt(d, again); break;
    case FATE_UNTOLD: warn_of_silence(d); break;
    case FATE_NOT_PRINTED: d->lost_outcomes = 0; break;
    }
    close_case(d);
    if (found == FATE_NOT_PRINTED)
        reprint_refused(d);
    else if (again)
        reprint(d);
}

void labels_settle(delivery *d)
{
    while (d->sent.first && delivery_going(d))
        labels_watch(d);
}

void labels_ask_outcome(delivery *d)
{
    printer *p = &d->printer;
    if (!d->sent.first || p->awaited != FEEDBACK_NONE || d->sent.link_dropped || !d->connection->up)
        return;
    short_command query = printer_outcome_query(p);
    connection_send(d->connection, query.bytes, query.length);
    if (connection_flush(d->connection, 0))
        d->sent.deadline = now(d) + RESULT_MS + p->busy_ms;
}

void labels_abandon(delivery *d, bool arrived)
{
    if (d->sent.first && fate_told(d) != FATE_PRINTED) {
        if (!arrived || d->sent.link_dropped || d->sent.fault_seen || d->printer.failed)
            warn_of_doubt(d, false);
        else if (d->sent.unwatched)
            warn_of_silence(d);
    }
    if (d->unproven_from && d->lost_outcomes >= MAX_LOST_OUTCOMES)
        warn_about(d, d->unproven_from, d->report.labels, never_confirmed, not_again);
    close_case(d);
}
