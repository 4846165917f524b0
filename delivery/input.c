#include "delivery/input.h"

#include "delivery/transport/transport.h"

#include <errno.h>
#include <poll.h>
#include <string.h>
#include <unistd.h>

static input_result read_fd(void *context, uint8_t *bytes, size_t size, int timeout_ms,
                            size_t *length)
{
    const int *fd = context;
    if (!fd_ready(*fd, POLLIN, timeout_ms))
        return INPUT_NOT_YET;
    ssize_t count = read(*fd, bytes, size);
    if (count < 0)
        return errno == EAGAIN || errno == EINTR ? INPUT_NOT_YET : INPUT_FAILED;
    *length = (size_t)count;
    return count ? INPUT_DATA : INPUT_END;
}

static bool rewind_fd(void *context)
{
    const int *fd = context;
    return lseek(*fd, 0, SEEK_SET) == 0;
}

job_input input_from_fd(int *fd, unsigned copies)
{
    return (job_input){fd, read_fd, rewind_fd, copies};
}

static input_result read_memory(void *context, uint8_t *bytes, size_t size, int timeout_ms,
                                size_t *length)
{
    (void)timeout_ms;
    memory_source *source = context;
    size_t left = source->length - source->at;
    if (!left)
        return INPUT_END;
    *length = left < size ? left : size;
    memcpy(bytes, source->bytes + source->at, *length);
    source->at += *length;
    return INPUT_DATA;
}

static bool rewind_memory(void *context)
{
    memory_source *source = context;
    source->at = 0;
    return true;
}

job_input input_from_memory(memory_source *source, unsigned copies)
{
    return (job_input){source, read_memory, rewind_memory, copies};
}
