/* Where the printer can be reached. Each prints "listening ADDRESS", or fails with a message. */
#ifndef JPLSIM_PORT_H
#define JPLSIM_PORT_H

#include <stdbool.h>

/* HOST:PORT, [IPV6]:PORT or PORT. Returns the listening socket, or -1. */
int port_listen(const char *address, bool allow_remote);

/* Returns the master side of a new pseudo-terminal, or -1. */
int port_open_terminal(void);

#endif
