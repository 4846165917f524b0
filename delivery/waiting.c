/* The states that wait for the printer. Each is a list of what must hold before the next one. */
#include "delivery/machine.h"

enum {
    WATCH_MS = 20,
    FRESH_MS = 500,
    MOVING_MOST_MS = 10000 /* a status that says "printing" for longer is not believed */
};

/* What stands in the way. */
typedef enum {
    NEED_NOTHING,
    NEED_TIME,   /* for the labels in flight, or the clock */
    NEED_STATUS, /* at once */
    NEED_POLL,   /* a status every so often */
    NEED_READY
} need;

/* ---- Keeping up with the printer ---- */

/* With no label to hold it up, a serial line stands still only for a fault, such as a power cut. */
static void note_stall(delivery *d)
{
    connection *c = d->connection;
    if (c->resumed && c->transport->ops->serial_line && d->page_open && !d->flight.labels.first &&
        d->restarts++ < MAX_RESTARTS) {
        connection_suspect_cut(c);
        delivery_forget_page(d);
    }
    c->resumed = false;
}

static void note_news(delivery *d, unsigned news)
{
    printer *p = &d->printer;
    bool serial = d->connection->transport->ops->serial_line;
    /* It may have been switched off and on. But one that always loses a query must print. */
    if ((news & NEWS_GAP) && serial && d->restarts++ < MAX_RESTARTS)
        delivery_forget_page(d);
    /* What passed for silence inside a page may have been the start of this gap. */
    if ((news & NEWS_GAP) && p->can.in_page == IN_PAGE_MUTE)
        p->can.in_page = IN_PAGE_UNTRIED;
    if (news & NEWS_FAULT) {
        delivery_forget_page(d);
        d->resends = 0;
    }
    if ((news & NEWS_STATUS) && p->can.voice == VOICE_ANSWERS && !p->misses) {
        d->silences = 0;
        d->command_proof = p->status_number >= d->command_proof ? 0 : d->command_proof;
    }
    flight_observe(&d->flight, p, news);
}

/* A result that has arrived counts even if the link has gone since. */
event delivery_review(delivery *d)
{
    unsigned news = printer_take_news(&d->printer);
    note_stall(d);
    note_news(d, news);
    fate found = delivery_judge(d);
    event cut_off = delivery_unless_cut_off(d, EVENT_NONE);
    if (cut_off != EVENT_NONE)
        return cut_off;
    if (found == FATE_REFUSED || found == FATE_DOUBTFUL)
        return found == FATE_REFUSED ? EVENT_REFUSED : EVENT_DOUBT;
    if (news & NEWS_MISSED)
        return EVENT_NO_ANSWER;
    bool learnable = d->printer.can.voice == VOICE_HEARD && delivery_can_ask(d);
    return learnable ? EVENT_FIRST_ANSWER : EVENT_NONE;
}

/* Of a printer that does not answer, only the port is asked, which needs no turn. */
static bool has_status(const delivery *d)
{
    return delivery_can_ask(d) || !abilities_answers(&d->printer.can);
}

static void poll_and_listen(delivery *d, int64_t ms)
{
    printer *p = &d->printer;
    bool may_ask = has_status(d) && p->round.phase == ROUND_NONE;
    int64_t until_poll = may_ask ? flight_poll_at(&d->flight, p) - delivery_now(d) : ms;
    if (until_poll <= 0)
        printer_ask(p);
    printer_listen(p, until_poll <= 0 ? 1 : clock_earlier(ms, until_poll));
}

void delivery_watch(delivery *d, int64_t ms)
{
    if (d->flight.labels.first && (d->printer.can.voice == VOICE_ANSWERS || d->flight.worry))
        poll_and_listen(d, ms);
    else
        printer_listen(&d->printer, ms);
}

static void meet(delivery *d, need wanted)
{
    printer *p = &d->printer;
    if (wanted == NEED_STATUS && p->round.phase == ROUND_NONE)
        printer_ask(p);
    else if (wanted == NEED_POLL)
        poll_and_listen(d, WATCH_MS);
    else
        delivery_watch(d, WATCH_MS);
}

static event await(delivery *d, need (*still_needs)(const delivery *))
{
    for (;;) {
        event found = delivery_review(d);
        if (found != EVENT_NONE)
            return found;
        need wanted = still_needs(d);
        if (wanted == NEED_NOTHING || wanted == NEED_READY)
            return wanted == NEED_READY ? EVENT_NOT_READY : EVENT_DONE;
        meet(d, wanted);
    }
}

/* ---- What may stand in the way ---- */

/* Whatever follows a label must wait while that could still need sending again. */
static bool flight_is_open(const delivery *d)
{
    const flight *f = &d->flight;
    const abilities *can = &d->printer.can;
    bool newly_heard = f->blind && can->voice == VOICE_ANSWERS;
    return f->labels.first && (delivery_pace(d) == PACE_LABEL || abilities_pending(can) ||
                               newly_heard || f->worry >= WORRY_LINK_LOST);
}

