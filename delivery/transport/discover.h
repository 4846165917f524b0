/* Finding printers. One that is found may still be a receipt printer without JPL. */
#ifndef DELIVERY_TRANSPORT_DISCOVER_H
#define DELIVERY_TRANSPORT_DISCOVER_H

#include "delivery/transport/device_id.h"
#include "delivery/transport/uri.h"

#define DISCOVER_MAX_PRINTERS 256 /* of each kind */

/* Every string is printable ASCII. */
typedef struct {
    uri_kind kind;
    char uri[URI_MAX_LENGTH + 1];
    char name[2 * DEVICE_NAME_SIZE]; /* maker and model, or "Unknown" */
    char place[DEVICE_NAME_SIZE];    /* as in "USB port 1-1.4" */
    char device_id[DEVICE_ID_SIZE];  /* or "" */
} found_printer;

typedef void found_handler(void *context, const found_printer *printer);

void discover_usb(found_handler *handler, void *context);

/* Broadcasts on every interface, and listens for a second. */
void discover_network(found_handler *handler, void *context);

#endif
