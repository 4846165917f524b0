#include "tools/jplctl/label_size.h"

#include "jpl/table.h"
#include "tools/charset.h"
#include "tools/cli.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { SMALLEST_MM = 10, LONGEST_MM = 100000 };

/* Moves past the word and any spaces after it, if it comes next. */
static bool take(const char **text, const char *word)
{
    if (strncasecmp(*text, word, strlen(word)) != 0)
        return false;
    *text += strlen(word);
    *text += strspn(*text, " ");
    return true;
}

/* 0 if there is none. strtod() alone would read "0x30" as one number. */
static double take_number(const char **text)
{
    char digits[16] = "";
    size_t length = strspn(*text, "0123456789.");
    if (length >= sizeof digits)
        return 0;
    char *end;
    double number = strtod(memcpy(digits, *text, length), &end);
    take(text, digits);
    return *end ? 0 : number;
}

/* In mm, or 0 if there is none. */
static double take_unit(const char **text)
{
    static const struct {
        const char *name;
        double mm;
    } units[] = {{"mm", 1}, {"cm", 10}, {"inch", 25.4}, {"in", 25.4}, {"\"", 25.4}};
    for (size_t i = 0; i < JPL_COUNT(units); i++)
        if (take(text, units[i].name))
            return units[i].mm;
    return 0;
}

/* No label is that small in mm, so 4x6 is in inches. */
static double unspoken_unit(double width, double height)
{
    return width < SMALLEST_MM && height < SMALLEST_MM ? 25.4 : 1;
}

static bool is_length(double mm)
{
    return mm > 0 && mm < LONGEST_MM;
}

bool label_size_parse(const char *text, label_size *size)
{
    char narrow[128];
    snprintf(narrow, sizeof narrow, "%s", text);
    narrow[charset_narrow(narrow, strlen(narrow))] = '\0';
    const char *rest = narrow + strspn(narrow, " ");
    double width = take_number(&rest);
    double width_unit = take_unit(&rest);
    bool times = take(&rest, "x") || take(&rest, "*") || take(&rest, "\u00D7");
    double height = take_number(&rest);
    double unit = take_unit(&rest);
    if (unit == 0)
        unit = width_unit > 0 ? width_unit : unspoken_unit(width, height);
    width *= width_unit > 0 ? width_unit : unit;
    height *= unit;
    if (!times || *rest || strlen(text) >= sizeof narrow || !is_length(width) ||
        !is_length(height)) {
        cli_say("a size is width x height, as in 40x30 (mm) or 4x6in, not \"%s\"", text);
        return false;
    }
    *size = (label_size){width, height};
    return true;
}
