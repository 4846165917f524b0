/* The signals of a program that must not stop in the middle of a command. */
#ifndef SPOOLER_CANCEL_H
#define SPOOLER_CANCEL_H

#include <stdbool.h>

/* From here on SIGTERM, SIGINT and SIGHUP only ask for a cancel, and SIGPIPE is ignored. */
void cancel_on_signals(void);
bool cancel_requested(void);

/* For a host's `attend`, where nothing else needs attending to. It does not use its context. */
bool cancel_attend(void *context);

#endif
