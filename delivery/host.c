#include "delivery/host.h"

#include <poll.h>
#include <stdarg.h>
#include <stdio.h>
#include <time.h>

int64_t host_now(const host *h)
{
    if (h->now_ms)
        return h->now_ms(h->context);
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (int64_t)now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

void host_sleep(const host *h, int ms)
{
    if (h->sleep_ms)
        h->sleep_ms(h->context, ms);
    else if (ms > 0)
        poll(NULL, 0, ms);
}

bool host_attend(const host *h)
{
    return !h->attend || h->attend(h->context);
}

void host_say(const host *h, host_level level, const char *format, ...)
{
    char text[512];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    if (h->message)
        h->message(h->context, level, text);
}
