/* Gets a job to the printer so that each label prints once. docs/connections.md has the promises.
 */
#ifndef DELIVERY_DELIVERY_H
#define DELIVERY_DELIVERY_H

#include "delivery/connection.h"
#include "delivery/doubts.h"
#include "delivery/stream.h"

typedef enum {
    DELIVERY_DONE,
    DELIVERY_CANCELLED,
    DELIVERY_UNREACHED, /* the connection could not be opened */
    DELIVERY_FAILED
} delivery_outcome;

typedef struct {
    delivery_outcome outcome;
    bool may_have_printed; /* so the job must not be started again */
    uint64_t labels;       /* whose print command left, each counted once. Of those: */
    uint64_t printed;      /* how many the printer was seen to get past */
    uint64_t unconfirmed;  /* how many it took without a word, or was still busy with */
    uint64_t doubtful;     /* how many a warning named */
    label_doubts doubts;   /* and which */
    char error[512];       /* for DELIVERY_UNREACHED and DELIVERY_FAILED */
    char summary[512];     /* how far a cancelled job got, and every doubtful label; or "" */
} delivery_report;

/*
 * Opens the connection, sends the job under the options of the transport's URI, and closes it.
 * The connection's patience holds for the first opening: after that a lost printer is waited for.
 * Each doubt is a warning when it arises. The summary is the caller's to show.
 */
delivery_report deliver(connection *c, const job_input *input);

#endif
