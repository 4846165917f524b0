/* The whole of rastertojpl but its command line: a raster in, JPL out, and messages for cupsd. */
#ifndef SPOOLER_CONVERT_H
#define SPOOLER_CONVERT_H

#include "imaging/settings.h"

#include <signal.h>

typedef struct {
    int raster, output; /* descriptors */
    const settings *chosen;
    int copies; /* for pages whose header asks for no more than one */
    bool collate;
    const volatile sig_atomic_t *cancelled;
} conversion;

/* True if some label was sent, and nothing went wrong. */
bool convert(const conversion *asked);

#endif
