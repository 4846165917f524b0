/* Apart from transport.c, so that a program with a transport of its own need not link these. */
#include "delivery/transport/transport.h"

/* Behind a network or USB port there may be a serial line inside the printer. */
#define ASSUMED_BYTES_PER_SECOND 11520

transport transport_for(const device_uri *uri)
{
    static const transport_ops *const table[] = {
        [URI_TCP] = &tcp_transport, [URI_USB] = &usb_transport, [URI_SERIAL] = &serial_transport};
    return (transport){.ops = table[uri->kind],
                       .uri = *uri,
                       .two_way = true,
                       .bytes_per_second = ASSUMED_BYTES_PER_SECOND,
                       .fd = -1};
}
