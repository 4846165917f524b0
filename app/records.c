#include "app/records.h"

#include <stdarg.h>

static void write_text(FILE *to, const char *text)
{
    for (; text && *text; text++)
        putc((unsigned char)*text < ' ' ? ' ' : *text, to);
}

void record(FILE *to, const char *kind, const char *types, ...)
{
    va_list fields;
    va_start(fields, types);
    fputs(kind, to);
    for (; *types; types++) {
        putc('\t', to);
        if (*types == 's')
            write_text(to, va_arg(fields, const char *));
        else if (*types == 'i')
            fprintf(to, "%d", va_arg(fields, int));
        else
            fprintf(to, "%g", va_arg(fields, double));
    }
    putc('\n', to);
    va_end(fields);
}
