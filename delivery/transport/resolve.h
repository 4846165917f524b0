/* Name look-up that can be cancelled, which getaddrinfo() cannot. */
#ifndef DELIVERY_TRANSPORT_RESOLVE_H
#define DELIVERY_TRANSPORT_RESOLVE_H

#include "delivery/host.h"

#include <sys/socket.h>

#define RESOLVE_MAX_ADDRESSES 8

typedef struct {
    int error; /* for gai_strerror(), or 0 */
    size_t count;
    struct sockaddr_storage addresses[RESOLVE_MAX_ADDRESSES];
    socklen_t lengths[RESOLVE_MAX_ADDRESSES];
} resolved;

void resolve(const char *name, unsigned port, const host *h, resolved *found);

#endif
