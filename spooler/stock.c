#include "spooler/stock.h"

#include "imaging/page.h"

#include <cups/pwg.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* cupsd takes the PPD's first size within 1.76 mm of the job's media for its PageSize. */
static const double CUPSD_GUESS_MM = 1.8;

/* No label is a foot wide, so "100x150" means millimetres. */
static const double MOST_INCHES = 12;

static bool skip(const char **text, const char *word)
{
    bool is_there = strncasecmp(*text, word, strlen(word)) == 0;
    *text += is_there ? strlen(word) : 0;
    return is_there;
}

/* strtod() would take "0x40" for hexadecimal, and the dot of "4x6.Borderless" for its own. */
static double read_number(const char **text)
{
    const char *at = *text;
    double number = 0;
    for (; *at >= '0' && *at <= '9'; at++)
        number = number * 10 + (*at - '0');
    if (at[0] == '.' && at[1] >= '0' && at[1] <= '9')
        for (double place = 10; *++at >= '0' && *at <= '9'; place *= 10)
            number += (*at - '0') / place;
    *text = at;
    return number;
}

static double read_unit(const char **text, double otherwise)
{
    static const struct {
        const char *name;
        double mm;
    } units[] = {{"mm", 1},     {"cm", 10},           {"in", MM_PER_INCH},
                 {"ft", 304.8}, {"pt", MM_PER_POINT}, {"m", 1000}};
    for (size_t i = 0; i < sizeof units / sizeof *units; i++)
        if (skip(text, units[i].name))
            return units[i].mm;
    return otherwise;
}

static stock_size from_dimensions(const char *text)
{
    bool is_custom = skip(&text, "Custom.");
    double width = read_number(&text);
    double height = skip(&text, "x") ? read_number(&text) : 0;
    double unit = read_unit(&text, is_custom              ? MM_PER_POINT
                                   : width <= MOST_INCHES ? MM_PER_INCH
                                                          : 1);
    bool is_rotated = skip(&text, "Rotated");
    if (*text && *text != '.')
        return (stock_size){0};
    return is_rotated ? (stock_size){height * unit, width * unit}
                      : (stock_size){width * unit, height * unit};
}

stock_size stock_named(const char *name)
{
    const char *last_word = strrchr(name, '_');
    stock_size size = from_dimensions(last_word ? last_word + 1 : name);
    if (size.width_mm > 0 && size.height_mm > 0)
        return size;
    char plain[64];
    snprintf(plain, sizeof plain, "%.*s", (int)strcspn(name, "."), name);
    const pwg_media_t *known = pwgMediaForPPD(plain);
    known = known ? known : pwgMediaForLegacy(plain);
    return known ? (stock_size){known->width / 100.0, known->length / 100.0} : (stock_size){0};
}

static bool is_loadable(ppd_file_t *ppd, stock_size size)
{
    if (!(size.width_mm >= 1 && size.height_mm >= 1) ||
        !page_size_is_allowed(size.width_mm, size.height_mm))
        return false;
    return !ppd || (size.width_mm <= ppd->custom_max[0] * MM_PER_POINT + 1 &&
                    size.height_mm <= ppd->custom_max[1] * MM_PER_POINT + 1);
}

static stock_size from_ppd(const ppd_size_t *size)
{
    return size ? (stock_size){size->width * MM_PER_POINT, size->length * MM_PER_POINT}
                : (stock_size){0};
}

static stock_size from_name(ppd_file_t *ppd, const char *name)
{
    bool is_custom = strncasecmp(name, "Custom", strlen("Custom")) == 0;
    const ppd_size_t *listed = ppd && !is_custom ? ppdPageSize(ppd, name) : NULL;
    return listed ? from_ppd(listed) : stock_named(name);
}

/* `media` is a list, which may name a kind of paper or a tray as well. */
static stock_size from_media(ppd_file_t *ppd, const char *media)
{
    for (size_t length; media && *media; media += length + (media[length] == ',')) {
        char name[128];
        length = strcspn(media, ",");
        snprintf(name, sizeof name, "%.*s", (int)length, media);
        stock_size size = from_name(ppd, name);
        if (size.width_mm > 0)
            return size;
    }
    return (stock_size){0};
}

static bool is_near(stock_size a, stock_size b)
{
    return fabs(a.width_mm - b.width_mm) < CUPSD_GUESS_MM &&
           fabs(a.height_mm - b.height_mm) < CUPSD_GUESS_MM;
}

stock_size stock_choose(ppd_file_t *ppd, const char *page_size, const char *media,
                        const host *listener)
{
    stock_size typed = from_media(ppd, media);
    stock_size named = page_size ? from_name(ppd, page_size) : (stock_size){0};
    if (is_loadable(ppd, typed) && (!is_loadable(ppd, named) || is_near(typed, named)))
        return typed;
    if (is_loadable(ppd, named))
        return named;

    const char *standard = ppd_text(ppd, "DefaultPageSize");
    if (!standard)
        return (stock_size){0};
    if (page_size || typed.width_mm > 0)
        host_say(listener, HOST_WARNING,
                 "%s cannot be \"%.100s\", so the default applies: %s. Write a size as in "
                 "media=40x30mm or media=Custom.40x30mm, up to %.0f mm wide",
                 media ? "media" : "PageSize", media ? media : page_size, standard,
                 ppd->custom_max[0] * MM_PER_POINT);
    stock_size size = from_name(ppd, standard);
    return is_loadable(NULL, size) ? size : (stock_size){0};
}
