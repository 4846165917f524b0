/*
 * When cupsd restarts, or a queue's PPD or URI changes, a job that is printing starts again from
 * its first page. So set-up waits for a moment at which none is.
 */
#ifndef JPLCTL_IDLE_H
#define JPLCTL_IDLE_H

#include <stdbool.h>

typedef struct {
    const char *queue;
    bool every_queue;
    bool new_address; /* so the queue's job could wait for ever, if it cannot connect */
    unsigned seconds;
} idle_request;

/* False after a message. */
bool await_idle(const idle_request *request);

#endif
