#include "delivery/transport/resolve.h"
#include "delivery/transport/transport.h"

#include <errno.h>
#include <fcntl.h>
#include <netdb.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

enum {
    CONNECT_MS = 5000,
    KEEPALIVE_IDLE_S = 10,
    KEEPALIVE_INTERVAL_S = 5,
    KEEPALIVE_TRIES = 4,
    /* With room for a whole page, the system can finish a command that a cancel interrupts. */
    SEND_BUFFER = 512 * 1024
};

static void set_option(int fd, int level, int name, int value)
{
    setsockopt(fd, level, name, &value, sizeof value);
}

/* No TCP_USER_TIMEOUT: it would also cut off a printer that is only waiting for paper. */
static void tune(int fd)
{
    fcntl(fd, F_SETFD, FD_CLOEXEC);
    fcntl(fd, F_SETFL, O_NONBLOCK);
    set_option(fd, IPPROTO_TCP, TCP_NODELAY, 1);
    set_option(fd, SOL_SOCKET, SO_SNDBUF, SEND_BUFFER);
    set_option(fd, SOL_SOCKET, SO_KEEPALIVE, 1);
#if defined TCP_KEEPIDLE
    set_option(fd, IPPROTO_TCP, TCP_KEEPIDLE, KEEPALIVE_IDLE_S);
#elif defined TCP_KEEPALIVE
    set_option(fd, IPPROTO_TCP, TCP_KEEPALIVE, KEEPALIVE_IDLE_S);
#endif
#ifdef TCP_KEEPINTVL
    set_option(fd, IPPROTO_TCP, TCP_KEEPINTVL, KEEPALIVE_INTERVAL_S);
    set_option(fd, IPPROTO_TCP, TCP_KEEPCNT, KEEPALIVE_TRIES);
#endif
}

static int pending_error(int fd)
{
    int error = 0;
    socklen_t size = sizeof error;
    return getsockopt(fd, SOL_SOCKET, SO_ERROR, &error, &size) == 0 ? error : errno;
}

/* Returns 0 or an errno value. */
static int connect_to(int fd, const struct sockaddr *address, socklen_t length, const host *h)
{
    tune(fd);
    if (connect(fd, address, length) == 0)
        return 0;
    if (errno != EINPROGRESS && errno != EINTR)
        return errno;
    int64_t deadline = host_now(h) + CONNECT_MS;
    while (!fd_ready(fd, POLLOUT, HOST_SLICE_MS))
        if (!host_attend(h) || host_now(h) > deadline)
            return ETIMEDOUT;
    return pending_error(fd);
}

static void tcp_close(transport *t)
{
    if (t->fd >= 0)
        close(t->fd);
    t->fd = -1;
}

static transport_result tcp_open(transport *t, const host *h)
{
    resolved found;
    resolve(t->uri.address, t->uri.tcp_port, h, &found);
    if (found.error)
        return transport_fail(t, TRANSPORT_AWAY, "cannot look up %s: %s", t->uri.address,
                              gai_strerror(found.error));
    int error = 0;
    for (size_t i = 0; i < found.count; i++) {
        const struct sockaddr *address = (const struct sockaddr *)&found.addresses[i];
        t->fd = socket(address->sa_family, SOCK_STREAM, 0);
        error = t->fd < 0 ? errno : connect_to(t->fd, address, found.lengths[i], h);
        if (!error)
            return TRANSPORT_OK;
        tcp_close(t);
    }
    return transport_fail(t, TRANSPORT_AWAY, "cannot connect to %s port %u: %s", t->uri.address,
                          t->uri.tcp_port, strerror(error));
}

/* Many printers' stacks hold each small answer back until the last one is acknowledged. */
static void acknowledge_at_once(int fd)
{
#ifdef TCP_QUICKACK
    set_option(fd, IPPROTO_TCP, TCP_QUICKACK, 1);
#else
    (void)fd;
#endif
}

static transport_result tcp_read(transport *t, uint8_t *bytes, size_t size, int timeout_ms,
                                 size_t *moved)
{
    transport_result result = fd_read(t, bytes, size, timeout_ms, moved);
    if (*moved)
        acknowledge_at_once(t->fd);
    /* read() goes on reporting the end, even when a reset has followed it. */
    int error = result == TRANSPORT_ENDED ? pending_error(t->fd) : 0;
    return error ? transport_fail(t, TRANSPORT_AWAY, "%s", strerror(error)) : result;
}

/* This counts what the printer has not acknowledged. */
static size_t tcp_backlog(transport *t)
{
    int count = 0;
#ifdef SO_NWRITE
    socklen_t size = sizeof count;
    getsockopt(t->fd, SOL_SOCKET, SO_NWRITE, &count, &size);
#else
    ioctl(t->fd, TIOCOUTQ, &count);
#endif
    return count > 0 ? (size_t)count : 0;
}

static void tcp_end_output(transport *t)
{
    shutdown(t->fd, SHUT_WR);
}

const transport_ops tcp_transport = {
    .open = tcp_open,
    .close = tcp_close,
    .write = fd_write,
    .read = tcp_read,
    .backlog = tcp_backlog,
    .end_output = tcp_end_output,
};
