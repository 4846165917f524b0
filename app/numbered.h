/*
 * "delete -d NAME" and "default -d NAME". PAPPL's own fail on a printer that was added since the
 * server started, which gives its printer-id as 0. The system's list has the true one.
 */
#ifndef APP_NUMBERED_H
#define APP_NUMBERED_H

#include <stdbool.h>

/* False if PAPPL is to take the command line after all, and to say what is wrong with it. */
bool numbered_run(int argc, char *argv[]);

#endif
