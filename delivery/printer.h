/* The conversation with a printer: whether it answers, what its state is, and whether it printed.
 */
#ifndef DELIVERY_PRINTER_H
#define DELIVERY_PRINTER_H

#include "delivery/commands.h"
#include "delivery/connection.h"
#include "jpl/status.h"

/* How a printer tells that it has dealt with a print command. */
typedef enum {
    FEEDBACK_NONE,
    FEEDBACK_DRAINED, /* when asked, that it has got that far, but not how it went */
    FEEDBACK_ASKED,   /* when asked, the result, under an id */
    FEEDBACK_PUSHED   /* unasked, a result that does not say which print it belongs to */
} printer_feedback;

typedef struct {
    connection *connection;
    int probe_ms;        /* how long silence takes to count as silence */
    bool answers;        /* to status queries */
    bool fell_silent;    /* it did, and no longer does */
    jpl_family family;   /* if it answers */
    unsigned conditions; /* at the last asking */
    printer_feedback feedback;
    uint64_t answered; /* rounds of queries so far; each proves that all before it arrived */

    /* It missed a query on a bare wire, where a power cut has no other sign. The caller clears it.
     */
    bool maybe_restarted;

    /* Pushed results that were given up on. If they only come late, all later ones are shifted. */
    uint64_t overdue;

    /* About the print commands since printer_forget_prints(). */
    printer_feedback awaited;
    uint64_t outcomes_due;
    bool failed;
    int64_t busy_ms; /* what they take to print, in which time an answer may be slow */

    bool relaying; /* the next answers belong to the job's own queries */

    bool probed, feedback_probed, drain_probed;
    unsigned silences;
    int64_t awake_until;
    jpl_decoder decoder;
    uint8_t kinds[JPL_CAYSN_KINDS], latest[JPL_CAYSN_KINDS];
    size_t kind_count, heard, strays;
    uint16_t next_id;
    uint32_t probe_id, due_id;
} printer;

/* The printer must not move afterwards: the connection points to it. */
void printer_init(printer *p, connection *c);

/* Connects, and reads off what an earlier connection left unread. */
bool printer_connect(printer *p);

/* Sends part of the job. True if all of it left. */
bool printer_send(printer *p, const uint8_t *bytes, size_t length);

/* Wakes a dialect that sleeps, unless it has just been spoken to. */
void printer_wake(printer *p);

/* Finds out whether the printer answers. Only the first call asks; a later one sees a late answer.
 */
void printer_probe(printer *p);

/* Finds out, once, how a ready printer reports its prints. */
void printer_probe_feedback(printer *p, bool has_printed);

/*
 * Brings `conditions` up to date and reports them; of a silent printer, only what its port tells.
 * False after a cancel or if the link is down, which it is once the printer stops answering.
 */
bool printer_ask(printer *p);

/* The same, but it soon gives up, and leaves the link alone. */
bool printer_glance(printer *p);

/* The query for the outcome of the prints before it, or nothing. It must be sent. */
short_command printer_outcome_query(printer *p);

void printer_count_print(printer *p, int64_t print_ms);
void printer_forget_prints(printer *p);

/* For a printer whose outcomes turn out not to come. */
void printer_expect_no_feedback(printer *p);

#endif
