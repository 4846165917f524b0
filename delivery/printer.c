#include "delivery/printer.h"

#include <string.h>

enum {
    PROBE_MS = 280,
    WIRE_PROBE_MS = 400,
    ASK_AGAIN_MS = 1000,
    STRAY_QUIET_MS = 40,
    STALE_QUIET_MS = 10,
    STALE_MOST_MS = 100,
    SILENCE_MS = 10000,
    /* On a bare wire, silence is the only sign that the printer was switched off and on. */
    SHORT_SILENCE_MS = 3000,
    SLEEPS_AFTER_MS = 5000
};

static int64_t now(const printer *p)
{
    return host_now(p->connection->host);
}

/* ---- Hearing ---- */

static void hear_status(printer *p, jpl_family family, uint8_t byte)
{
    if (!p->probed || (p->answers && family != p->family))
        return;
    if (!p->answers)
        p->family = family;
    memmove(p->latest, p->latest + 1, sizeof p->latest - 1);
    p->latest[sizeof p->latest - 1] = byte;
    p->heard++;
}

static void hear_outcome(printer *p, printer_feedback kind, bool printed)
{
    if (p->awaited == kind && p->outcomes_due) {
        p->outcomes_due--;
        p->failed |= !printed;
    }
}

static void hear_answer(void *context, const jpl_answer *answer)
{
    printer *p = context;
    bool jq = p->decoder.family == JPL_FAMILY_JQ;
    switch (answer->kind) {
    case JPL_ANSWER_STATUS:
        hear_status(p, jq ? JPL_FAMILY_JQ : JPL_FAMILY_CAYSN, answer->byte);
        break;
    case JPL_ANSWER_DAPU_STATUS: hear_status(p, JPL_FAMILY_DAPU, answer->byte); break;
    case JPL_ANSWER_DAPU_RESULT: hear_outcome(p, FEEDBACK_PUSHED, answer->printed); break;
    case JPL_ANSWER_RESULT:
        if (p->probe_id && answer->id == p->probe_id) {
            p->feedback = FEEDBACK_ASKED;
        } else if (answer->id == p->due_id) {
            hear_outcome(p, FEEDBACK_ASKED, answer->printed);
        }
        break;
    case JPL_ANSWER_OTHER:
        hear_outcome(p, FEEDBACK_DRAINED, true);
        if (p->probe_id && p->feedback == FEEDBACK_NONE && p->drain_probed)
            p->feedback = FEEDBACK_DRAINED;
        p->drain_probed = false;
        break;
    }
}

static void hear(void *context, const uint8_t *bytes, size_t length)
{
    printer *p = context;
    const host *h = p->connection->host;
    if (p->relaying && h->relay)
        h->relay(h->context, bytes, length);
    jpl_decode(&p->decoder, bytes, length, hear_answer, p);
}

void printer_init(printer *p, connection *c)
{
    bool jq = c->model->dialect->family == JPL_FAMILY_JQ;
    *p = (printer){.connection = c,
                   .probe_ms = c->transport->ops->bare_wire ? WIRE_PROBE_MS : PROBE_MS,
                   .decoder = {.family = jq ? JPL_FAMILY_JQ : JPL_FAMILY_DAPU},
                   .kinds = {jq ? JPL_JQ_KIND : 1},
                   .kind_count = 1};
    /* Ids differ from job to job, because the last job's results may still arrive. */
    p->next_id = (uint16_t)((uint64_t)now(p) * 251);
    c->listener = hear;
    c->listener_context = p;
}

bool printer_connect(printer *p)
{
    connection *c = p->connection;
    p->decoder.length = 0;
    p->awake_until = 0;
    if (!connection_open(c))
        return false;
    if (c->transport->ops->keeps_answers && c->transport->two_way)
        for (int64_t end = now(p) + STALE_MOST_MS; now(p) < end;)
            if (!connection_listen(c, STALE_QUIET_MS))
                break;
    return true;
}

/* ---- Speaking ---- */

static bool send_all(printer *p, const uint8_t *bytes, size_t length)
{
    bool sent = connection_send(p->connection, bytes, length) == length;
    p->awake_until = now(p) + SLEEPS_AFTER_MS;
    return sent && p->connection->up;
}

bool printer_send(printer *p, const uint8_t *bytes, size_t length)
{
    p->strays += count_status_queries(bytes, length);
    return send_all(p, bytes, length);
}

void printer_wake(printer *p)
{
    unsigned wake_ms = p->connection->model->dialect->wake_ms;
    if (wake_ms && now(p) >= p->awake_until && send_all(p, &(uint8_t){0}, 1))
        connection_pause(p->connection, (int)wake_ms + 1);
}

static short_command query(const printer *p, jpl_op op, uint32_t value)
{
    return command_bytes(p->connection->model, &(jpl_command){.op = op, .value = value});
}

