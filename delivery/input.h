/* Where a job's bytes come from. */
#ifndef DELIVERY_INPUT_H
#define DELIVERY_INPUT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef enum { INPUT_DATA, INPUT_NOT_YET, INPUT_END, INPUT_FAILED } input_result;

typedef struct {
    void *context;
    /* Sets errno with INPUT_FAILED. */
    input_result (*read)(void *context, uint8_t *bytes, size_t size, int timeout_ms,
                         size_t *length);
    /* Goes back to the start, for the next copy. Sets errno with false. */
    bool (*rewind)(void *context);
    unsigned copies; /* 0 is one */
} job_input;

/* The descriptor stays the caller's. For several copies it must be a file. */
job_input input_from_fd(int *fd, unsigned copies);

typedef struct {
    const uint8_t *bytes;
    size_t length, at;
} memory_source;

job_input input_from_memory(memory_source *source, unsigned copies);

#endif
