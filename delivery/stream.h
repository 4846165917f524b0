/* Cuts a job into steps, and keeps what it takes to draw the present page again. */
#ifndef DELIVERY_STREAM_H
#define DELIVERY_STREAM_H

#include "delivery/commands.h"
#include "delivery/input.h"
#include "jpl/buffer.h"

/* A page of more bytes than this is not held: from there on, the job is passed through. */
#define STREAM_MAX_PAGE (8UL << 20U)

/* Settings are numbered as they pass, so equal numbers mean that nothing was set in between. */
typedef struct {
    jpl_buffer setup;    /* the settings in force when the page began */
    jpl_buffer commands; /* its drawing and any settings, since then */
    uint64_t settings_before, settings_after;
} page;

typedef enum {
    STEP_NOT_YET,
    STEP_PRINT,
    STEP_ACTION, /* a command that acts at once, such as a feed or cut */
    STEP_QUERY,
    STEP_UNREADABLE, /* bytes that are not JPL, and all bytes after them */
    STEP_CUT_SHORT,  /* the input ended inside a command */
    STEP_END,
    STEP_FAILED /* errno says why */
} step_kind;

/* `bytes` is valid until the next call on the stream. */
typedef struct {
    step_kind kind;
    const uint8_t *bytes;
    size_t length;
    jpl_op op;
    uint32_t copies;
    int64_t copy_ms; /* an estimate of the time to print one, on the long side */
} step;

/* Start with the first two members set. */
typedef struct {
    const jpl_model *model;
    const job_input *input;

    jpl_buffer lead; /* the settings and drawing before the step; the caller empties it */
    page page;
    bool page_open; /* begun, and not printed yet */
    size_t longest; /* of the commands so far */

    jpl_reader *reader;
    jpl_buffer chunk;
    short_command settings[JPL_OP_COUNT];
    uint32_t page_height, speed;
    unsigned copies_read;
    bool started, ended, unreadable;
} stream;

step stream_next(stream *s, int timeout_ms);
void stream_free(stream *s);

bool page_copy(page *to, const page *from);
void page_free(page *p);

#endif