static void send_query(printer *p, jpl_op op, uint32_t value)
{
    short_command command = query(p, op, value);
    send_all(p, command.bytes, command.length);
}

/* Answers carry no sign of their question, so what has come before is put aside. */
static void send_status_queries(printer *p, const uint8_t *kinds, size_t count)
{
    uint8_t bytes[JPL_CAYSN_KINDS * JPL_MAX_HEAD];
    size_t length = 0;
    for (size_t i = 0; i < count; i++) {
        short_command command = query(p, JPL_ASK_STATUS, kinds[i]);
        memcpy(bytes + length, command.bytes, command.length);
        length += command.length;
    }
    printer_wake(p);
    connection_listen(p->connection, 0);
    p->relaying = false;
    p->probed = true;
    p->heard = 0;
    send_all(p, bytes, length);
}

static size_t answer_length(const printer *p, size_t queries)
{
    return p->decoder.family == JPL_FAMILY_JQ ? JPL_JQ_ANSWER_LENGTH : queries;
}

/*
 * One round of queries. Bitmap data that looks like a query may have drawn answers too. Those come
 * first, so the last ones to arrive count.
 */
static bool exchange(printer *p, const uint8_t *kinds, size_t count, int64_t patience_ms)
{
    size_t wanted = answer_length(p, count);
    size_t at_most = wanted + answer_length(p, p->strays) * (p->strays > 0);
    send_status_queries(p, kinds, count);
    /* Until the queries have left, whatever comes is stray. Bluetooth holds them while it connects.
     */
    bool must_leave = p->connection->transport->ops->bare_wire || (p->answers && at_most > wanted);
    if (must_leave && !connection_flush(p->connection, 0))
        return false;
    int64_t deadline = now(p) + (p->heard >= wanted ? STRAY_QUIET_MS : patience_ms);
    while (p->heard < at_most && now(p) < deadline) {
        size_t before = p->heard;
        if (!connection_alive(p->connection))
            return false;
        connection_listen(p->connection, deadline - now(p));
        if (p->heard > before)
            deadline = now(p) + (p->heard >= wanted ? STRAY_QUIET_MS : p->probe_ms);
    }
    p->strays = p->heard >= wanted ? 0 : p->strays + count;
    return p->heard >= wanted;
}

/* ---- Probing ---- */

/* Firmware may lack some of the four queries. Each gets a second chance, asked alone. */
static void learn_caysn_kinds(printer *p)
{
    static const uint8_t all[JPL_CAYSN_KINDS] = {1, 2, 3, 4};
    memcpy(p->kinds, all, sizeof all);
    p->kind_count = JPL_CAYSN_KINDS;
    if (exchange(p, all, JPL_CAYSN_KINDS, ASK_AGAIN_MS))
        return;
    uint8_t answered[JPL_CAYSN_KINDS];
    size_t count = 0;
    for (size_t i = 0; i < JPL_CAYSN_KINDS; i++)
        if (exchange(p, &all[i], 1, p->probe_ms))
            answered[count++] = all[i];
    if (count && p->connection->up) {
        memcpy(p->kinds, answered, count);
        p->kind_count = count;
    }
}

/* One lost answer must not make a printer pass for silent, so the wait is split over two queries.
 */
static bool first_exchange(printer *p)
{
    /* Zeros that were owed may still be on their way. */
    if (!connection_flush(p->connection, 0))
        return false;
    if (exchange(p, p->kinds, 1, p->probe_ms / 2))
        return true;
    bool answered = exchange(p, p->kinds, 1, p->probe_ms / 2);
    /* What came may have been the first answer, late, with the second still to come. */
    p->strays += answered;
    return answered;
}

void printer_probe(printer *p)
{
    connection *c = p->connection;
    if (p->answers || !c->transport->two_way || c->transport->uri.options.no_status)
        return;
    if (p->probed)
        connection_listen(c, 0);
    else if (!first_exchange(p))
        p->probed = c->up;
    if (p->heard < answer_length(p, 1))
        return;

    p->answers = c->expects_answers = true;
    p->fell_silent = false;
    p->decoder.family = p->family;
    host_say(c->host, HOST_DEBUG, "The printer answers as %s.", jpl_family_name(p->family));
    if (p->family == JPL_FAMILY_CAYSN)
        learn_caysn_kinds(p);
}

static uint32_t new_id(printer *p)
{
    return jpl_result_id(p->next_id++);
}

/* An answer that comes after the wait still counts, from the next label on. */
static void probe_caysn_feedback(printer *p)
{
    connection *c = p->connection;
    p->probe_id = new_id(p);
    send_query(p, JPL_ASK_RESULT, p->probe_id);
    int64_t deadline = now(p) + p->probe_ms;
    while (p->feedback == FEEDBACK_NONE && connection_alive(c) && now(p) < deadline)
        connection_listen(c, deadline - now(p));
    if (p->feedback == FEEDBACK_NONE) {
        p->drain_probed = true;
        p->strays++;
        send_query(p, JPL_ASK_DRAINED, 0);
    }
}

