/*
 * What jplctl asks of cupsd. A call that fails has said why. Files go both ways as temporary
 * files, which the caller closes.
 */
#ifndef JPLCTL_SCHEDULER_H
#define JPLCTL_SCHEDULER_H

#include "delivery/transport/uri.h"

#include <stdio.h>

enum { QUEUE_NAME_SIZE = 128 };

typedef struct {
    char name[QUEUE_NAME_SIZE];
    char uri[URI_MAX_LENGTH + 1]; /* cupsd leaves out any user name and password */
    bool has_job, connecting;     /* a job has started; it has not reached the printer */
    int cancel_after;             /* seconds that a job may take, or 0 for no limit */
} queue_entry;

typedef struct {
    queue_entry *entries; /* to be freed */
    size_t count;
} queue_list;

typedef struct {
    const char *name;
    FILE *ppd;
    const char *uri, *description; /* NULL leaves it alone, */
    int cancel_after;              /* and so does 0 */
    enum { SHARING_AS_IT_IS, SHARING_OFF, SHARING_ON } sharing;
} queue_change;

/* An empty temporary file, or NULL. */
FILE *scratch_file(void);

/* The same file, written out and rewound. If that fails it is closed, and NULL comes back. */
FILE *scratch_finish(FILE *file);

/* Says nothing. */
bool scheduler_answers(void);

bool scheduler_list(queue_list *queues);

/* In any letter case, as cupsd has it. NULL, and no message, if there is none. */
const queue_entry *queue_named(const queue_list *queues, const char *name);

/* A raw queue's PPD is empty. */
FILE *scheduler_queue_ppd(const char *queue);
FILE *scheduler_model_ppd(const jpl_model *model);

/* Adds or changes the queue in one step, and leaves it ready to print. Its job starts again. */
bool scheduler_save(const queue_change *change);
bool scheduler_make_default(const char *queue);

/* Submits a stream, which passes no filter. */
bool scheduler_print(const char *queue, const char *title, const uint8_t *bytes, size_t length);

/* cupsd.conf. Writing it restarts cupsd and every job, and returns once that answers again. */
FILE *scheduler_read_config(void);
bool scheduler_write_config(FILE *config);

#endif
