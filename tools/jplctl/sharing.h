/* The part of sharing a queue that lies in cupsd.conf. */
#ifndef JPLCTL_SHARING_H
#define JPLCTL_SHARING_H

#include "tools/jplctl/idle.h"

/*
 * Has cupsd tell clients that a stock size is loaded, and says what is left for the user to do.
 * It must come before the queue is saved, which renews what cupsd has cached about the queue.
 * A new size restarts cupsd, so then it waits for every queue. False after a message.
 */
bool sharing_prepare(const char *page_size, idle_request patience);

#endif
