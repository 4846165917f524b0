/* How a stage says why it failed, without knowing where the message goes. */
#ifndef IMAGING_FAILURE_H
#define IMAGING_FAILURE_H

#include <stdbool.h>

/* Start with {0}. */
typedef struct {
    char message[256];
} failure;

/* Always false. The first message stays: it names the cause, and later ones only its effects. */
bool fail_with(failure *why, const char *format, ...) __attribute__((format(printf, 2, 3)));
bool fail_for_memory(failure *why);

#endif
