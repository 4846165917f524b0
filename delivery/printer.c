#include "delivery/hearing.h"

#include <string.h>

enum {
    GREETING_MS = 280, /* for two queries, since one lost answer must not pass for silence */
    STALE_QUIET_MS = 10,
    STALE_MOST_MS = 100,
    SLEEPS_AFTER_MS = 5000
};

static int64_t now(const printer *p)
{
    return host_now(p->connection->host);
}

/* Only a serial line's speed is known. Other links are nearly always fast. */
static int64_t likely_arrival(const printer *p)
{
    return p->connection->transport->ops->serial_line ? connection_arrival(p->connection) : now(p);
}

void printer_init(printer *p, connection *c)
{
    bool jq = c->model->dialect->family == JPL_FAMILY_JQ;
    *p = (printer){.connection = c,
                   .can = abilities_of(c->model),
                   .decoder = {.family = jq ? JPL_FAMILY_JQ : JPL_FAMILY_DAPU},
                   .pairs = {.flow_control = c->transport->ops->serial_line}};
    p->busy_until = now(p);
    /* Ids differ from job to job, because the last job's results may still arrive. */
    p->next_id = (uint16_t)((uint64_t)now(p) * 251);
    c->listener = hearing_take;
    c->listener_context = p;
}

static void forget_old_link(printer *p)
{
    p->round.phase = p->glance.phase = ROUND_NONE;
    p->overdue = p->strays = 0;
    p->awake_until = 0;
    printer_excuse_misses(p);
    if (p->can.voice == VOICE_AWAITED)
        p->can.voice = VOICE_UNASKED;
}

bool printer_connect(printer *p)
{
    connection *c = p->connection;
    forget_old_link(p);
    if (!connection_open(c))
        return false;
    if (!c->transport->ops->keeps_answers || !c->transport->two_way)
        return true;
    /* A slow printer may not have given them all yet. */
    connection_pause(c, (int)p->can.round_trip_ms);
    for (int64_t end = now(p) + STALE_MOST_MS; now(p) < end;)
        if (!connection_listen(c, STALE_QUIET_MS))
            break;
    return true;
}

/* ---- Speaking ---- */

static void wake(printer *p)
{
    unsigned wake_ms = p->connection->model->dialect->wake_ms;
    if (wake_ms && now(p) >= p->awake_until && connection_ask(p->connection, &(uint8_t){0}, 1))
        connection_pause(p->connection, (int)wake_ms + 1);
    p->awake_until = now(p) + SLEEPS_AFTER_MS;
}

bool printer_send(printer *p, const uint8_t *bytes, size_t length)
{
    wake(p);
    p->strays += count_status_queries(bytes, length);
    bool sent = connection_send(p->connection, bytes, length) == length;
    p->awake_until = now(p) + SLEEPS_AFTER_MS;
    return sent && p->connection->up;
}

static short_command query(const printer *p, jpl_op op, uint32_t value)
{
    return command_bytes(p->connection->model, &(jpl_command){.op = op, .value = value});
}

static void send_query(printer *p, jpl_op op, uint32_t value)
{
    short_command command = query(p, op, value);
    connection_ask(p->connection, command.bytes, command.length);
}

/* ---- Rounds ---- */

static void send_status_queries(printer *p, status_round *round, const uint8_t *kinds, size_t count)
{
    uint8_t bytes[JPL_CAYSN_KINDS * JPL_MAX_HEAD];
    size_t length = 0;
    for (size_t i = 0; i < count; i++) {
        short_command command = query(p, JPL_ASK_STATUS, kinds[i]);
        memcpy(bytes + length, command.bytes, command.length);
        length += command.length;
    }
    memcpy(round->kinds, kinds, count);
    round->count = count;
    connection_ask(p->connection, bytes, length);
}

static void start_round(printer *p, const uint8_t *kinds, size_t count)
{
    wake(p);
    connection_listen(p->connection, 0);
    jq_pairs_resync(&p->pairs);
    p->relaying = false;
    p->round = (status_round){.phase = ROUND_LEAVING,
                              .number = ++p->asks,
                              .overdue = p->overdue,
                              .strays = p->strays,
                              .covers = p->connection->unproven,
                              .asked_at = now(p)};
    p->overdue = p->strays = 0;
    send_status_queries(p, &p->round, kinds, count);
}