void printer_probe_feedback(printer *p, bool has_printed)
{
    if (!p->answers || p->feedback_probed)
        return;
    if (p->family == JPL_FAMILY_CAYSN)
        probe_caysn_feedback(p);
    /* Results for prints that nobody counted would be credited to the wrong labels. */
    if (p->family == JPL_FAMILY_DAPU && !has_printed)
        p->feedback = FEEDBACK_PUSHED;
    p->feedback_probed = p->connection->up || p->feedback != FEEDBACK_NONE;
}

/* ---- Status ---- */

static bool ask_once(printer *p, int64_t patience_ms)
{
    if (!exchange(p, p->kinds, p->kind_count, patience_ms))
        return false;
    const uint8_t *answers = p->latest + sizeof p->latest - answer_length(p, p->kind_count);
    unsigned conditions = 0;
    for (size_t i = 0; i < p->kind_count; i++)
        conditions |=
            jpl_status_conditions(p->family, p->connection->model->peeler, p->kinds[i], answers[i]);
    p->conditions = jpl_status_causes(conditions);
    p->answered++;
    p->silences = 0;
    p->connection->unproven = 0;
    connection_report(p->connection, p->conditions);
    return true;
}

/*
 * A new connection is the first remedy. If that is accepted and silent too, the printer is there
 * and takes the rest unasked, unless it was last seen waiting for something.
 */
static bool bear_silence(printer *p)
{
    connection *c = p->connection;
    if (p->silences++ == 0 || c->transport->ops->bare_wire || (p->conditions & JPL_NOT_READY)) {
        connection_drop(c, "it no longer answers");
        return false;
    }
    p->answers = c->expects_answers = false;
    p->fell_silent = true;
    p->heard = p->conditions = 0;
    p->feedback = p->awaited = FEEDBACK_NONE;
    p->feedback_probed = false;
    connection_report(c, 0);
    return true;
}

static bool ask_until_answered(printer *p)
{
    connection *c = p->connection;
    const transport *t = c->transport;
    bool wire = t->ops->bare_wire;
    int64_t travel_ms = (int64_t)c->unproven * 1000 / t->bytes_per_second;
    int64_t limit = (p->silences || wire ? SHORT_SILENCE_MS : SILENCE_MS) + travel_ms + p->busy_ms;
    if (p->silences)
        connection_report(c, p->conditions | JPL_OFFLINE);
    int64_t deadline = now(p) + limit;
    for (int64_t ms = ASK_AGAIN_MS + wire * travel_ms; !ask_once(p, ms); ms = ASK_AGAIN_MS) {
        p->maybe_restarted |= wire;
        /* A query that the printer has not taken yet cannot have been answered. */
        if (connection_backlog(c) && connection_flush(c, 0))
            deadline = now(p) + limit;
        if (!connection_alive(c))
            return false;
        if (now(p) >= deadline)
            return bear_silence(p);
    }
    return true;
}

static bool ask_port(printer *p)
{
    p->conditions = connection_port_conditions(p->connection);
    connection_report(p->connection, p->conditions);
    return true;
}

bool printer_ask(printer *p)
{
    return connection_alive(p->connection) && (p->answers ? ask_until_answered(p) : ask_port(p)) &&
           p->connection->up;
}

bool printer_glance(printer *p)
{
    return connection_alive(p->connection) &&
           (p->answers ? ask_once(p, p->probe_ms) || ask_once(p, ASK_AGAIN_MS) : ask_port(p));
}

/* ---- Outcomes ---- */

short_command printer_outcome_query(printer *p)
{
    if (p->feedback != FEEDBACK_ASKED && p->feedback != FEEDBACK_DRAINED)
        return (short_command){0};
    p->awaited = p->feedback;
    p->outcomes_due = 1;
    p->due_id = new_id(p);
    return query(p, p->feedback == FEEDBACK_ASKED ? JPL_ASK_RESULT : JPL_ASK_DRAINED, p->due_id);
}

void printer_count_print(printer *p, int64_t print_ms)
{
    if (p->feedback == FEEDBACK_PUSHED) {
        p->awaited = FEEDBACK_PUSHED;
        p->outcomes_due++;
    }
    p->busy_ms += print_ms;
}

void printer_forget_prints(printer *p)
{
    p->overdue += p->awaited == FEEDBACK_PUSHED ? p->outcomes_due : 0;
    p->awaited = FEEDBACK_NONE;
    p->outcomes_due = 0;
    p->failed = false;
    p->busy_ms = 0;
}

void printer_expect_no_feedback(printer *p)
{
    p->feedback = FEEDBACK_NONE;
    p->probe_id = 0;
}
