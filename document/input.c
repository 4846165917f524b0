#include "document/input.h"

#include "delivery/clock.h"

#include <errno.h>
#include <poll.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { WAIT_STEP_MS = 50 };

static bool wait_for_bytes(input *in)
{
    struct pollfd readable = {.fd = in->descriptor, .events = POLLIN};
    int ready = poll(&readable, 1, 0);
    while (ready == 0 || (ready < 0 && errno == EINTR)) {
        int64_t began = clock_ms();
        ready = poll(&readable, 1, WAIT_STEP_MS);
        int poll_error = errno;
        if (!in->while_waiting.waited(in->while_waiting.context,
                                      (double)(clock_ms() - began) / 1000))
            return false;
        errno = poll_error;
    }
    return true;
}

static bool read_more(input *in)
{
    memmove(in->buffer, in->buffer + in->start, in->end - in->start);
    in->end -= in->start;
    in->start = 0;

    while (in->is_file || wait_for_bytes(in)) {
        ssize_t count = read(in->descriptor, in->buffer + in->end, sizeof in->buffer - in->end);
        if (count >= 0) {
            in->end += (size_t)count;
            return count > 0;
        }
        if (errno != EINTR && errno != EAGAIN) {
            in->error = errno;
            break;
        }
    }
    return false;
}

const uint8_t *input_peek(input *in, size_t wanted, size_t *available)
{
    while (in->end - in->start < wanted && read_more(in))
        continue;
    *available = in->end - in->start;
    return in->buffer + in->start;
}

size_t input_read(input *in, uint8_t *bytes, size_t most)
{
    size_t count;
    const uint8_t *next = input_peek(in, 1, &count);
    if (count > most)
        count = most;
    memcpy(bytes, next, count);
    in->start += count;
    return count;
}

size_t input_fill(input *in, uint8_t *bytes, size_t wanted)
{
    size_t done = 0;
    for (size_t count; done < wanted && (count = input_read(in, bytes + done, wanted - done));)
        done += count;
    return done;
}

uint8_t *input_take(input *in, size_t count)
{
    size_t available;
    input_peek(in, count, &available);
    if (available < count)
        return NULL;
    in->start += count;
    return in->buffer + in->start - count;
}

bool input_is_readable(const input *in, failure *why)
{
    return !in->error || fail_with(why, "The input cannot be read: %s", strerror(in->error));
}

void input_open(input *in, int descriptor, patience while_waiting)
{
    struct stat status;
    in->descriptor = descriptor;
    in->while_waiting = while_waiting;
    in->is_file = fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode);
    in->error = 0;
    in->start = in->end = 0;
}

bool input_rewind(input *in)
{
    in->start = in->end = 0;
    return lseek(in->descriptor, 0, SEEK_SET) == 0;
}
