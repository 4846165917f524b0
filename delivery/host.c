#include "delivery/host.h"

#include "delivery/clock.h"

#include <poll.h>
#include <stdarg.h>
#include <stdio.h>

int64_t host_now(const host *h)
{
    return h->now_ms ? h->now_ms(h->context) : clock_ms();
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
