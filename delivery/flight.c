#include "delivery/flight.h"

enum {
    RESULT_MS = 10000,          /* beyond the print time */
    RESULT_AFTER_DROP_MS = 500, /* one that was on its way is lost; a later one may still come */
    DAPU_QUIET_MS = 1200,       /* it pushes a result after 500 ms in which nothing arrives */
    QUICK_POLL_MS = 40,         /* for what passes soon, and holds up the next label */
    POLL_MS = 200,
    SLOW_POLL_MS = 1000,
    /* A printer slower than its estimate falls behind. One label in this many is allowed for. */
    LAG_ONE_IN = 4
};

static int64_t now(const printer *p)
{
    return host_now(p->connection->host);
}

static bool pushes_results(const printer *p)
{
    return p->can.results == RESULTS_PUSHED || p->can.results == RESULTS_HOPED;
}

static bool gives_result(const printer *p)
{
    return pushes_results(p) ||
           (p->can.results == RESULTS_ASKED && p->receipt.query == QUERY_RESULT);
}

bool flight_awaits_result(const flight *f, const printer *p)
{
    return f->labels.first && p->can.voice == VOICE_ANSWERS && gives_result(p) && !p->receipt.heard;
}

/* A label in the peeler is this one, unless a result is missing or the peeler was never checked. */
static unsigned holding_up(const flight *f, const printer *p, unsigned conditions)
{
    return conditions & (flight_awaits_result(f, p) || f->blind ? JPL_NOT_READY : JPL_FAULTS);
}

/* The earlier labels that may not be out yet. A Dapu can hold any number without saying so. */
static uint64_t stragglers(const flight *f, const printer *p)
{
    return p->can.family == JPL_FAMILY_DAPU ? f->assumed : f->assumed / LAG_ONE_IN;
}

/* ---- Gathering evidence ---- */

void flight_launch(flight *f, printer *p, const print_run *run)
{
    if (!f->labels.first)
        *f = (flight){.labels = run->labels, .launched_at = now(p), .assumed = f->assumed};
    f->labels.last = run->labels.last;
    f->blind |= p->can.voice != VOICE_ANSWERS;
    f->last = *run;
    f->print_ms += run->print_ms;
    printer_add_work(p, run->print_ms);
    if (p->can.voice == VOICE_LOST || p->can.results == RESULTS_LAPSED)
        flight_worry_about(f, WORRY_UNCONFIRMED);
}

void flight_worry_about(flight *f, flight_worry worry)
{
    f->parted |= worry == WORRY_LINK_LOST;
    if (worry > f->worry && (f->labels.first || f->assumed))
        f->worry = worry;
}

static void observe_motion(flight *f, const printer *p)
{
    if (p->status_asked_at < f->launched_at)
        return;
    if (p->conditions & JPL_PRINTING)
        f->moving_at = p->status_asked_at;
    else if (f->still_at <= f->moving_at)
        f->still_at = p->status_asked_at;
}

void flight_observe(flight *f, printer *p, unsigned news)
{
    if (news & NEWS_FAULT)
        flight_worry_about(f, WORRY_STOPPED);
    /* On a serial line, a query that is never answered is the only sign of a power cut. */
    if ((news & NEWS_GAP) && p->connection->transport->ops->serial_line)
        flight_worry_about(f, WORRY_LINK_LOST);
    if (!f->labels.first || !(news & NEWS_STATUS))
        return;
    /* The printer may be keeping the labels, and print them all when it can. */
    if (holding_up(f, p, f->conditions | p->conditions))
        p->busy_until = clock_later(p->busy_until, now(p) + f->print_ms);
    f->conditions = p->conditions;
    observe_motion(f, p);
}

/* ---- Judging ---- */

/*
 * When the printer showed that it had got past the labels, or 0. A sign that comes at once shows
 * only that it has read the command.
 */
static int64_t sign_at(const flight *f, const printer *p)
{
    int64_t earliest = f->launched_at + f->print_ms / 4;
    if (p->receipt.query == QUERY_DRAINED && p->receipt.heard)
        return p->receipt.heard_at - p->can.round_trip_ms >= earliest ? p->receipt.heard_at + 1 : 0;
    return f->moving_at && f->still_at > f->moving_at && f->still_at >= earliest ? f->still_at : 0;
}

static bool drain_is_due(const printer *p)
{
    return p->receipt.query == QUERY_DRAINED && !p->receipt.heard;
}

/* From when on a healthy status closes the case. */
static int64_t status_counts_from(const flight *f, const printer *p)
{
    if (flight_awaits_result(f, p) || drain_is_due(p) || (p->conditions & JPL_PRINTING))
        return p->busy_until + (f->worry == WORRY_LINK_LOST ? RESULT_AFTER_DROP_MS : RESULT_MS);
    if (pushes_results(p))
        return p->busy_until + DAPU_QUIET_MS;
    return sign_at(f, p) && f->worry == WORRY_NONE ? sign_at(f, p) : p->busy_until;
}

