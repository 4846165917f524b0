#include "delivery/jq_pairs.h"

#include <string.h>

static bool may_be_flow(const jq_pairs *pairs, size_t at)
{
    return pairs->flow_control && at < pairs->length &&
           (pairs->held[at] == JPL_XON || pairs->held[at] == JPL_XOFF);
}

static uint8_t shift(jq_pairs *pairs, size_t count)
{
    uint8_t first = pairs->held[0];
    pairs->length -= count;
    memmove(pairs->held, pairs->held + count, pairs->length);
    return first;
}

static void obey_first(jq_pairs *pairs)
{
    pairs->stopped = shift(pairs, 1) == JPL_XOFF;
}

static bool answer_with_first(jq_pairs *pairs, uint8_t *status)
{
    if (pairs->length < JPL_JQ_ANSWER_LENGTH)
        return false;
    *status = shift(pairs, JPL_JQ_ANSWER_LENGTH);
    return true;
}

/* A doubtful byte is flow control if another like it follows, or a whole answer does. */
bool jq_pairs_take(jq_pairs *pairs, uint8_t byte, uint8_t *status)
{
    pairs->held[pairs->length++] = byte;
    bool full = pairs->length == sizeof pairs->held;
    if (may_be_flow(pairs, 0) && (may_be_flow(pairs, 1) || (full && !may_be_flow(pairs, 2))))
        obey_first(pairs);
    return (full || !may_be_flow(pairs, 0)) && answer_with_first(pairs, status);
}

bool jq_pairs_pause(jq_pairs *pairs, uint8_t *status)
{
    if (pairs->length == 1 && may_be_flow(pairs, 0))
        obey_first(pairs);
    return answer_with_first(pairs, status);
}

bool jq_pairs_stopped(const jq_pairs *pairs)
{
    return pairs->stopped || (may_be_flow(pairs, 0) && pairs->held[0] == JPL_XOFF);
}

void jq_pairs_resync(jq_pairs *pairs)
{
    if (!may_be_flow(pairs, 0))
        pairs->length = 0;
}
