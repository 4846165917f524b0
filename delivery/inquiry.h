/* Asks a printer how it is, outside any job. */
#ifndef DELIVERY_INQUIRY_H
#define DELIVERY_INQUIRY_H

#include "delivery/connection.h"
#include "jpl/status.h"

typedef struct {
    bool reached;        /* if not, the transport's `error` says why */
    bool answers;        /* if not, `conditions` holds only what a USB port tells */
    bool busy;           /* another job or program has it, so it could not be asked */
    jpl_family family;   /* if it answers */
    unsigned conditions; /* of jpl/status.h */
    device_id id;        /* from a USB printer, or empty */
} printer_status;

/* Opens the connection, asks, and closes it. */
printer_status inquire(connection *c);

#endif
