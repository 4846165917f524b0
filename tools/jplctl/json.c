#include "tools/jplctl/json.h"

#include "tools/charset.h"

#include <stdio.h>
#include <string.h>

void json_print_string(const char *text)
{
    putchar('"');
    for (size_t left = strlen(text), used; left; text += used, left -= used) {
        uint32_t character;
        used = charset_decode(JPL_UTF8, (const uint8_t *)text, left, &character);
        if (*text == '"' || *text == '\\')
            putchar('\\');
        if (used && character >= ' ' && (character <= '~' || character >= 0xA0))
            fwrite(text, 1, used, stdout);
        else
            putchar('?');
        used += !used;
    }
    putchar('"');
}

void json_print_text(const char *name, const char *value)
{
    printf("\"%s\": ", name);
    if (value && *value)
        json_print_string(value);
    else
        fputs("null", stdout);
}