static bool result_is_in(const printer *p)
{
    if (pushes_results(p))
        return p->receipt.heard >= p->receipt.prints && !p->results_owed;
    return gives_result(p) && p->receipt.heard;
}

/* An asked result speaks only of the last print command, and none tells which copy failed. */
static fate fate_by_result(const flight *f, const printer *p)
{
    if (p->receipt.failed)
        return f->labels.first == f->labels.last ? FATE_REFUSED : FATE_DOUBTFUL;
    bool covers_all = p->receipt.heard >= p->receipt.prints;
    return covers_all || f->worry == WORRY_NONE ? FATE_PRINTED : FATE_DOUBTFUL;
}

static fate fate_by_status(const flight *f, const printer *p)
{
    if (holding_up(f, p, p->conditions) || p->status_asked_at < status_counts_from(f, p))
        return FATE_OPEN;
    /* Not every Dapu need give results, so only one that has given some is held to them. */
    bool result_lost = flight_awaits_result(f, p) && p->can.results != RESULTS_HOPED;
    if (f->worry != WORRY_NONE || p->receipt.failed || result_lost || drain_is_due(p))
        return FATE_DOUBTFUL;
    return sign_at(f, p) ? FATE_PRINTED : FATE_ASSUMED;
}

/* Without answers, labels stay in flight until something goes wrong or the job ends. */
static fate fate_unasked(const flight *f, const printer *p)
{
    return f->worry >= WORRY_LINK_LOST && !(p->conditions & JPL_FAULTS) ? FATE_DOUBTFUL : FATE_OPEN;
}

/* A page was left open on a printer that is mute there. Only a result can still come. */
static fate fate_out_of_reach(const flight *f, const printer *p)
{
    return now(p) < status_counts_from(f, p) ? FATE_OPEN : FATE_DOUBTFUL;
}

fate flight_fate(const flight *f, const printer *p, bool can_ask)
{
    if (!f->labels.first)
        return f->worry != WORRY_NONE && stragglers(f, p) ? FATE_DOUBTFUL : FATE_OPEN;
    if (!abilities_answers(&p->can))
        return fate_unasked(f, p);
    if (p->can.voice == VOICE_ANSWERS && result_is_in(p))
        return fate_by_result(f, p);
    if (!can_ask)
        return fate_out_of_reach(f, p);
    return p->can.voice == VOICE_ANSWERS ? fate_by_status(f, p) : FATE_OPEN;
}

label_span flight_doubted(const flight *f, const printer *p)
{
    uint64_t next = f->labels.first ? f->labels.first : f->labels.last + 1;
    return (label_span){next - stragglers(f, p), f->labels.last};
}

flight_worry flight_reason(const flight *f, const printer *p)
{
    if (p->receipt.failed)
        return WORRY_STOPPED;
    return f->worry == WORRY_NONE ? WORRY_UNCONFIRMED : f->worry;
}

void flight_land(flight *f, printer *p, fate found)
{
    if (pushes_results(p) && p->receipt.heard < p->receipt.prints)
        p->results_owed += p->receipt.prints - p->receipt.heard;
    bool untold = p->can.results == RESULTS_UNTRIED || p->can.results == RESULTS_HOPED;
    if (found == FATE_ASSUMED && untold) {
        p->can.results = RESULTS_NONE;
        p->results_owed = 0;
    }
    if (f->labels.first && p->can.voice == VOICE_ANSWERS)
        p->busy_until = now(p);
    if (!p->label_out_since && (found == FATE_PRINTED || found == FATE_ASSUMED))
        p->label_out_since = p->asks + 1;
    f->assumed = found == FATE_ASSUMED ? f->assumed + f->labels.last - f->labels.first + 1 : 0;
    f->labels.first = 0;
    f->worry = WORRY_NONE;
    printer_forget_prints(p);
}

/* ---- When to ask ---- */

/* While a label prints, it is asked seldom if it will tell by itself or may have no room. */
static int64_t poll_interval(const flight *f, const printer *p)
{
    bool flying = f->labels.first != 0;
    if (p->conditions & JPL_FAULTS)
        return POLL_MS;
    if ((p->conditions & (JPL_LABEL_WAITING | JPL_PRINTING)) || p->can.results == RESULTS_MOTION)
        return QUICK_POLL_MS;
    bool sparing = flight_awaits_result(f, p) || !transport_holds_back(p->connection->transport);
    return flying && sparing && now(p) < p->busy_until ? SLOW_POLL_MS : POLL_MS;
}

int64_t flight_poll_at(const flight *f, const printer *p)
{
    if (!f->labels.first)
        return p->status_at + poll_interval(f, p);
    if (pushes_results(p))
        return clock_later(p->busy_until, p->round.asked_at) + p->can.round_trip_ms + DAPU_QUIET_MS;
    int64_t next = clock_later(p->status_at, f->launched_at) + poll_interval(f, p);
    int64_t decisive = status_counts_from(f, p);
    return p->status_asked_at < decisive ? clock_earlier(next, decisive) : next;
}
