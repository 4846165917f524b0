/* The system's clock, for measuring waits. */
#ifndef DELIVERY_CLOCK_H
#define DELIVERY_CLOCK_H

#include <stdint.h>

/* From an arbitrary start. Setting the date does not move it. */
int64_t clock_ms(void);

#endif
