/*
 * Delivery as a state machine. Each state is a function that does its work and returns an event.
 * Only the table in machine.c says where an event leads. docs/delivery.md draws it.
 */
#ifndef DELIVERY_MACHINE_H
#define DELIVERY_MACHINE_H

#include "delivery/delivery.h"
#include "delivery/flight.h"

typedef enum {
    EVENT_NONE, /* nothing yet: never the end of a state */
    EVENT_DONE,

    /* What the job holds next */
    EVENT_LABEL,
    EVENT_COMMAND,
    EVENT_FOREIGN,
    EVENT_END,

    /* What is learnt of the printer */
    EVENT_STRANGER,     /* it has not been asked whether it answers */
    EVENT_FIRST_ANSWER, /* which may come at any time */
    EVENT_NO_ANSWER,
    EVENT_NOT_READY,
    EVENT_PAGE_LOST, /* it may no longer have the drawing */
    EVENT_REFUSED,
    EVENT_DOUBT,

    EVENT_LINK_LOST,
    EVENT_UNREACHABLE,
    EVENT_CANCELLED,
    EVENT_FAILED
} event;

/* Gaps in the answers before one label, after which they are put down to the drawing for good. */
enum { MAX_RESTARTS = 4 };

/* Which page the printer has, as far as that has been sent. */
typedef enum { HELD_UNKNOWN, HELD_NEXT, HELD_RESEND } held_page;

typedef struct {
    connection *connection;
    printer printer;
    delivery_report report;

    /* What is to be sent */
    stream stream;
    step step;            /* STEP_NOT_YET once it has been dealt with */
    uint32_t copies_left; /* of the step */
    int input_error;
    print_run resend; /* goes before the step, unless its labels are 0 */

    /* What has been sent */
    flight flight;
    page flight_page; /* of its last print command */
    held_page held;
    bool page_open;    /* begun, and not printed yet */
    uint64_t settings; /* the number of the last setting that the printer has */

    /* Numbers of the printer's asks */
    uint64_t fresh_from;    /* the first that tells whether it is ready now */
    uint64_t command_proof; /* the first that proves the last feed or cut, or 0 once one has */

    /* Counts that bound the retries */
    unsigned connections, resends, restarts, lost_results, silences;
    int64_t silent_since;
} delivery;

/* Runs from the first state to the last. */
void machine_run(delivery *d);

/* ---- The states ---- */

/* sending.c */
event state_reading(delivery *d);
event state_drawing(delivery *d);
event state_printing(delivery *d);
event state_commanding(delivery *d);
event state_passing(delivery *d);

/* waiting.c */
event state_before_drawing(delivery *d);
event state_checking(delivery *d);
event state_before_printing(delivery *d);
event state_before_command(delivery *d);
event state_stopped(delivery *d);
event state_finishing(delivery *d);

/* link.c */
event state_connecting(delivery *d);
event state_greeting(delivery *d);
event state_learning(delivery *d);
event state_unanswered(delivery *d);
event state_closing(delivery *d);

/* outcomes.c */
event state_resending(delivery *d);
event state_doubting(delivery *d);
event state_cancelling(delivery *d);

/* ---- What they share ---- */

int64_t delivery_now(const delivery *d);
label_pace delivery_pace(const delivery *d);

/* Whether a status query sent now would be answered. */
bool delivery_can_ask(const delivery *d);

/* Whether the printer lacks any of the page that is to print next. */
bool delivery_lacks_page(const delivery *d);

/* And the settings: a fault may wipe them, or be cured by switching off and on. */
void delivery_forget_page(delivery *d);

/* EVENT_CANCELLED, EVENT_LINK_LOST, or else `otherwise`. */
event delivery_unless_cut_off(delivery *d, event otherwise);

/* As connection_close(), and it waits longer for a printer that confirms nothing. */
bool delivery_close(delivery *d);

__attribute__((format(printf, 2, 3))) event delivery_fail(delivery *d, const char *format, ...);

/* waiting.c: takes in all news, and returns what needs another state, or EVENT_NONE. */
event delivery_review(delivery *d);

/* waiting.c: listens for at most so long, and asks for the status if the labels in flight need it.
 */
void delivery_watch(delivery *d, int64_t ms);

/* outcomes.c: closes the case of the labels in flight if they are out. Returns their fate. */
fate delivery_judge(delivery *d);

/* outcomes.c: closes it without the printer, at the end. `arrived` is whether all bytes did. */
void delivery_abandon(delivery *d, bool arrived);

#endif
