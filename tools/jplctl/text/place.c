#include "tools/jplctl/text/place.h"

#include "tools/cli.h"

#include <stdarg.h>

__attribute__((format(printf, 3, 0))) static void say_at(const place *at, const char *level,
                                                         const char *format, va_list arguments)
{
    char cause[1024];
    vsnprintf(cause, sizeof cause, format, arguments);
    cli_say("%s:%u: %s%s", at->file, at->line, level, cause);
}

bool refuse_at(const place *at, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    say_at(at, "", format, arguments);
    va_end(arguments);
    return false;
}

void warn_at(const place *at, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    say_at(at, "warning: ", format, arguments);
    va_end(arguments);
}
