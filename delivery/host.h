/* What delivery needs from the program that runs it: the CUPS backend, jplctl or a test. */
#ifndef DELIVERY_HOST_H
#define DELIVERY_HOST_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Waits are cut into slices of this length, with a call of attend() after each. */
#define HOST_SLICE_MS 50

typedef enum { HOST_DEBUG, HOST_INFO, HOST_WARNING } host_level;

/* Any function may be NULL: the clock is then the system's, and the others do nothing. */
typedef struct {
    void *context;
    int64_t (*now_ms)(void *context);
    void (*sleep_ms)(void *context, int ms);

    /* The time for the program's own business. Returns false to cancel, from then on. */
    bool (*attend)(void *context);

    void (*message)(void *context, host_level level, const char *text);

    /* The conditions of jpl/status.h, whenever they change. */
    void (*conditions)(void *context, unsigned conditions);

    /* The number of labels sent so far, each counted once: the last is the one now printing. */
    void (*progress)(void *context, uint64_t labels);

    /* What the printer says in answer to the job's own queries. */
    void (*relay)(void *context, const uint8_t *bytes, size_t length);
} host;

int64_t host_now(const host *h);
void host_sleep(const host *h, int ms);
bool host_attend(const host *h);
__attribute__((format(printf, 3, 4))) void host_say(const host *h, host_level level,
                                                    const char *format, ...);

#endif
