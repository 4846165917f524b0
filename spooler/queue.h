/* What the backend and the filters learn from cupsd about their queue, and what they tell it. */
#ifndef SPOOLER_QUEUE_H
#define SPOOLER_QUEUE_H

#include "delivery/host.h"
#include "jpl/jpl.h"

/* A host that only logs. */
extern const host queue_log;

/* The model that the queue's PPD names, or NULL: a raw queue has no PPD. */
const jpl_model *queue_model(void);

/* That model, or else `otherwise`, with the peeler that the queue or the job's options give it. */
jpl_model queue_printer(const jpl_model *otherwise, const char *options);

/* For a host's `message` and `conditions`. Neither uses its context. */
void queue_say(void *context, host_level level, const char *text);
void queue_show_conditions(void *context, unsigned conditions);

/* Makes the queue's message that of the most pressing condition, or empty. */
void queue_show_message(unsigned conditions);

/*
 * A job that had to leave a command unfinished owes the printer 00 bytes, which the next job must
 * send first. The count waits among the queue's state reasons, which cupsd hands to each job.
 */
size_t queue_owed(void);
void queue_note_owed(size_t before, size_t after);

#endif
