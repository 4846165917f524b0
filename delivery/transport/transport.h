/* One table of operations for each way to a printer. They move bytes and know nothing of JPL. */
#ifndef DELIVERY_TRANSPORT_TRANSPORT_H
#define DELIVERY_TRANSPORT_TRANSPORT_H

#include "delivery/host.h"
#include "delivery/transport/device_id.h"
#include "delivery/transport/uri.h"

/* With any result but the first two, the transport's `error` says why. */
typedef enum {
    TRANSPORT_OK,      /* also when the time ran out with nothing moved */
    TRANSPORT_ENDED,   /* from read: the printer will send no more, but may still listen */
    TRANSPORT_AWAY,    /* off or unplugged: close it if open, and try again */
    TRANSPORT_BUSY,    /* from open: another program has it, so try again */
    TRANSPORT_UNUSABLE /* from open: trying again will not help */
} transport_result;

typedef struct transport transport;

typedef struct {
    /* A long wait calls host_attend(), and is given up when that says so. */
    transport_result (*open)(transport *t, const host *h);
    void (*close)(transport *t);

    /* What a write takes may wait in the system. Even after a failure, `moved` counts all that. */
    transport_result (*write)(transport *t, const uint8_t *bytes, size_t length, int timeout_ms,
                              size_t *moved);
    /* A one-way port reads nothing, but still tells here that it has failed. */
    transport_result (*read)(transport *t, uint8_t *bytes, size_t size, int timeout_ms,
                             size_t *moved);

    /* The rest are NULL where a transport has no such thing. */

    /* Bytes written that the system still holds. */
    size_t (*backlog)(transport *t);
    /* Tells the printer that no more will come. The system then delivers even after close. */
    void (*end_output)(transport *t);
    /* Whether the port itself signals "paper empty". */
    bool (*out_of_paper)(transport *t);
    bool (*identify)(transport *t, device_id *id);
    /* Empties the printer's buffers. */
    bool (*reset)(transport *t);

    /* Slow, and opens whether or not a printer is on the other end. */
    bool serial_line;
    /* Answers that nobody read may come out of the next connection. */
    bool keeps_answers;
} transport_ops;

struct transport {
    const transport_ops *ops;
    device_uri uri;
    bool two_way;              /* known once open */
    unsigned bytes_per_second; /* the least that the printer can be expected to take */
    bool xoff_missed;          /* one may have been, while the link was down */
    int fd;
    void *state;
    char error[400];
};

extern const transport_ops tcp_transport, usb_transport, serial_transport;

/* The transport for the URI, not yet open. It owns nothing until then. */
transport transport_for(const device_uri *uri);

/* Whether bytes wait until the printer has room for them. If not, they are lost. */
bool transport_holds_back(const transport *t);

/* ---- For the transports themselves ---- */

__attribute__((format(printf, 3, 4))) transport_result
transport_fail(transport *t, transport_result result, const char *format, ...);

/* Whether the descriptor is ready for POLLIN or for POLLOUT, or has an error, within the time. */
bool fd_ready(int fd, short events, int timeout_ms);

/* Over a non-blocking t->fd. The program must ignore SIGPIPE. */
transport_result fd_write(transport *t, const uint8_t *bytes, size_t length, int timeout_ms,
                          size_t *moved);
transport_result fd_read(transport *t, uint8_t *bytes, size_t size, int timeout_ms, size_t *moved);

#endif
