#include "tools/jplctl/survey.h"

#include "delivery/append.h"
#include "delivery/printer.h"

#include <inttypes.h>
#include <string.h>

enum {
    QUIET_MS = 150,      /* after an answer, for more of it */
    LEAST_WAIT_MS = 500, /* for an answer, once the printer's pace is known */
    PRINT_WAIT_MS = 4000,
    MOST_MS = 60000, /* a printer that has stopped the flow takes no query */
    MOST_LOGGED = 64,
    SQUARE = 64,
    SQUARE_TOP = 24,
    LEFT_SQUARE = 24,
    RIGHT_SQUARE = 112
};

typedef struct {
    connection connection;
    FILE *log;
    jpl_buffer bytes; /* of the next experiment */
    int64_t wait_ms;

    /* What has come since it was sent. The times are from then, or -1 */
    jpl_decoder decoder;
    size_t heard;
    int64_t sent_at, heard_ms, status_ms, result_ms;
} survey;

static const host quiet = {0};

/* ---- One experiment ---- */

static void note_answer(void *context, const jpl_answer *answer)
{
    survey *s = context;
    bool result = answer->kind == JPL_ANSWER_RESULT || answer->kind == JPL_ANSWER_DAPU_RESULT;
    if (result && s->result_ms < 0)
        s->result_ms = s->heard_ms;
    if (!result && answer->kind != JPL_ANSWER_OTHER && s->status_ms < 0)
        s->status_ms = s->heard_ms;
}

static void hear(void *context, const uint8_t *bytes, size_t length)
{
    survey *s = context;
    if (!length)
        return;
    s->heard_ms = clock_ms() - s->sent_at;
    if (s->heard < MOST_LOGGED) {
        fprintf(s->log, "    after %" PRId64 " ms:", s->heard_ms);
        for (size_t i = 0; i < length && i < MOST_LOGGED; i++)
            fprintf(s->log, " %02X", bytes[i]);
        fputc('\n', s->log);
    }
    s->heard += length;
    jpl_decode(&s->decoder, bytes, length, note_answer, s);
}

static void add(survey *s, jpl_command command)
{
    short_command head = command_bytes(s->connection.model, &command);
    jpl_buffer_append(&s->bytes, head.bytes, head.length);
    jpl_buffer_append(&s->bytes, command.data, command.length);
}

/* A printer that chatters for ever is listened to for no longer than a silent one. */
static bool has_heard_enough(const survey *s, int64_t wait_ms, bool until_result)
{
    int64_t elapsed = clock_ms() - s->sent_at;
    bool answered = until_result ? s->result_ms >= 0 : s->heard > 0;
    return elapsed >= wait_ms + (answered ? QUIET_MS : 0) ||
           (answered && elapsed >= s->heard_ms + QUIET_MS);
}

/* Sends what was added, and listens. Returns whether a status came. */
static bool attempt(survey *s, const char *title, int64_t wait_ms, bool until_result)
{
    connection *c = &s->connection;
    fprintf(s->log, "  %s\n", title);
    s->heard = 0;
    s->status_ms = s->result_ms = -1;
    s->sent_at = clock_ms();
    connection_ask(c, s->bytes.bytes, s->bytes.length);
    connection_flush(c, 0);
    s->bytes.length = 0;
    if (c->transport->ops->serial_line)
        wait_ms += connection_arrival(c) - s->sent_at;
    while (connection_alive(c) && !has_heard_enough(s, wait_ms, until_result))
        connection_listen(c, HOST_SLICE_MS);
    if (!s->heard)
        fprintf(s->log, "    no answer in %" PRId64 " ms\n", clock_ms() - s->sent_at);
    return s->status_ms >= 0;
}

