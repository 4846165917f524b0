/* What the reader of any format is given. */
#ifndef DOCUMENT_READING_H
#define DOCUMENT_READING_H

#include "delivery/host.h"
#include "document/drawing.h"
#include "document/input.h"
#include "document/page_options.h"
#include "imaging/failure.h"
#include "imaging/settings.h"

/* All of it outlives the book. Whatever fails, then or later, says so in `why`. */
typedef struct {
    const settings *chosen;
    const page_options *asked;
    const host *listener;
    patience while_waiting;
    failure *why;
} reading;

#endif
