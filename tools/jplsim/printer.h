/*
 * The machine. Status queries are answered as they arrive, by default; other commands wait their
 * turn behind the label that is printing. It knows nothing of connections, so a command that one
 * leaves half sent swallows the first bytes of the next, as it would in firmware.
 */
#ifndef JPLSIM_PRINTER_H
#define JPLSIM_PRINTER_H

#include "tools/jplsim/controls.h"
#include "tools/jplsim/page.h"
#include "tools/jplsim/tray.h"

#include <stdio.h>

#define NEVER INT64_MAX

typedef struct {
    const jpl_model *model;
    conditions state;
    page_state page;
    label_tray tray;
    FILE *record;       /* takes every byte received, if set */
    jpl_buffer answers; /* for the caller to send and remove */
    bool broken;        /* output could not be written, so jplsim must end */

    jpl_reader *arriving, *queue;
    jpl_buffer delayed;           /* answers that are not due yet */
    jpl_buffer results_due;       /* a Dapu's, each 1 for "not printed" */
    uint16_t last_two;            /* bytes received */
    bool page_arrived, page_open; /* begun and not printed, as received and as executed */
    bool said_xoff;
    unsigned speed_limit;
    unsigned copies_left, label_length;
    bool discarded;  /* the last print command lost a label for want of paper */
    bool end_sensed; /* of the paper */
    int64_t now, label_done_at, recover_at, reminder_at; /* in ms */
    int64_t received_at, head_stopped_at;
} virtual_printer;

/* Sets up all but the state, the readings, the tray and the record. False without memory. */
bool printer_start(virtual_printer *printer, const jpl_model *model);
void printer_free(virtual_printer *printer);

void printer_receive(virtual_printer *printer, const uint8_t *bytes, size_t length);

/* No more will come: reports a command that is cut short. */
void printer_end(virtual_printer *printer);

/* Does what is due by `now`, and returns when to call again, or NEVER. */
int64_t printer_run(virtual_printer *printer, int64_t now);

/* Of the receive buffer. A command that is being read takes none while nothing holds it up. */
size_t printer_buffer_used(const virtual_printer *printer);

/* Whether it will read more, which it always does if it may overflow. */
bool printer_has_room(const virtual_printer *printer);

static inline bool printer_moving(const virtual_printer *printer)
{
    return printer->label_done_at != NEVER;
}

static inline bool printer_out_of_paper(const virtual_printer *printer)
{
    return !printer->state.paper && (printer->end_sensed || !printer->state.late_sensor);
}

#endif
