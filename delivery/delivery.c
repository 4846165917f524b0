#include "delivery/append.h"
#include "delivery/machine.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

/* ---- What the states share ---- */

int64_t delivery_now(const delivery *d)
{
    return host_now(d->connection->host);
}

label_pace delivery_pace(const delivery *d)
{
    return abilities_pace(&d->printer.can, d->connection->transport);
}

bool delivery_can_ask(const delivery *d)
{
    const abilities *can = &d->printer.can;
    return abilities_answers(can) && !(d->page_open && can->in_page == IN_PAGE_MUTE);
}

bool delivery_lacks_page(const delivery *d)
{
    if (d->resend.labels.first)
        return d->held != HELD_RESEND;
    return d->held != HELD_NEXT || d->stream.lead.length;
}

void delivery_forget_page(delivery *d)
{
    d->held = HELD_UNKNOWN;
    d->settings = 0;
}

event delivery_unless_cut_off(delivery *d, event otherwise)
{
    if (connection_alive(d->connection))
        return otherwise;
    return d->connection->cancelled ? EVENT_CANCELLED : EVENT_LINK_LOST;
}

bool delivery_close(delivery *d)
{
    bool answers = d->printer.can.voice == VOICE_ANSWERS;
    return connection_close(d->connection,
                            answers ? CONNECTION_SHORT_LINGER_MS : CONNECTION_LINGER_MS);
}

event delivery_fail(delivery *d, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(d->report.error, sizeof d->report.error, format, arguments);
    va_end(arguments);
    d->report.outcome = DELIVERY_FAILED;
    return EVENT_FAILED;
}

/* ---- The report ---- */

static void sum_up_cancel(delivery_report *report)
{
    APPEND(report->summary, "Cancelled: ");
    if (report->printed || !report->unconfirmed)
        APPEND(report->summary, "%" PRIu64 " label%s printed%s", report->printed,
               report->printed == 1 ? "" : "s", report->unconfirmed ? ", and " : "");
    if (report->unconfirmed)
        APPEND(report->summary, "%" PRIu64 " %s sent but not confirmed", report->unconfirmed,
               report->printed            ? "more"
               : report->unconfirmed == 1 ? "label"
                                          : "labels");
    APPEND(report->summary, report->doubtful ? ". " : ".");
}

static void complete_report(delivery *d)
{
    delivery_report *report = &d->report;
    const label_doubts *doubts = &report->doubts;
    uint64_t last_doubted = doubts->count ? doubts->spans[doubts->count - 1].last : 0;
    uint64_t accounted = report->doubtful + report->unconfirmed +
                         (d->resend.labels.first > last_doubted); /* refused, and never resent */
    report->printed = report->labels > accounted ? report->labels - accounted : 0;
    if (d->input_error && report->outcome == DELIVERY_DONE)
        delivery_fail(d, "cannot read the job: %s", strerror(d->input_error));
    if (d->connection->cancelled) {
        report->outcome = DELIVERY_CANCELLED;
        sum_up_cancel(report);
    }
    char names[DOUBTS_TEXT_SIZE];
    doubts_name(doubts, names);
    if (report->doubtful)
        APPEND(report->summary, "%s may not have printed%s.", names,
               d->connection->transport->uri.options.reprint_doubtful ? ", or printed twice" : "");
}

/* ---- A job ---- */

static void hang_up(delivery *d)
{
    connection *c = d->connection;
    delivery_abandon(d, delivery_close(d));
    /* Nobody is left to say when these pass. Paper and cover stay: a user needs to see those. */
    connection_report(c, c->conditions &
                             ~(unsigned)(JPL_CONNECTING | JPL_OFFLINE | JPL_LABEL_WAITING));
    c->listener = NULL;
    c->drain_wanted = false;
}

delivery_report deliver(connection *c, const job_input *input)
{
    delivery d = {
        .connection = c, .stream = {.model = c->model, .input = input}, .held = HELD_NEXT};
    printer_init(&d.printer, c);
    machine_run(&d);
    hang_up(&d);
    complete_report(&d);
    stream_free(&d.stream);
    page_free(&d.flight_page);
    return d.report;
}
