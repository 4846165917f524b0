/* A process that reads one file, so that no file can crash the server, hang it or bloat it. */
#ifndef APP_WORKER_H
#define APP_WORKER_H

#include "app/order.h"
#include "delivery/host.h"
#include "delivery/input.h"
#include "imaging/failure.h"

#include <sys/types.h>

typedef struct {
    pid_t process;
    int output, messages;
    double seconds;
    int64_t deadline;
    bool is_timed_whole; /* the caller may set this; otherwise each label has the time afresh */
    bool has_ended, is_late;
} worker;

/* The task is one of app/labels.h. The file stays the caller's. */
bool worker_start(worker *self, const char *task, int file, const job_order *order, failure *why);

/* Waits a moment, and tells whether its first output has come. */
input_result worker_peek(worker *self);

/* What it writes, which ends early if it is late. */
job_input worker_output(worker *self);

/* Stops it if its output was not all read, and passes on its warnings. False if it failed. */
bool worker_finish(worker *self, const host *listener, failure *why);

#endif
