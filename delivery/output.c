#include "delivery/output.h"

#include <errno.h>
#include <poll.h>
#include <unistd.h>

bool write_all(int descriptor, const void *bytes, size_t length)
{
    for (size_t sent = 0; sent < length;) {
        ssize_t count = write(descriptor, (const char *)bytes + sent, length - sent);
        if (count >= 0)
            sent += (size_t)count;
        else if (errno == EAGAIN)
            poll(&(struct pollfd){.fd = descriptor, .events = POLLOUT}, 1, -1);
        else if (errno != EINTR)
            return false;
    }
    return true;
}
