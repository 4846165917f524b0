/*
 * What each family of printers says. The bytes are written out here, apart from the driver's
 * decoder, so that the two cannot be wrong together.
 */
#ifndef JPLSIM_ANSWERS_H
#define JPLSIM_ANSWERS_H

#include "tools/jplsim/printer.h"

/* To 10 04 `kind`. */
void answer_status(virtual_printer *printer, uint32_t kind, bool in_page);

/* To a result query or a drain query, when its turn has come. */
void answer_in_turn(virtual_printer *printer, const jpl_command *query);

/* Unasked: when a print command has ended, and each second without paper. */
void announce_result(virtual_printer *printer);
void announce_no_paper(virtual_printer *printer);

/* Sends what has become due, flow control included. Returns when more will be, or NEVER. */
int64_t answers_release(virtual_printer *printer);

#endif
