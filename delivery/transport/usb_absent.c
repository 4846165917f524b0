/* What stands in for USB in a build without libusb. */
#include "delivery/transport/discover.h"
#include "delivery/transport/transport.h"

static transport_result refuse(transport *t, const host *h)
{
    (void)h;
    return transport_fail(t, TRANSPORT_UNUSABLE,
                          "this build has no libusb; use CUPS's own usb backend instead");
}

const transport_ops usb_transport = {.open = refuse};

void discover_usb(found_handler *handler, void *context)
{
    (void)handler;
    (void)context;
}