/* Its answers are known by being the next to come, so no others may be due. */
void printer_glance(printer *p)
{
    if (p->round.phase != ROUND_NONE || p->glance.phase != ROUND_NONE || p->overdue || p->strays)
        return;
    p->glance = (status_round){.phase = ROUND_DUE};
    send_status_queries(p, &p->glance, p->can.kinds, p->can.kind_count);
}

/* A query that the system still holds cannot have been answered. */
static void see_round_off(printer *p, int64_t ms)
{
    connection *c = p->connection;
    if (connection_backlog(c)) {
        connection_await_backlog(c, ms);
        return;
    }
    p->round.phase = ROUND_DUE;
    p->round.arrived_by = connection_arrival(c);
    p->round.left_at = likely_arrival(p);
}

void printer_listen(printer *p, int64_t ms)
{
    connection *c = p->connection;
    int64_t ends_at = p->round.phase == ROUND_NONE ? INT64_MAX : hearing_round_ends_at(p);
    if (p->round.phase == ROUND_LEAVING && ends_at > now(p))
        see_round_off(p, ms);
    else
        connection_listen(c, clock_earlier(ms, ends_at - now(p)));
    if (p->round.phase != ROUND_NONE && c->up && now(p) >= hearing_round_ends_at(p))
        hearing_end_round(p);
    if (p->can.voice == VOICE_AWAITED && now(p) >= p->greeted_at + PRINTER_SLOWEST_ANSWER_MS)
        p->can.voice = VOICE_SILENT;
}

static bool await_round(printer *p)
{
    while (p->round.phase != ROUND_NONE && connection_alive(p->connection))
        printer_listen(p, HOST_SLICE_MS);
    return p->round.phase == ROUND_NONE && p->round.heard >= p->round.count;
}

static bool exchange(printer *p, const uint8_t *kinds, size_t count)
{
    start_round(p, kinds, count);
    return await_round(p);
}

void printer_ask(printer *p)
{
    if (!abilities_answers(&p->can))
        hearing_note_conditions(p, connection_port_conditions(p->connection), ++p->asks, now(p));
    else if (p->round.phase == ROUND_NONE)
        start_round(p, p->can.kinds, p->can.kind_count);
}

bool printer_ask_and_wait(printer *p)
{
    await_round(p);
    printer_ask(p);
    return await_round(p);
}

unsigned printer_take_news(printer *p)
{
    unsigned news = p->news;
    p->news = 0;
    return news;
}

void printer_excuse_misses(printer *p)
{
    p->misses = 0;
    p->went_quiet = false;
    p->news &= ~(unsigned)NEWS_MISSED;
}

/* ---- Finding out what it can do ---- */

/* Owed zeros may be on their way, and Bluetooth holds everything while it connects. */
static void await_arrival(printer *p)
{
    connection *c = p->connection;
    if (connection_flush(c, 0))
        connection_pause(c, (int)(likely_arrival(p) - now(p)));
}

static void knock(printer *p)
{
    connection *c = p->connection;
    p->overdue++;
    send_query(p, JPL_ASK_STATUS, p->can.kinds[0]);
    if (c->transport->ops->serial_line)
        connection_flush(c, 0);
    int64_t end = now(p) + GREETING_MS / 2;
    p->greeted_at = p->greeted_at ? p->greeted_at : now(p);
    while (p->can.voice == VOICE_AWAITED && now(p) < end && connection_alive(c))
        connection_listen(c, end - now(p));
}

void printer_greet(printer *p)
{
    connection *c = p->connection;
    if (!c->transport->two_way || c->transport->uri.options.no_status) {
        p->can.voice = VOICE_BARRED;
        return;
    }
    await_arrival(p);
    wake(p);
    connection_listen(c, 0);
    jq_pairs_resync(&p->pairs);
    p->can.voice = VOICE_AWAITED;
    p->greeting_number = ++p->asks;
    p->greeted_at = 0;
    for (int i = 0; i < 2 && p->can.voice == VOICE_AWAITED; i++)
        knock(p);
    if (p->can.voice == VOICE_HEARD)
        connection_note_answer(c, c->unproven);
}

static uint32_t new_id(printer *p)
{
    return jpl_result_id(p->next_id++);
}

void printer_probe_results(printer *p, bool of_prints)
{
    if (p->can.results != RESULTS_UNTRIED)
        return;
    p->probe_id = new_id(p);
    if (of_prints)
        p->receipt =
            (print_receipt){.query = QUERY_RESULT, .id = p->probe_id, .prints = p->receipt.prints};
    send_query(p, JPL_ASK_RESULT, p->probe_id);
}

