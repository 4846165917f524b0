/*
 * Sorts what a JQ sends on a serial line into two-byte answers and flow control. XON and XOFF are
 * status bytes too ("cover open and no paper" is 11), so only their company tells them apart.
 */
#ifndef DELIVERY_JQ_PAIRS_H
#define DELIVERY_JQ_PAIRS_H

#include "jpl/status.h"

/* Start with the first member set. */
typedef struct {
    bool flow_control; /* the link may carry it */
    uint8_t held[JPL_JQ_ANSWER_LENGTH + 1];
    size_t length;
    bool stopped;
} jq_pairs;

/* These are true if an answer is complete, and then give its status byte. */
bool jq_pairs_take(jq_pairs *pairs, uint8_t byte, uint8_t *status);

/* For when the line has been quiet for longer than an answer's bytes lie apart. */
bool jq_pairs_pause(jq_pairs *pairs, uint8_t *status);

/* Whether XOFF is in force, or may be. */
bool jq_pairs_stopped(const jq_pairs *pairs);

/* Forgets half an answer, whose other half was lost. */
void jq_pairs_resync(jq_pairs *pairs);

#endif
