/* A printer as people name it: by its URI, its queue, or a bare address. */
#ifndef JPLCTL_TARGET_H
#define JPLCTL_TARGET_H

#include "tools/jplctl/scheduler.h"

typedef struct {
    char uri[URI_MAX_LENGTH + 16]; /* with room to spare, so that what is too long stays so */
    char queue[QUEUE_NAME_SIZE];   /* "" unless a queue was named, */
    const jpl_model *model;        /* and its model, if it has one */
} target;

/* Asks cupsd, unless the text is plainly no queue's name. False after a message. */
bool target_find(const char *typed, target *found);

/* Makes its URI one of ours, as one of CUPS's socket backend can be. False after a message. */
bool target_reach_directly(target *found);

/* Any other is for one of CUPS's own backends, as usb:// is on macOS. */
bool uri_is_ours(const char *uri);

#endif