void printer_probe_drain(printer *p)
{
    if (p->can.results != RESULTS_UNTRIED)
        return;
    p->strays++;
    send_query(p, JPL_ASK_DRAINED, 0);
}

/* Firmware may lack some of the four queries. Each gets a second chance, asked alone. */
static size_t sift_kinds(printer *p, uint8_t kinds[JPL_CAYSN_KINDS])
{
    size_t count = 0;
    p->news |= p->went_quiet ? NEWS_GAP : 0;
    for (size_t i = 0; i < JPL_CAYSN_KINDS; i++) {
        p->overdue = p->strays = 0;
        if (exchange(p, &kinds[i], 1))
            kinds[count++] = kinds[i];
    }
    p->overdue = p->strays = 0;
    printer_excuse_misses(p);
    return count && exchange(p, kinds, count) ? count : 0;
}

static bool heard_all_expected(const status_round *round)
{
    return round->heard == round->overdue + round->strays + round->count;
}

/* A stray answer could stand in for one that the firmware lacks, so a doubtful round is repeated.
 */
static size_t try_kinds(printer *p, uint8_t kinds[JPL_CAYSN_KINDS])
{
    const status_round *round = &p->round;
    if (exchange(p, kinds, JPL_CAYSN_KINDS) &&
        (heard_all_expected(round) || exchange(p, kinds, JPL_CAYSN_KINDS)))
        return JPL_CAYSN_KINDS;
    bool said_some = round->heard > (p->misses > 1 ? 0 : round->overdue + round->strays);
    return said_some && connection_alive(p->connection) ? sift_kinds(p, kinds) : 0;
}

static bool learn_caysn_kinds(printer *p)
{
    uint8_t kinds[JPL_CAYSN_KINDS] = {1, 2, 3, JPL_PAPER_KIND};
    size_t count = try_kinds(p, kinds);
    if (!count)
        return false;
    memcpy(p->can.kinds, kinds, count);
    p->can.kind_count = count;
    if (kinds[count - 1] != JPL_PAPER_KIND)
        p->can.sensor = SENSOR_NEAR_END;
    return true;
}

/* The answer to the second knock would be taken for the next query's. It may never come. */
static void hear_greeting_out(printer *p)
{
    int64_t end = now(p) + p->can.round_trip_ms + GREETING_MS / 2;
    while (p->overdue && !p->misses && now(p) < end && connection_alive(p->connection))
        printer_listen(p, end - now(p));
    if (p->overdue == 1 && !p->misses) {
        p->overdue = 0;
        p->strays++;
    }
}

bool printer_learn_status(printer *p)
{
    await_round(p);
    hear_greeting_out(p);
    if (p->can.family != JPL_FAMILY_CAYSN)
        hearing_note_conditions(p, p->conditions, p->greeting_number, p->greeted_at);
    else if (!learn_caysn_kinds(p))
        return false;
    p->can.voice = VOICE_ANSWERS;
    host_say(p->connection->host, HOST_DEBUG, "The printer answers as %s.",
             jpl_family_name(p->can.family));
    return true;
}

/* ---- Results ---- */

short_command printer_outcome_query(printer *p)
{
    printer_results results = p->can.results;
    if (p->can.voice != VOICE_ANSWERS ||
        (results != RESULTS_UNTRIED && results != RESULTS_ASKED && results != RESULTS_DRAINED))
        return (short_command){0};
    p->receipt.query = results == RESULTS_DRAINED ? QUERY_DRAINED : QUERY_RESULT;
    p->receipt.id = new_id(p);
    p->receipt.heard = 0;
    short_command result = query(p, JPL_ASK_RESULT, p->receipt.id);
    if (results != RESULTS_DRAINED)
        return result;
    short_command queries = query(p, JPL_ASK_DRAINED, 0);
    /* Firmware might give a result only behind a print, so the first label asks for one again. */
    if (!p->label_out_since) {
        memcpy(queries.bytes + queries.length, result.bytes, result.length);
        queries.length += result.length;
    }
    return queries;
}

void printer_add_work(printer *p, int64_t ms)
{
    p->busy_until = clock_later(p->busy_until, likely_arrival(p)) + ms;
}

void printer_forget_prints(printer *p)
{
    p->receipt = (print_receipt){0};
}
