/* Connects the printer to a port, and to the commands typed on standard input. */
#ifndef JPLSIM_SERVE_H
#define JPLSIM_SERVE_H

#include "tools/jplsim/printer.h"

/* Call before the port is announced, since a client may then send a signal at once. */
void serve_catch_signals(void);

/* Give a listening socket or a terminal, and -1 for the other. Returns on SIGINT or SIGTERM. */
void serve(virtual_printer *printer, int listener, int terminal);

#endif
