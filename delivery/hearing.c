#include "delivery/hearing.h"

#include <string.h>

enum {
    QUIET_MS = 40,        /* longer than the answers to one burst of queries lie apart */
    PROMPT_MS = 150,      /* a printer that answers sooner than this */
    PROMPT_WAIT_MS = 1000 /* is not waited for longer than this */
};

static int64_t now(const printer *p)
{
    return host_now(p->connection->host);
}

static void note_fault(printer *p)
{
    p->news |= NEWS_FAULT;
    connection_suspect_overrun(p->connection);
}

static void note_conditions(printer *p, unsigned conditions)
{
    p->conditions = jpl_status_causes(conditions);
    p->news |= NEWS_STATUS;
    if (conditions & JPL_FAULTS)
        note_fault(p);
}

void hearing_note_conditions(printer *p, unsigned conditions, uint64_t number, int64_t asked_at)
{
    note_conditions(p, conditions);
    p->status_number = number;
    p->status_asked_at = asked_at;
    p->status_at = now(p);
    connection_report(p->connection, p->conditions);
}

/* A roll's sensor sets both bits or none, and a peeler's shows a label once one has come out. */
static void learn_sensor(printer *p, uint64_t number, uint8_t byte)
{
    bool label_is_out = p->label_out_since && number >= p->label_out_since;
    if (jpl_status_conditions(JPL_FAMILY_CAYSN, true, JPL_PAPER_KIND, byte) & JPL_LABEL_WAITING)
        p->can.sensor = SENSOR_PEELER;
    else if (p->can.sensor == SENSOR_EITHER && (label_is_out || !(byte & JPL_NEAR_END_BITS)))
        p->can.sensor = SENSOR_NEAR_END;
}

static unsigned conditions_answered(printer *p, const status_round *round)
{
    unsigned conditions = 0;
    for (size_t i = 0; i < round->count; i++) {
        if (round->kinds[i] == JPL_PAPER_KIND)
            learn_sensor(p, round->number, round->answers[i]);
        conditions |= jpl_status_conditions(p->can.family, p->can.sensor != SENSOR_NEAR_END,
                                            round->kinds[i], round->answers[i]);
    }
    return conditions;
}

/* ---- Answers ---- */

/* The host is not told yet: a Caysn's first answer says "offline", and the next ones say why. */
static void hear_first_status(printer *p, jpl_family family, uint8_t byte)
{
    abilities_note_family(&p->can, family, p->connection->model);
    p->can.round_trip_ms = clock_earlier(now(p) - p->greeted_at, PRINTER_SLOWEST_ANSWER_MS);
    p->decoder.family = family;
    p->connection->expects_answers = true;
    note_conditions(p, jpl_status_conditions(family, false, p->can.kinds[0], byte));
}

static bool wants_more(const status_round *round)
{
    return round->phase != ROUND_NONE &&
           round->heard < round->overdue + round->strays + round->count;
}

static void hear_in_round(printer *p, status_round *round, uint8_t byte)
{
    memmove(round->answers, round->answers + 1, round->count - 1);
    round->answers[round->count - 1] = byte;
    round->spacing_ms = round->heard++ ? now(p) - round->heard_at : 0;
    round->heard_at = now(p);
}

static void hear_bad_news(printer *p, unsigned conditions)
{
    if (conditions & JPL_NOT_READY) {
        note_conditions(p, conditions);
        connection_report(p->connection, p->conditions);
    }
}

static void hear_in_glance(printer *p, uint8_t byte)
{
    hear_in_round(p, &p->glance, byte);
    if (wants_more(&p->glance))
        return;
    p->glance.phase = ROUND_NONE;
    hear_bad_news(p, conditions_answered(p, &p->glance));
}

/* What was missed has come after all, so the printer is slower than its first answer was. */
static void note_slow_answers(printer *p)
{
    p->can.round_trip_ms = clock_later(p->can.round_trip_ms, PROMPT_MS);
}

