#include "delivery/transport/transport.h"

#include <errno.h>
#include <poll.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <sys/select.h>
#include <unistd.h>

bool transport_holds_back(const transport *t)
{
    return !t->ops->serial_line || (t->uri.flow != FLOW_NONE && !t->xoff_missed);
}

transport_result transport_fail(transport *t, transport_result result, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(t->error, sizeof t->error, format, arguments);
    va_end(arguments);
    return result;
}

/* macOS's poll() does not work on devices, and nobody's select() on high descriptors. */
bool fd_ready(int fd, short events, int timeout_ms)
{
    if (fd >= FD_SETSIZE)
        return poll(&(struct pollfd){.fd = fd, .events = events}, 1, timeout_ms) > 0;
    fd_set set;
    FD_ZERO(&set);
    FD_SET(fd, &set);
    struct timeval time = {.tv_sec = timeout_ms / 1000, .tv_usec = timeout_ms % 1000 * 1000};
    int count = select(fd + 1, events == POLLIN ? &set : NULL, events == POLLOUT ? &set : NULL,
                       NULL, &time);
    return count > 0 || (count < 0 && errno != EINTR);
}

static transport_result outcome(transport *t, ssize_t count, size_t *moved)
{
    *moved = count > 0 ? (size_t)count : 0;
    if (count >= 0 || errno == EAGAIN || errno == EINTR)
        return TRANSPORT_OK;
    return transport_fail(t, TRANSPORT_AWAY, "%s", strerror(errno));
}

transport_result fd_write(transport *t, const uint8_t *bytes, size_t length, int timeout_ms,
                          size_t *moved)
{
    return outcome(t, fd_ready(t->fd, POLLOUT, timeout_ms) ? write(t->fd, bytes, length) : 0,
                   moved);
}

transport_result fd_read(transport *t, uint8_t *bytes, size_t size, int timeout_ms, size_t *moved)
{
    *moved = 0;
    if (!fd_ready(t->fd, POLLIN, timeout_ms))
        return TRANSPORT_OK;
    ssize_t count = read(t->fd, bytes, size);
    return count ? outcome(t, count, moved) : TRANSPORT_ENDED;
}
