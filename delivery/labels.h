/*
 * The part of delivery that follows each print command until its fate is known. Only one is
 * outstanding at a time where the printer answers, so a reprint never comes out of order.
 */
#ifndef DELIVERY_LABELS_H
#define DELIVERY_LABELS_H

#include "delivery/delivery.h"
#include "delivery/printer.h"

/* One print command. */
typedef struct {
    short_command command;
    uint64_t first; /* labels are numbered from 1 through the job */
    uint32_t copies;
    int64_t print_ms;
} print_run;

/* Labels whose print command has left, and whose fate is open. */
typedef struct {
    uint64_t first; /* 0 if there are none */
    print_run last;
    page page; /* of the last */
    bool link_dropped, fault_seen, seen_moving;
    bool unwatched; /* sent after the printer fell silent */
    int64_t deadline, next_poll;
} outstanding;

typedef struct {
    connection *connection;
    printer printer;
    delivery_report report;
    outstanding sent;
    bool in_step;           /* the printer has the page, as far as it has been read */
    uint64_t settings;      /* the number of the last setting that the printer has */
    uint64_t unproven_from; /* the first label that was only assumed to print, or 0 */
    uint64_t last_doubted;
    uint64_t action_proof;  /* the count of answers that proves the last feed or cut, or 0 */
    unsigned refusals;      /* "not printed" in a row, with no fault to explain it */
    unsigned restarts;      /* suspected since the last print command */
    unsigned lost_outcomes; /* in a row */
    bool ending;            /* nothing is left to send, so a lost printer is not waited for */
} delivery;

/* False once the job is cancelled or has failed. */
bool delivery_going(const delivery *d);
__attribute__((format(printf, 2, 3))) void delivery_fail(delivery *d, const char *format, ...);

/* Connects if the link is down. */
bool delivery_connect(delivery *d);

/* Waits for as long as the printer is not ready. False if the link went down. */
bool delivery_await_ready(delivery *d);

/* Whether each print command waits for the outcome of the one before. */
bool labels_in_lockstep(const delivery *d);

/* Sends the page from its start, after its settings unless the printer has just those. */
void labels_redraw(delivery *d, const page *drawn);

/* Draws the page again if need be, and prints it. False if the print command never left. */
bool labels_try_print(delivery *d, const page *drawn, const print_run *run);

/* Asks for the outcome of labels that were sent without that question. */
void labels_ask_outcome(delivery *d);

/* Looks after the outstanding labels for a moment, and reprints or warns if their fate is in. */
void labels_watch(delivery *d);

/* The same, until none is outstanding. */
void labels_settle(delivery *d);

/* After a fault or a lost link, warns of the labels that were only assumed to print. */
void labels_review(delivery *d);

/* Ends the matter without asking the printer. Warns if there is reason to doubt. */
void labels_abandon(delivery *d, bool arrived);

#endif
