/* What preview and print share: a file, and the settings with which lp would print it. */
#ifndef JPLCTL_LAYOUT_JOB_H
#define JPLCTL_LAYOUT_JOB_H

#include "document/convert.h"
#include "spooler/options.h"
#include "tools/jplctl/jplctl.h"

/* A command that opens a job lists these among its options. */
#define LAYOUT_JOB_OPTIONS                                                                         \
    {"size", "WxH", "the labels, as in 40x30 (mm) or 4x6in"},                                      \
    {                                                                                              \
        "option", "NAME=VALUE", "an option of lp; may be repeated"                                 \
    }

/* Start with `path`, and any of `queue`, `model` and `warn`. It must not move once it is open. */
typedef struct {
    const char *path;
    const char *queue;
    const jpl_model *model;                        /* overrules the queue's */
    void (*warn)(void *context, const char *text); /* beside the line on standard error */
    void *context; /* for that, and for the conversion's callbacks */

    conversion asked; /* all but its callbacks and copies are set */
    settings chosen;
    job_options options;
    host listener;
    FILE *file;
    failure why;
} layout_job;

/* An exit code, after a message unless it is CLI_OK. Close the job in any case. */
int layout_job_open(layout_job *job, const ctl_call *call);
void layout_job_close(layout_job *job);

/* False after a message, or after Ctrl-C. */
bool layout_job_run(layout_job *job);

#endif
