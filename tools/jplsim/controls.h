/* The printer's condition and its faults. Each control is both an option and a typed command. */
#ifndef JPLSIM_CONTROLS_H
#define JPLSIM_CONTROLS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define ENDLESS UINT64_MAX
#define MAX_PLANNED 64
#define MAX_CONTROL_LINE 128
#define MAX_CONTROLS 48

/* Things that are each to happen after so many more of something. */
typedef struct {
    uint64_t left[MAX_PLANNED];
    size_t count;
} countdowns;

typedef struct {
    uint64_t paper; /* labels left, or ENDLESS */
    bool paper_low, late_sensor, wait_for_paper;
    bool cover_open, overheated, cutter_jammed, battery_low;
    bool peeler, hold, label_waits;
    bool silent, no_results, status_only, stray_answers, in_turn, mute_in_page;
    uint64_t latency_ms, quiet_ms;
    bool real_speed, report_idle;
    uint64_t speed; /* mm/s, or 0 for the model's */
    uint64_t buffer;
    uint64_t baud; /* 0 for no limit */
    bool overflow, xon_xoff;
    uint64_t recover_ms; /* 0 for never */
    countdowns lost_answers, lost_results, drops;
    struct {
        uint64_t labels_left; /* 0 in a free slot */
        char command[MAX_CONTROL_LINE];
    } later[MAX_PLANNED];
} conditions;

void conditions_init(conditions *state);

/* Refills the paper, closes the cover, takes the label and so on. */
void conditions_recover(conditions *state);

/* Runs the commands that were waiting for this label. */
void conditions_count_label(conditions *state);

/* These return NULL, or what is wrong. `value` is NULL for a control given without one. */
const char *control_set(conditions *state, const char *name, const char *value);
const char *control_run(conditions *state, const char *line);

/* For the command line. The name is NULL past the last. */
const char *control_name(size_t index);
bool control_needs_value(size_t index);
void controls_print_help(void);

/* Counts `amount` off each, and says whether any has thereby run out. */
bool countdowns_pass(countdowns *list, uint64_t amount);
uint64_t countdowns_nearest(const countdowns *list);

#endif
