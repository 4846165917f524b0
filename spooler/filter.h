/* Converting as a filter under cupsd: JPL on standard output, and messages on standard error. */
#ifndef SPOOLER_FILTER_H
#define SPOOLER_FILTER_H

#include "document/convert.h"
#include "spooler/options.h"

/* Whether the file that was printed is itself a raster. */
bool filter_job_is_raster(void);

/* What a raster that reaches us was made from, by the type of the file that was printed. */
page_origin filter_raster_origin(void);

/* Fills in the listener and the output. True if some label was sent, and nothing went wrong. */
bool filter_convert(conversion asked);

#endif
