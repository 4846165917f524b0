/* PAPPL's system: where it listens, what it announces, and how it stops. */
#ifndef APP_SERVER_H
#define APP_SERVER_H

#include <pappl/pappl.h>

#define SERVER_NAME "jpl-printer-app"

/* It always listens here, whatever else it listens on. */
#define SERVER_LOOPBACK "127.0.0.1"

/* For the subcommand "server". NULL after a message. */
pappl_system_t *server_new(int count, cups_option_t *options, void *data);

/* For "drivers", which wants a system only to ask it for them. */
pappl_system_t *server_for_lists(int count, cups_option_t *options, void *data);

#endif
