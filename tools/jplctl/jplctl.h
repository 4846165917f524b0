/* jplctl's subcommands. Each has a file of its own, a line below and a row in main.c. */
#ifndef JPLCTL_H
#define JPLCTL_H

#include "tools/cli.h"

#define CTL_MAX_OPTIONS 16
#define CTL_MAX_SETTINGS 100

typedef struct {
    const char *name;  /* without the dashes; NULL ends a list */
    const char *value; /* its name in the help, or NULL for a switch */
    const char *help;
} ctl_option;

typedef struct ctl_call ctl_call;

/* Every subcommand also takes --model, --help and --version. */
typedef struct {
    const char *name;
    const char *operands; /* for the help, as in "URI [FILE]"; see ctl_call */
    int min_operands, max_operands;
    bool through_cups;   /* given a queue, it prints on that and not on its printer */
    const char *summary; /* one short line */
    const char *details; /* whole lines for its own --help, or NULL */
    ctl_option options[CTL_MAX_OPTIONS];
    int (*run)(const ctl_call *call); /* returns the exit code */
} ctl_command;

/* Where the operands start with "URI", a queue or an address has been turned into its URI. */
struct ctl_call {
    const ctl_command *command;
    const jpl_model *model; /* from --model or the queue, or else NULL */
    const char *queue;      /* NULL unless one was named */
    char *const *operands;  /* NULL after the last */
    int operand_count;
    const char *values[CTL_MAX_OPTIONS];
    const char *settings[CTL_MAX_SETTINGS]; /* each --option, since that may be repeated */
    int setting_count;
};

/* The option's value, "" for a switch, or NULL if it was not given. */
const char *ctl_value(const ctl_call *call, const char *option);

/* The operand at that place, or "-" for standard input if there are fewer. */
const char *ctl_file(const ctl_call *call, int place);

/* --copies, or else the count in `otherwise`, or 1 if that is NULL. False after a message. */
bool ctl_copies(const ctl_call *call, const char *otherwise, unsigned *copies);

extern const ctl_command ctl_models, ctl_setup, ctl_testpage;
extern const ctl_command ctl_list, ctl_status, ctl_report, ctl_send;
extern const ctl_command ctl_feed, ctl_cut, ctl_selftest, ctl_calibrate, ctl_mode;
extern const ctl_command ctl_preview, ctl_print;
extern const ctl_command ctl_dump, ctl_build;

#endif
