/* A buffered descriptor that can look ahead, and that says when it has been kept waiting. */
#ifndef DOCUMENT_INPUT_H
#define DOCUMENT_INPUT_H

#include "imaging/failure.h"

#include <stddef.h>
#include <stdint.h>

enum { INPUT_BUFFER_SIZE = 131072 };

/* `waited` is called after each short wait for bytes, with its length. False ends the input. */
typedef struct {
    bool (*waited)(void *context, double seconds);
    void *context;
} patience;

typedef struct {
    int descriptor;
    patience while_waiting;
    bool is_file; /* and so never slow */
    int error;    /* the errno of a failed read */
    size_t start, end;
    uint8_t buffer[INPUT_BUFFER_SIZE];
} input;

void input_open(input *in, int descriptor, patience while_waiting);

/* False, with a message, if a read has failed. */
bool input_is_readable(const input *in, failure *why);

/* Shows the next bytes without taking them. There are fewer than wanted only at the end. */
const uint8_t *input_peek(input *in, size_t wanted, size_t *available);

/* Takes at least one byte and at most `most`, or none at the end. */
size_t input_read(input *in, uint8_t *bytes, size_t most);

/* Takes as many as are wanted, or fewer at the end. */
size_t input_fill(input *in, uint8_t *bytes, size_t wanted);

/* Takes so many bytes, up to the buffer's size, where they lie. NULL if the input ends first. */
uint8_t *input_take(input *in, size_t count);

/* Back to the start. False if the descriptor is not a file. */
bool input_rewind(input *in);

#endif
