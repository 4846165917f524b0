#include "tools/jplsim/report.h"

#include "tools/cli.h"

#include <inttypes.h>
#include <stdarg.h>

static uint64_t errors;

__attribute__((format(printf, 3, 0))) static void report(uint64_t offset, const char *level,
                                                         const char *format, va_list arguments)
{
    char message[400];
    vsnprintf(message, sizeof message, format, arguments);
    cli_say("offset %" PRIu64 ": %s: %s", offset, level, message);
}

void report_error(uint64_t offset, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    report(offset, "error", format, arguments);
    va_end(arguments);
    errors++;
}

void report_note(uint64_t offset, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    report(offset, "note", format, arguments);
    va_end(arguments);
}

void report_event(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vprintf(format, arguments);
    va_end(arguments);
    putchar('\n');
    fflush(stdout);
}

uint64_t report_error_count(void)
{
    return errors;
}