static bool ask(survey *s, const char *meaning, jpl_op op, uint32_t value)
{
    char title[120] = "";
    size_t start = s->bytes.length;
    add(s, (jpl_command){.op = op, .value = value});
    for (size_t i = start; i < s->bytes.length; i++)
        APPEND(title, "%02X ", s->bytes.bytes[i]);
    APPEND(title, "(%s)", meaning);
    bool answered = attempt(s, title, s->wait_ms, false);
    if (answered)
        s->wait_ms = clock_earlier(LEAST_WAIT_MS + 3 * s->status_ms, PRINTER_SLOWEST_ANSWER_MS);
    return answered;
}

/* The zero wakes a JQ. */
static bool begin(survey *s, remote *target, FILE *log)
{
    bool jq = target->model->dialect->family == JPL_FAMILY_JQ;
    *s = (survey){.connection = {.transport = &target->transport,
                                 .host = &quiet,
                                 .model = target->model,
                                 .patience_ms = target->patience_ms},
                  .log = log,
                  .wait_ms = PRINTER_SLOWEST_ANSWER_MS,
                  .decoder = {.family = jq ? JPL_FAMILY_JQ : JPL_FAMILY_DAPU}};
    if (!connection_open(&s->connection))
        return false;
    s->connection.give_up_at = clock_ms() + MOST_MS;
    s->connection.listener = hear;
    s->connection.listener_context = s;
    jpl_buffer_append(&s->bytes, "", 1);
    attempt(s, "00 (padding: whatever comes now comes unasked)", QUIET_MS, false);
    return true;
}

static bool end(survey *s)
{
    jpl_buffer_free(&s->bytes);
    return connection_close(&s->connection, CONNECTION_SHORT_LINGER_MS);
}

static uint8_t status_kind(const survey *s)
{
    return s->decoder.family == JPL_FAMILY_JQ ? JPL_JQ_KIND : JPL_DAPU_KIND;
}

static finding whether(bool holds)
{
    return holds ? FINDING_YES : FINDING_NO;
}

/* ---- Queries ---- */

/* Returns whether the query for the model's own family was answered. It goes first. */
static bool ask_each_query(survey *s, survey_findings *found)
{
    static const char *const meanings[] = {NULL,
                                           "Caysn: offline; Dapu: paper",
                                           "Caysn: cover, paper",
                                           "Caysn: faults",
                                           "Caysn: paper sensors",
                                           "JQ: status"};
    bool answers = ask(s, meanings[status_kind(s)], JPL_ASK_STATUS, status_kind(s));
    s->wait_ms = answers ? s->wait_ms : LEAST_WAIT_MS;
    for (uint32_t kind = 1; kind < JPL_COUNT(meanings); kind++)
        if (kind != status_kind(s))
            ask(s, meanings[kind], JPL_ASK_STATUS, kind);
    ask(s, "Caysn: all read?", JPL_ASK_DRAINED, 0);
    ask(s, "Caysn: result", JPL_ASK_RESULT, jpl_result_id(0));
    found->gives_results = s->result_ms >= 0 ? FINDING_YES : FINDING_OPEN;
    return answers;
}

static void ask_inside_a_page(survey *s, survey_findings *found)
{
    const uint8_t lookalike[] = {0x10, 0x04, status_kind(s)};
    add(s, (jpl_command){.op = JPL_PAGE, .width = SQUARE, .height = SQUARE});
    found->answers_in_page = whether(ask(s, "inside a page", JPL_ASK_STATUS, status_kind(s)));
    add(s,
        (jpl_command){.op = JPL_BITMAP, .width = 24, .height = 1, .data = lookalike, .length = 3});
    found->answers_in_bitmap =
        whether(attempt(s, "The same bytes as a bitmap's dots", s->wait_ms, false));
    add(s, (jpl_command){.op = JPL_INIT});
    ask(s, "after 1B 40, which should discard that page", JPL_ASK_STATUS, status_kind(s));
}

