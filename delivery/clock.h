/* The system's clock, for measuring waits. */
#ifndef DELIVERY_CLOCK_H
#define DELIVERY_CLOCK_H

#include <stdint.h>

/* From an arbitrary start. Setting the date does not move it. */
int64_t clock_ms(void);

static inline int64_t clock_earlier(int64_t one, int64_t other)
{
    return one < other ? one : other;
}

static inline int64_t clock_later(int64_t one, int64_t other)
{
    return one > other ? one : other;
}

#endif
