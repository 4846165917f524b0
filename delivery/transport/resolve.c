#include "delivery/transport/resolve.h"

#include "delivery/transport/transport.h"

#include <netdb.h>
#include <poll.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* The thread owns this and shares nothing, so it can be left behind. */
typedef struct {
    char name[URI_MAX_PART + 1];
    unsigned port;
    int reply_fd;
} request;

static void look_up(const char *name, unsigned port, int flags, resolved *found)
{
    char service[sizeof "4294967295"];
    snprintf(service, sizeof service, "%u", port);
    struct addrinfo hints = {.ai_socktype = SOCK_STREAM, .ai_flags = flags | AI_NUMERICSERV};
    struct addrinfo *list = NULL;
    memset(found, 0, sizeof *found);
    found->error = getaddrinfo(name, service, &hints, &list);
    if (found->error)
        return;
    for (const struct addrinfo *a = list; a && found->count < RESOLVE_MAX_ADDRESSES;
         a = a->ai_next) {
        memcpy(&found->addresses[found->count], a->ai_addr, a->ai_addrlen);
        found->lengths[found->count++] = a->ai_addrlen;
    }
    freeaddrinfo(list);
}

static void *serve(void *argument)
{
    request *asked = argument;
    resolved found;
    look_up(asked->name, asked->port, 0, &found);
    send(asked->reply_fd, &found, sizeof found, 0);
    close(asked->reply_fd);
    free(asked);
    return NULL;
}

static bool start(const char *name, unsigned port, int reply_fd, pthread_t *thread)
{
    request *asked = malloc(sizeof *asked);
    if (asked) {
        *asked = (request){.port = port, .reply_fd = reply_fd};
        snprintf(asked->name, sizeof asked->name, "%s", name);
        if (pthread_create(thread, NULL, serve, asked) == 0)
            return true;
    }
    free(asked);
    close(reply_fd);
    return false;
}

static bool receive(int fd, const host *h, resolved *found)
{
    while (!fd_ready(fd, POLLIN, HOST_SLICE_MS))
        if (!host_attend(h))
            return false;
    return recv(fd, found, sizeof *found, MSG_WAITALL) == sizeof *found;
}

void resolve(const char *name, unsigned port, const host *h, resolved *found)
{
    int ends[2];
    look_up(name, port, AI_NUMERICHOST, found);
    if (!found->error || socketpair(AF_UNIX, SOCK_STREAM, 0, ends) != 0)
        return;

    pthread_t thread;
    if (start(name, port, ends[1], &thread)) {
        if (receive(ends[0], h, found)) {
            pthread_join(thread, NULL);
        } else {
            pthread_detach(thread);
            *found = (resolved){.error = EAI_AGAIN};
        }
    }
    close(ends[0]);
}