static void hear_between_rounds(printer *p, uint8_t byte)
{
    if (p->overdue)
        p->overdue--;
    else if (p->strays)
        p->strays--;
    if (p->went_quiet && !p->overdue)
        note_slow_answers(p);
    /* A Dapu says unasked that it has no paper, and must not be asked while a result is due. */
    if (p->can.family == JPL_FAMILY_DAPU)
        hear_bad_news(p, jpl_status_conditions(JPL_FAMILY_DAPU, false, JPL_DAPU_KIND, byte));
}

static void hear_status(printer *p, jpl_family family, uint8_t byte)
{
    printer_voice voice = p->can.voice;
    if (voice == VOICE_AWAITED || voice == VOICE_SILENT || voice == VOICE_LOST)
        hear_first_status(p, family, byte);
    else if (voice == VOICE_UNASKED || voice == VOICE_BARRED || family != p->can.family)
        return;
    if (wants_more(&p->glance))
        hear_in_glance(p, byte);
    else if (wants_more(&p->round))
        hear_in_round(p, &p->round, byte);
    else
        hear_between_rounds(p, byte);
}

static void hear_receipt(printer *p, bool printed)
{
    p->receipt.heard++;
    p->receipt.heard_at = now(p);
    p->receipt.failed |= !printed;
}

static void hear_result(printer *p, const jpl_answer *result)
{
    bool awaited = p->receipt.query != QUERY_NONE && result->id == p->receipt.id;
    if (awaited) {
        p->receipt.query = QUERY_RESULT;
        p->receipt.heard = 0; /* it outranks the answer to a drain query */
        hear_receipt(p, result->printed);
    }
    if ((awaited || (p->probe_id && result->id == p->probe_id)) && p->can.results != RESULTS_LAPSED)
        p->can.results = RESULTS_ASKED;
}

static void hear_pushed_result(printer *p, bool printed)
{
    if (p->receipt.heard >= p->receipt.prints && p->results_owed)
        p->results_owed--;
    if (p->receipt.prints)
        hear_receipt(p, printed);
    if (p->receipt.prints && p->can.results == RESULTS_HOPED)
        p->can.results = RESULTS_PUSHED;
}

/* The answer to the drain query may be any byte, so one like a status was allowed for as a stray.
 */
static void hear_other_byte(printer *p)
{
    if (p->receipt.query == QUERY_DRAINED && !p->receipt.heard) {
        hear_receipt(p, true);
    } else if (p->can.results == RESULTS_UNTRIED && p->can.voice == VOICE_ANSWERS) {
        p->can.results = RESULTS_DRAINED;
        p->strays -= p->strays > 0;
        p->round.strays -= p->round.strays > 0;
    }
}

static void hear_answer(void *context, const jpl_answer *answer)
{
    printer *p = context;
    switch (answer->kind) {
    case JPL_ANSWER_STATUS: hear_status(p, JPL_FAMILY_CAYSN, answer->byte); break;
    case JPL_ANSWER_DAPU_STATUS: hear_status(p, JPL_FAMILY_DAPU, answer->byte); break;
    case JPL_ANSWER_RESULT: hear_result(p, answer); break;
    case JPL_ANSWER_DAPU_RESULT: hear_pushed_result(p, answer->printed); break;
    case JPL_ANSWER_OTHER: hear_other_byte(p); break;
    }
}

static void hear_jq(printer *p, const uint8_t *bytes, size_t length)
{
    uint8_t status;
    if (!length && now(p) - p->byte_at >= QUIET_MS && jq_pairs_pause(&p->pairs, &status))
        hear_status(p, JPL_FAMILY_JQ, status);
    for (size_t i = 0; i < length; i++)
        if (jq_pairs_take(&p->pairs, bytes[i], &status))
            hear_status(p, JPL_FAMILY_JQ, status);
    if (length)
        p->byte_at = now(p);
}

