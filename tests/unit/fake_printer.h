/*
 * A printer behind a transport, on a clock of its own, so that a minute's waiting costs nothing. It
 * shares only libjpl's reader with the code under test. fake_link.c is the way to it.
 */
#ifndef TESTS_FAKE_PRINTER_H
#define TESTS_FAKE_PRINTER_H

#include "delivery/transport/transport.h"
#include "jpl/buffer.h"

#define FAKE_MAX_LABELS 256
#define FAKE_MAX_FAULTS 4
#define FAKE_NEVER INT64_MAX

/* A page's number is its first bitmap's first byte. This is the number of any other picture. */
#define FAKE_SPOILT 0

typedef enum {
    FAULT_PAPER, /* its time runs from when the printer notices */
    FAULT_COVER,
    FAULT_LOST_ANSWER,
    FAULT_LOST_RESULT,
    FAULT_DROP,  /* what is on its way is lost; the printer stays inside its command */
    FAULT_POWER, /* the same, and the printer forgets everything */
    FAULT_CANCEL,
    FAULT_KINDS
} fault_kind;

typedef struct {
    fault_kind kind;
    size_t at;           /* once the printer has received this many bytes, */
    size_t after_labels; /* or else once it has printed this many */
    int lasts_ms;
} fault;

typedef enum { LINK_SOCKET, LINK_USB, LINK_SERIAL, LINK_KINDS } link_kind;
typedef enum { TELLS_RESULTS, TELLS_DRAINED, TELLS_STATUS, TELLS_NOTHING, TELLS_KINDS } talk;

typedef enum {
    ANSWERS_ON_ARRIVAL,
    ANSWERS_ANYWHERE, /* on arrival, and to bitmap bytes that look like a query too */
    ANSWERS_IN_TURN,  /* only when all before the query has been printed */
    ANSWERS_KINDS
} answering;

typedef enum { IN_PAGE_AS_EVER, IN_PAGE_IGNORED, IN_PAGE_PUT_OFF } page_answers;

typedef struct {
    const jpl_model *model;
    link_kind link;
    uri_flow flow;      /* under FLOW_NONE, and after XOFF, bytes that find no room are lost */
    bool hides_backlog; /* as a USB host that loses counts does, or a serial adapter */
    size_t buffer, bytes_per_ms;

    talk tells;
    answering answers;
    page_answers in_page;
    unsigned lacks_kind;      /* of Caysn's four queries, or 0 */
    int latency_ms, quiet_ms; /* the second is what a Dapu needs before a result */

    bool keeps_page_without_paper, senses_paper_late, forgets_printed_page;
    bool reads_while_stopped, paper_low;
    int label_ms;
    int take_ms; /* how long a label waits in the peeler, or 0 for none */

    uint32_t page_sums[256]; /* of each page's drawing commands, by fake_sum() */
    fault faults[FAKE_MAX_FAULTS];
    size_t fault_count;
} fake_habits;

typedef struct {
    uint8_t page, density;
} fake_label;

typedef struct {
    int64_t due_at;
    uint8_t byte;
} fake_answer;

typedef struct {
    fake_habits habits;
    int64_t now;

    /* For the judge */
    fake_label labels[FAKE_MAX_LABELS];
    size_t label_count;
    unsigned struck[FAULT_KINDS], discarded;
    size_t overflowed, heard_while_printing, statuses_read;
    int64_t first_print_at, idle_ms; /* the second between labels */
    bool cancelled;
    bool seemed_silent;       /* faults kept all answers to the first queries from the host */
    bool resumed_inside_page; /* a stop or power cut ended while a page was on the line */

    /* The link */
    jpl_buffer wire, answers; /* the second holds fake_answer */
    size_t transfer, received;
    unsigned idle_calls;
    bool connected, output_ended, said_xoff;
    int64_t unplugged_until, away_until, asked_at, byte_at, page_on_line_until;

    /* The firmware */
    jpl_reader *arriving, *parser;
    size_t parsed;
    uint16_t last_two;
    bool page_arriving, page_open, has_page, failed, paper_ended, lose_answer, lose_result;
    jpl_buffer put_off, results_due; /* kinds of queries, and a Dapu's verdicts */
    int refill_ms;
    int64_t refill_at, open_until, taken_at, label_done_at, head_stopped_at, remind_at;
    fake_label drawn;
    uint32_t sum, copies_left;
} fake_printer;

uint32_t fake_sum(uint32_t sum, const uint8_t *bytes, size_t length);

void fake_start(fake_printer *p, const fake_habits *habits);
void fake_free(fake_printer *p);
transport fake_transport(fake_printer *p, delivery_options options);

/* Lets time pass. */
void fake_run(fake_printer *p, int ms);

/* ---- For fake_link.c ---- */

/* In the receive buffer. */
size_t fake_room(const fake_printer *p);

/* Takes what has come off the wire, and loses what it has no room for. */
void fake_receive(fake_printer *p, const uint8_t *bytes, size_t length);

/* Does what is due, and returns when there will be more to do. */
int64_t fake_work(fake_printer *p);

void fake_strike(fake_printer *p, const fault *f);

#endif
