#include "spooler/log.h"

#include <stdarg.h>
#include <stdio.h>

/* Up to this size a write to a pipe is atomic, and all of a job's programs share the one pipe. */
enum { POSIX_PIPE_BUFFER = 512, LONGEST_LEVEL = 16 };

void log_line(const char *level, const char *format, ...)
{
    char message[POSIX_PIPE_BUFFER - LONGEST_LEVEL];
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);

    for (char *c = message; *c; c++)
        if ((unsigned char)*c < ' ' || *c == 0x7F)
            *c = ' ';
    fprintf(stderr, "%s: %s\n", level, message);
}
