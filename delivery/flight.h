/*
 * The labels whose print command has left and whose fate is open, and how that fate is judged from
 * what the printer says. Nothing here talks to the printer.
 */
#ifndef DELIVERY_FLIGHT_H
#define DELIVERY_FLIGHT_H

#include "delivery/doubts.h"
#include "delivery/printer.h"

/* One print command. */
typedef struct {
    short_command command;
    label_span labels;
    int64_t print_ms;
} print_run;

/* A reason to think that they did not all print. A later one outweighs an earlier. */
typedef enum { WORRY_NONE, WORRY_UNCONFIRMED, WORRY_LINK_LOST, WORRY_STOPPED } flight_worry;

typedef struct {
    label_span labels; /* `first` is 0 if there are none */
    print_run last;
    flight_worry worry;
    bool parted; /* the link was lost, whatever worry outweighs that */
    bool blind;  /* some left before the printer had answered */
    int64_t launched_at, print_ms;
    int64_t moving_at, still_at; /* when a status last showed the head so, or 0 */
    unsigned conditions;         /* as last seen */
    uint64_t assumed;            /* labels in a row before these that only the clock vouched for */
} flight;

typedef enum {
    FATE_OPEN,
    FATE_PRINTED,
    FATE_ASSUMED, /* its time has passed, and nothing is wrong */
    FATE_REFUSED, /* one label, which the printer says it did not print */
    FATE_DOUBTFUL
} fate;

/* Adds a print command that has just left. */
void flight_launch(flight *f, printer *p, const print_run *run);

/* Takes in the printer's news. */
void flight_observe(flight *f, printer *p, unsigned news);

void flight_worry_about(flight *f, flight_worry worry);

fate flight_fate(const flight *f, const printer *p, bool can_ask);

/* When the status should next be asked, for the labels' sake or to see a fault pass. */
int64_t flight_poll_at(const flight *f, const printer *p);

/* The labels that a doubt covers, which may begin before the flight. */
label_span flight_doubted(const flight *f, const printer *p);
flight_worry flight_reason(const flight *f, const printer *p);

/* Whether the printer has yet to give a result that it is expected to give. */
bool flight_awaits_result(const flight *f, const printer *p);

/* Closes the case. `last` stays, in case it is sent again. */
void flight_land(flight *f, printer *p, fate found);

#endif