/* A printer reads nothing while its head moves, and a bare line cannot wait. */
static need room_on_the_line(const delivery *d)
{
    const printer *p = &d->printer;
    if (transport_holds_back(d->connection->transport))
        return NEED_NOTHING;
    if (delivery_now(d) < p->busy_until)
        return NEED_TIME;
    bool moving = (p->conditions & JPL_PRINTING) && delivery_can_ask(d) &&
                  delivery_now(d) < p->busy_until + MOVING_MOST_MS;
    return moving ? NEED_POLL : NEED_NOTHING;
}

/* Bitmap data may draw answers of its own, which must not mix with a round's. */
static need turn_to_send(const delivery *d)
{
    return d->printer.round.phase != ROUND_NONE ? NEED_TIME : room_on_the_line(d);
}

static need readiness(const delivery *d)
{
    return has_status(d) && (d->printer.conditions & JPL_NOT_READY) ? NEED_READY : NEED_NOTHING;
}

static need fresh_readiness(const delivery *d)
{
    const printer *p = &d->printer;
    bool fresh = p->status_number >= d->fresh_from && delivery_now(d) < p->status_at + FRESH_MS;
    return has_status(d) && !fresh ? NEED_STATUS : readiness(d);
}

/* ---- A label ---- */

static need before_drawing(const delivery *d)
{
    const printer *p = &d->printer;
    bool overlaps = abilities_overlap(&p->can, d->connection->transport) &&
                    !d->resend.labels.first && d->flight.worry == WORRY_NONE;
    if (!delivery_lacks_page(d))
        return NEED_NOTHING;
    if (flight_is_open(d) && !overlaps)
        return NEED_TIME;
    if (turn_to_send(d) != NEED_NOTHING)
        return turn_to_send(d);
    if (d->flight.labels.first && p->can.voice == VOICE_ANSWERS)
        return NEED_NOTHING;
    /* Where pages overlap, the check after the drawing is enough. */
    return overlaps ? readiness(d) : fresh_readiness(d);
}

event state_before_drawing(delivery *d)
{
    return await(d, before_drawing);
}

static bool checks_drawings(const delivery *d)
{
    return delivery_pace(d) == PACE_LABEL && delivery_can_ask(d) && !delivery_lacks_page(d);
}

static need checking(const delivery *d)
{
    return checks_drawings(d) && d->connection->unproven ? NEED_STATUS : NEED_NOTHING;
}

/* The answer shows that the link carried the drawing. If it fails later, the label is in doubt. */
event state_checking(delivery *d)
{
    event found = await(d, checking);
    if (found == EVENT_DONE && checks_drawings(d))
        d->printer.can.in_page = IN_PAGE_ANSWERS;
    return found;
}

/* After a result that says "printed" nothing more is asked, so the head stands one round trip. */
static need before_printing(const delivery *d)
{
    if (flight_is_open(d))
        return NEED_TIME;
    return room_on_the_line(d) != NEED_NOTHING ? room_on_the_line(d) : readiness(d);
}

event state_before_printing(delivery *d)
{
    event found = await(d, before_printing);
    return found == EVENT_DONE && delivery_lacks_page(d) ? EVENT_PAGE_LOST : found;
}

/* ---- The rest ---- */

/* Only a self-test waits for paper: a feed or a calibration may be what clears the fault. */
static need before_command(const delivery *d)
{
    if (flight_is_open(d))
        return NEED_TIME;
    if (turn_to_send(d) != NEED_NOTHING)
        return turn_to_send(d);
    bool prints = d->step.kind == STEP_ACTION && d->step.op == JPL_SELF_TEST;
    return prints ? fresh_readiness(d) : NEED_NOTHING;
}

event state_before_command(delivery *d)
{
    return await(d, before_command);
}

static need stopped(const delivery *d)
{
    return readiness(d) == NEED_READY ? NEED_POLL : NEED_NOTHING;
}

event state_stopped(delivery *d)
{
    return await(d, stopped);
}

/* A job that only asks how the printer is waits for a slow answer too. A lone feed does not. */
static need finishing(const delivery *d)
{
    const printer *p = &d->printer;
    if (!d->flight.labels.first)
        return abilities_pending(&p->can) && has_status(d) && !d->command_proof ? NEED_TIME
                                                                                : NEED_NOTHING;
    if (flight_is_open(d) || p->can.voice == VOICE_ANSWERS)
        return NEED_TIME;
    if (room_on_the_line(d) != NEED_NOTHING)
        return room_on_the_line(d);
    return p->status_number < d->fresh_from ? NEED_STATUS : NEED_NOTHING;
}

/* Labels that were streamed get one query for all. After a lost link it would prove nothing. */
static void ask_for_outcome(delivery *d)
{
    printer *p = &d->printer;
    if (!d->flight.labels.first || p->receipt.query != QUERY_NONE || d->flight.parted)
        return;
    short_command query = printer_outcome_query(p);
    if (query.length && connection_ask(d->connection, query.bytes, query.length) &&
        connection_flush(d->connection, 0))
        printer_add_work(p, 0);
}

event state_finishing(delivery *d)
{
    if (delivery_pace(d) == PACE_STREAM)
        ask_for_outcome(d);
    return await(d, finishing);
}
