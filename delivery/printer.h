/*
 * The conversation with a printer. Status answers carry no sign of their question, so they are
 * asked for in rounds, one at a time, and counted. A round does not block: start it, and listen.
 */
#ifndef DELIVERY_PRINTER_H
#define DELIVERY_PRINTER_H

#include "delivery/abilities.h"
#include "delivery/commands.h"
#include "delivery/connection.h"
#include "delivery/jq_pairs.h"

/* The longest that a printer is taken to need for an answer. The vendors' code waits 1 to 3 s. */
#define PRINTER_SLOWEST_ANSWER_MS 2500

/* What has happened since the caller last took the news. */
enum {
    NEWS_STATUS = 1U << 0U, /* `conditions` has been renewed */
    NEWS_FAULT = 1U << 1U,  /* and at some time held one of JPL_FAULTS */
    NEWS_MISSED = 1U << 2U, /* a round went unanswered */
    NEWS_GAP = 1U << 3U     /* it answers again, and never made up for what it missed */
};

typedef enum { ROUND_NONE, ROUND_LEAVING, ROUND_DUE } round_phase;

typedef struct {
    round_phase phase;
    uint64_t number;
    uint8_t kinds[JPL_CAYSN_KINDS], answers[JPL_CAYSN_KINDS]; /* the latest ones */
    size_t count, heard;
    size_t overdue; /* answers to earlier queries, which may come first */
    size_t strays;  /* and to bitmap data that looks like a query */
    size_t covers;  /* of the connection's unproven bytes */
    int64_t asked_at, left_at, arrived_by;
    int64_t heard_at, spacing_ms; /* of the last answer, and between it and the one before */
} status_round;

typedef enum { QUERY_NONE, QUERY_RESULT, QUERY_DRAINED } receipt_query;

/* What the printer has said of the print commands since printer_forget_prints(). */
typedef struct {
    receipt_query query; /* the last that was sent behind them */
    uint32_t id;
    uint64_t prints, heard;
    int64_t heard_at;
    bool failed;
} print_receipt;

typedef struct {
    connection *connection;
    abilities can;

    uint64_t asks; /* for its status so far, which numbers them from 1 */
    unsigned conditions;
    uint64_t status_number; /* of the ask that last told the conditions */
    int64_t status_asked_at, status_at;
    unsigned news;
    unsigned misses; /* rounds in a row */
    size_t overdue;  /* answers that those may still bring */

    int64_t busy_until;       /* when the head should stand still, on the late side */
    uint64_t label_out_since; /* the first ask after a label has come out, or 0 */
    print_receipt receipt;
    uint64_t results_owed; /* pushed ones that were given up on, and would shift all later ones */
    bool relaying;         /* the next answers belong to the job's own queries */

    status_round round; /* the open one, or else the last */

    /* The rest is printer.c's and hearing.c's own. */
    status_round glance;
    size_t strays;   /* for the next round */
    bool went_quiet; /* one of the missed rounds got no answer at all */
    uint64_t greeting_number;
    int64_t greeted_at, awake_until, byte_at;
    unsigned link; /* of the connection, which the next two have been reading */
    jpl_decoder decoder;
    jq_pairs pairs;
    uint16_t next_id;
    uint32_t probe_id;
} printer;

/* The printer must not move afterwards: the connection points to it. */
void printer_init(printer *p, connection *c);

/* Connects, and reads off what an earlier connection left unread. */
bool printer_connect(printer *p);

/* Sends part of the job, after waking a dialect that sleeps. True if all of it left. */
bool printer_send(printer *p, const uint8_t *bytes, size_t length);

/* ---- Finding out what it can do ---- */

/* Asks whether it answers at all, and waits a moment. A later answer is still heard. */
void printer_greet(printer *p);

/* Asks a Caysn for a result, which may count as that of the prints sent before it answered. */
void printer_probe_results(printer *p, bool of_prints);

/* After its first answer, learns which status queries it knows. False if it says no more. */
bool printer_learn_status(printer *p);

/* Asks a Caysn that has given no result for the next best thing. */
void printer_probe_drain(printer *p);

/* ---- Status ---- */

/* Starts a round, unless one is open. Of a printer that does not answer, it asks the port. */
void printer_ask(printer *p);

/*
 * Asks without a round, before a drawing that no later query may get past. Only bad news is taken
 * from the answers.
 */
void printer_glance(printer *p);

/* Listens for at most so long, and ends the round if that is due. */
void printer_listen(printer *p, int64_t ms);

/* Both, to the end of a new round. False if that went unanswered. */
bool printer_ask_and_wait(printer *p);

unsigned printer_take_news(printer *p);

/* For rounds that went unanswered for a known reason, and whose answers may or may not come. */
void printer_excuse_misses(printer *p);

/* ---- Results ---- */

/* The query for the outcome of the prints before it, or nothing. It must be sent. */
short_command printer_outcome_query(printer *p);

/* Makes the head busy for so much longer, from the time that all sent so far has arrived. */
void printer_add_work(printer *p, int64_t ms);

void printer_forget_prints(printer *p);

#endif