void hearing_take(void *context, const uint8_t *bytes, size_t length)
{
    printer *p = context;
    const host *h = p->connection->host;
    if (p->link != p->connection->links) {
        p->link = p->connection->links;
        p->decoder = (jpl_decoder){.family = p->decoder.family};
        p->pairs = (jq_pairs){.flow_control = p->pairs.flow_control};
    }
    if (length && p->relaying && h->relay)
        h->relay(h->context, bytes, length);
    if (p->decoder.family == JPL_FAMILY_JQ)
        hear_jq(p, bytes, length);
    else
        jpl_decode(&p->decoder, bytes, length, hear_answer, p);
    p->connection->told_to_stop = p->decoder.stopped || jq_pairs_stopped(&p->pairs);
}

/* ---- The end of a round ---- */

/* A printer that answers in turn does so only when it has printed all that lies before. */
static int64_t missed_at(const printer *p)
{
    const status_round *round = &p->round;
    int64_t from = clock_later(clock_later(round->arrived_by, round->heard_at), p->busy_until);
    return from + (p->can.round_trip_ms < PROMPT_MS ? PROMPT_WAIT_MS : PRINTER_SLOWEST_ANSWER_MS);
}

/* With enough answers but not all that might come, the last ones count once no more can come. */
static int64_t settled_at(const printer *p)
{
    const status_round *round = &p->round;
    int64_t due_by = round->overdue
                         ? clock_later(round->left_at, p->busy_until) + PRINTER_SLOWEST_ANSWER_MS
                         : round->left_at + p->can.round_trip_ms;
    return clock_later(due_by, round->heard_at + round->spacing_ms * 3 / 2) + QUIET_MS;
}

int64_t hearing_round_ends_at(const printer *p)
{
    const status_round *round = &p->round;
    if (!wants_more(round))
        return round->heard_at;
    if (round->phase == ROUND_LEAVING)
        return INT64_MAX;
    return round->heard < round->count ? missed_at(p) : settled_at(p);
}

static void end_answered(printer *p)
{
    const status_round *round = &p->round;
    unsigned conditions = conditions_answered(p, round);
    bool gap = p->went_quiet && round->heard < round->overdue + round->count;
    if (p->went_quiet && !gap)
        note_slow_answers(p);
    if (gap) {
        p->news |= NEWS_GAP;
        connection_suspect_overrun(p->connection);
    }
    p->misses = 0;
    p->went_quiet = false;
    hearing_note_conditions(p, conditions, round->number, round->asked_at);
    /* A Dapu tells of a fault unasked too, so that need not have been an answer. */
    if (p->can.family != JPL_FAMILY_DAPU || !conditions)
        connection_note_answer(p->connection, round->covers);
}

/* Nobody knows which queries these answer, but the bits for "no paper" are bad news in any. */
static void hear_odd_answers(printer *p, const status_round *round)
{
    for (size_t i = round->count - round->heard; i < round->count; i++)
        if (jpl_status_conditions(p->can.family, false, JPL_PAPER_KIND, round->answers[i]) &
            JPL_MEDIA_EMPTY)
            note_fault(p);
}

/* Part of the answers shows that the printer is there, so the rest may only have been lost. */
static void end_missed(printer *p)
{
    const status_round *round = &p->round;
    hear_odd_answers(p, round);
    p->overdue += round->overdue + round->count - round->heard;
    p->strays += round->strays;
    p->went_quiet |= !round->heard;
    p->news |= NEWS_MISSED;
    p->misses++;
}

/* What came before the queries had left may all be stray. Then the round is as if never asked. */
void hearing_end_round(printer *p)
{
    status_round *round = &p->round;
    bool may_be_strays = round->strays && wants_more(round) && round->heard_at < round->left_at;
    round->phase = ROUND_NONE;
    if (round->heard >= round->count && may_be_strays)
        p->overdue += round->overdue;
    else if (round->heard >= round->count)
        end_answered(p);
    else
        end_missed(p);
}
