#include "imaging/failure.h"

#include <stdarg.h>
#include <stdio.h>

bool fail_with(failure *why, const char *format, ...)
{
    if (why->message[0])
        return false;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(why->message, sizeof why->message, format, arguments);
    va_end(arguments);
    return false;
}

bool fail_for_memory(failure *why)
{
    return fail_with(why, "There is not enough memory");
}