bool survey_queries(remote *target, FILE *log, survey_findings *found)
{
    survey s;
    if (!begin(&s, target, log))
        return false;
    if (ask_each_query(&s, found)) {
        ask_inside_a_page(&s, found);
    } else {
        /* What it did not know may lie in its line buffer as text. */
        add(&s, (jpl_command){.op = JPL_INIT});
        connection_ask(&s.connection, s.bytes.bytes, s.bytes.length);
    }
    return end(&s);
}

/* ---- A label ---- */

/* In strips, which every dialect's buffer takes. */
static void add_square(survey *s, uint32_t x, uint32_t y, uint32_t width, uint32_t height,
                       bool black)
{
    enum { ROWS = 8 };
    uint8_t dots[SQUARE / 8 * ROWS];
    memset(dots, black ? 0xFF : 0, sizeof dots);
    for (uint32_t top = y; top < y + height; top += ROWS)
        add(s, (jpl_command){.op = JPL_BITMAP,
                             .x = x,
                             .y = top,
                             .width = width,
                             .height = ROWS,
                             .data = dots,
                             .length = width / 8 * ROWS});
}

static void add_page(survey *s, unsigned width, unsigned height)
{
    const jpl_model *model = s->connection.model;
    const uint32_t half = SQUARE / 2;
    add(s, (jpl_command){.op = JPL_INIT});
    add(s, (jpl_command){.op = JPL_PAGE, .width = width, .height = height});
    add_square(s, LEFT_SQUARE, SQUARE_TOP, SQUARE, SQUARE, true);
    add_square(s, LEFT_SQUARE + half / 2, SQUARE_TOP + half / 2, half, half, false);
    if (jpl_model_has(model, JPL_BLOCK)) {
        add(s, (jpl_command){.op = JPL_BLOCK,
                             .x = RIGHT_SQUARE + 1,
                             .y = SQUARE_TOP,
                             .x2 = RIGHT_SQUARE + half - 1,
                             .y2 = SQUARE_TOP + SQUARE,
                             .color = JPL_BLACK});
        add_square(s, RIGHT_SQUARE + half, SQUARE_TOP, half, SQUARE, true);
    }
    if (jpl_model_has(model, JPL_PAGE_END))
        add(s, (jpl_command){.op = JPL_PAGE_END});
}

static void print_and_listen(survey *s, const char *title, uint16_t number)
{
    const jpl_model *model = s->connection.model;
    add(s, (jpl_command){.op = JPL_PRINT});
    if (jpl_model_has(model, JPL_ASK_RESULT))
        add(s, (jpl_command){.op = JPL_ASK_RESULT, .value = jpl_result_id(number)});
    add(s, (jpl_command){.op = JPL_ASK_STATUS, .value = status_kind(s)});
    if (model->dialect->feed_after_print)
        add(s, (jpl_command){.op = JPL_FEED_TO});
    attempt(s, title, PRINT_WAIT_MS, true);
}

/* A Dapu's result waits for silence, so the order of its answers tells nothing. */
static finding judge_order(const survey *s)
{
    bool dapu = s->connection.model->dialect->family == JPL_FAMILY_DAPU;
    if (dapu || s->status_ms < 0 || s->result_ms < QUIET_MS)
        return FINDING_OPEN;
    if (s->status_ms + QUIET_MS <= s->result_ms)
        return FINDING_YES;
    return s->status_ms >= s->result_ms ? FINDING_NO : FINDING_OPEN;
}

bool survey_label(remote *target, unsigned width, unsigned height, FILE *log,
                  survey_findings *found)
{
    survey s;
    if (!begin(&s, target, log))
        return false;
    add_page(&s, width, height);
    attempt(&s, "A page of two squares", QUIET_MS, false);
    print_and_listen(&s, "Its print command, with the queries for result and status", 1);
    found->answers_while_printing = judge_order(&s);
    /* A peeler or a lack of paper may hold up the result of a printer that has given one. */
    if (found->gives_results == FINDING_OPEN)
        found->gives_results = whether(s.result_ms >= 0);
    print_and_listen(&s, "The same again, without drawing the page", 2);
    return end(&s);
}
