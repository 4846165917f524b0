/* The side channel and the back channel, over which a queue's filters talk to the backend. */
#ifndef BACKEND_CHANNELS_H
#define BACKEND_CHANNELS_H

#include "delivery/connection.h"

typedef struct {
    bool side, back; /* which of them are there */
    bool draining;   /* a filter waits for the answer to its drain */
} channels;

/* Call it before anything is opened: run by hand, the next files would get those descriptors. */
channels channels_find(void);

/* Answers the requests that have come, without waiting for any. */
void channels_serve(channels *self, connection *c);

/* Bytes that no filter reads are dropped. */
void channels_relay(const channels *self, const uint8_t *bytes, size_t length);

#endif
