#include "delivery/doubts.h"

#include "delivery/append.h"

#include <inttypes.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>

static uint64_t gap_after(const label_span *span)
{
    return span[1].first - span->last;
}

static void join_closest(label_doubts *doubts)
{
    label_span *closest = doubts->spans;
    label_span *last = &doubts->spans[--doubts->count];
    for (label_span *span = closest; span < last; span++)
        if (gap_after(span) < gap_after(closest))
            closest = span;
    closest[1].first = closest->first;
    memmove(closest, closest + 1, (size_t)(last - closest) * sizeof *closest);
}

uint64_t doubts_add(label_doubts *doubts, label_span span)
{
    label_span *last = doubts->count ? &doubts->spans[doubts->count - 1] : NULL;
    if (last && span.first <= last->last + 1) {
        uint64_t added = span.last > last->last ? span.last - last->last : 0;
        last->last += added;
        return added;
    }
    doubts->spans[doubts->count++] = span;
    if (doubts->count > DOUBTS_MAX_SPANS)
        join_closest(doubts);
    return span.last - span.first + 1;
}

void doubts_name(const label_doubts *doubts, char text[DOUBTS_TEXT_SIZE])
{
    bool one = doubts->count == 1 && doubts->spans->first == doubts->spans->last;
    snprintf(text, DOUBTS_TEXT_SIZE, one ? "Label" : "Labels");
    for (size_t i = 0; i < doubts->count; i++) {
        const label_span *span = &doubts->spans[i];
        const char *before = !i ? " " : i + 1 < doubts->count ? ", " : " and ";
        append_to(text, DOUBTS_TEXT_SIZE, "%s%" PRIu64, before, span->first);
        if (span->last > span->first)
            append_to(text, DOUBTS_TEXT_SIZE, " to %" PRIu64, span->last);
    }
}
