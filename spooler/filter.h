/* Converting as a filter under cupsd: JPL on standard output, and messages on standard error. */
#ifndef SPOOLER_FILTER_H
#define SPOOLER_FILTER_H

#include "document/convert.h"
#include "spooler/options.h"

/* Fills in the listener and the output. True if some label was sent, and nothing went wrong. */
bool filter_convert(conversion asked);

#endif
