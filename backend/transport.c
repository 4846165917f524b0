#include "backend/transport.h"

#include <errno.h>
#include <poll.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

transport_result transport_fail(transport *t, transport_result result, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(t->error, sizeof t->error, format, arguments);
    va_end(arguments);
    return result;
}

bool fd_ready(int fd, short events, int timeout_ms)
{
    struct pollfd watched = {.fd = fd, .events = events};
    return poll(&watched, 1, timeout_ms) > 0;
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
