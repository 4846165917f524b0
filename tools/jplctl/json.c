#include "tools/jplctl/json.h"

#include <stdio.h>

void json_print_text(const char *name, const char *value)
{
    if (!value || !*value) {
        printf("\"%s\": null", name);
        return;
    }
    printf("\"%s\": \"", name);
    for (; *value; value++) {
        if (*value == '"' || *value == '\\')
            putchar('\\');
        putchar(*value >= ' ' && *value <= '~' ? *value : '?');
    }
    putchar('"');
}
