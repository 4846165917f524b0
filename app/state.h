/* The folder that keeps the printers, their settings and their waiting jobs over a restart. */
#ifndef APP_STATE_H
#define APP_STATE_H

#include "imaging/failure.h"

#include <pappl/pappl.h>

enum { STATE_PATH_SIZE = 900 }; /* PAPPL has 1024 bytes for a spooled file's */

typedef struct {
    char path[STATE_PATH_SIZE];
    char spool[STATE_PATH_SIZE + 16], file[STATE_PATH_SIZE + 16];
} state_folder;

/* Makes the folder if need be. `given` may be NULL for the user's usual one. */
bool state_find(state_folder *state, const char *given, failure *why);

/* Also has the system save itself after each change. The folder must outlive it. */
void state_load(pappl_system_t *system, state_folder *state);

bool state_save(pappl_system_t *system, void *state);

#endif
