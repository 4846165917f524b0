/* A buffered descriptor that can look ahead, and that says when it has been kept waiting. */
#ifndef DOCUMENT_INPUT_H
#define DOCUMENT_INPUT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { INPUT_BUFFER_SIZE = 131072 };

typedef struct {
    int descriptor;
    bool (*waited)(void *context, double seconds);
    void *context;
    bool is_file; /* and so never slow */
    int error;    /* the errno of a failed read */
    size_t start, end;
    uint8_t buffer[INPUT_BUFFER_SIZE];
} input;

/* `waited` is called after each short wait for bytes, with its length. False ends the input. */
void input_open(input *in, int descriptor, bool (*waited)(void *, double), void *context);

/* Shows the next bytes without taking them. There are fewer than wanted only at the end. */
const uint8_t *input_peek(input *in, size_t wanted, size_t *available);

/* Takes at least one byte and at most `most`, or none at the end. */
size_t input_read(input *in, uint8_t *bytes, size_t most);

/* Back to the start. False if the descriptor is not a file. */
bool input_rewind(input *in);

#endif
