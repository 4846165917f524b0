/* What becomes of labels once their fate is known, or never will be. */
#include "delivery/machine.h"

#include <inttypes.h>

enum {
    MAX_RESENDS = 5, /* in a row, with no fault to explain them */
    RESEND_PAUSE_MS = 500,
    MAX_LOST_RESULTS = 2, /* in a row */
    CANCEL_RESULT_MS = 1000,
    CANCEL_HEAD_MS = 12000 /* the longest run of copies, and well within cupsd's 30 s */
};

static uint64_t count_of(label_span labels)
{
    return labels.first ? labels.last - labels.first + 1 : 0;
}

static void land(delivery *d, fate found)
{
    flight_land(&d->flight, &d->printer, found);
    d->fresh_from = d->printer.asks + 1;
}

fate delivery_judge(delivery *d)
{
    fate found = flight_fate(&d->flight, &d->printer, delivery_can_ask(d));
    if (found == FATE_PRINTED || found == FATE_ASSUMED) {
        land(d, found);
        d->resends = d->lost_results = 0;
    }
    return found;
}

/* ---- A label that did not print ---- */

/* A printer that cannot find the gap may refuse for ever, and waste a label each time. */
event state_resending(delivery *d)
{
    uint64_t label = d->flight.last.labels.first;
    d->resend = d->flight.last;
    d->lost_results = 0;
    land(d, FATE_REFUSED);
    if (++d->resends >= MAX_RESENDS)
        return delivery_fail(d,
                             "the printer refused label %" PRIu64 " %d times and names no fault, "
                             "so it and the rest are not printed; check the paper, and calibrate",
                             label, MAX_RESENDS);
    host_say(d->connection->host, HOST_DEBUG, "Label %" PRIu64 " did not print.", label);
    if (d->resends > 1)
        connection_pause(d->connection, RESEND_PAUSE_MS);
    return EVENT_DONE;
}

/* ---- Labels in doubt ---- */

static const char *sequel(const delivery *d, label_span doubted)
{
    if (!d->resend.labels.first)
        return "Nothing is sent again.";
    if (doubted.first != d->resend.labels.first)
        return "Only the last page is sent again.";
    return doubted.first == doubted.last ? "It is sent again." : "They are sent again.";
}

/* Once results have lapsed, each label is in doubt for the same reason. The last line has them. */
static void name_doubted(delivery *d)
{
    static const char *const reasons[] = {
        [WORRY_UNCONFIRMED] = "the printer never confirmed",
        [WORRY_LINK_LOST] = "the link was lost before the printer confirmed",
        [WORRY_STOPPED] = "the printer stopped, and does not tell what it has printed"};
    label_span doubted = flight_doubted(&d->flight, &d->printer);
    flight_worry reason = flight_reason(&d->flight, &d->printer);
    char names[DOUBTS_TEXT_SIZE];
    doubts_name(&(label_doubts){.spans = {doubted}, .count = 1}, names);
    if (reason != WORRY_UNCONFIRMED || d->printer.can.results != RESULTS_LAPSED)
        host_say(d->connection->host, HOST_WARNING, "%s may not have printed: %s. %s", names,
                 reasons[reason], sequel(d, doubted));
    d->report.doubtful += doubts_add(&d->report.doubts, doubted);
    land(d, FATE_DOUBTFUL);
}

/* A label whose result is merely missing has nearly always printed, so it is never sent again. */
event state_doubting(delivery *d)
{
    bool unconfirmed = flight_reason(&d->flight, &d->printer) == WORRY_UNCONFIRMED;
    if (d->connection->transport->uri.options.reprint_doubtful && d->flight.labels.first &&
        !unconfirmed && ++d->resends < MAX_RESENDS)
        d->resend = d->flight.last;
    name_doubted(d);
    delivery_forget_page(d);
    if (unconfirmed && ++d->lost_results >= MAX_LOST_RESULTS)
        d->printer.can.results = RESULTS_LAPSED;
    return EVENT_DONE;
}

/* ---- The end ---- */

/* The next job could overrun a bare line's printer, so there the head is waited for. */
static int64_t cancel_deadline(const delivery *d)
{
    connection *c = d->connection;
    const printer *p = &d->printer;
    /* Closing waits for bytes that are still on their way, and a result can come meanwhile. */
    bool result_is_near = flight_awaits_result(&d->flight, p) && !connection_backlog(c);
    int64_t for_result = result_is_near ? CANCEL_RESULT_MS : 0;
    if (transport_holds_back(c->transport))
        return c->cancelled_at + for_result;
    return clock_later(c->cancelled_at + for_result,
                       clock_earlier(p->busy_until, c->cancelled_at + CANCEL_HEAD_MS));
}

/* Nothing more is sent, but the label under the head is given a moment, so that it is counted. */
event state_cancelling(delivery *d)
{
    printer *p = &d->printer;
    while (d->flight.labels.first && d->connection->up && !(p->conditions & JPL_NOT_READY) &&
           delivery_judge(d) == FATE_OPEN && delivery_now(d) < cancel_deadline(d))
        connection_listen(d->connection, HOST_SLICE_MS);
    if (p->misses)
        connection_suspect_overrun(d->connection);
    return EVENT_DONE;
}

void delivery_abandon(delivery *d, bool arrived)
{
    flight *f = &d->flight;
    if (!arrived && f->labels.first)
        flight_worry_about(f, WORRY_LINK_LOST);
    fate found = delivery_judge(d);
    if (found == FATE_REFUSED && d->connection->cancelled) {
        d->resend = f->last;
        land(d, found);
    } else if (found == FATE_REFUSED || found == FATE_DOUBTFUL || (f->labels.first && f->worry)) {
        name_doubted(d);
    } else if (f->labels.first) {
        d->report.unconfirmed = count_of(f->labels);
        land(d, FATE_OPEN);
    }
}
