/* What jplsim has to say about a stream, on standard error, and about the paper, on standard
 * output.
 */
#ifndef JPLSIM_REPORT_H
#define JPLSIM_REPORT_H

#include <stdint.h>

/* The manual does not allow it, or it cannot be drawn. */
__attribute__((format(printf, 2, 3))) void report_error(uint64_t offset, const char *format, ...);

/* Odd, but real programs send it. */
__attribute__((format(printf, 2, 3))) void report_note(uint64_t offset, const char *format, ...);

/* One line, flushed at once, since other programs wait for it. */
__attribute__((format(printf, 1, 2))) void report_event(const char *format, ...);

uint64_t report_error_count(void);

#endif
