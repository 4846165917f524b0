#include "spooler/page_options.h"

#include "spooler/detours.h"

#include <ctype.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

static int read_page_number(const char **text, int otherwise)
{
    *text += strspn(*text, " ");
    if (!isdigit((unsigned char)**text))
        return otherwise;
    char *end;
    long number = strtol(*text, &end, 10);
    *text = end + strspn(end, " ");
    return number < INT_MAX ? (int)number : INT_MAX;
}

static bool read_range(const char **text, page_range *range)
{
    int first = read_page_number(text, -1);
    bool is_span = **text == '-';
    *text += is_span;
    *range = (page_range){first < 0 && is_span ? 1 : first,
                          is_span ? read_page_number(text, INT_MAX) : first};
    return range->first >= 1 && range->last >= range->first && (**text == ',' || !**text);
}

static bool read_ranges(const char *given, page_options *pages, failure *why)
{
    for (const char *text = given; text && *text; text += *text == ',') {
        if (pages->range_count == MOST_PAGE_RANGES)
            return fail_with(why, "page-ranges is past the limit of %d ranges", MOST_PAGE_RANGES);
        if (!read_range(&text, &pages->ranges[pages->range_count++]))
            return fail_with(why, "page-ranges cannot be \"%.100s\". Write it as in 1,3-5", given);
    }
    return true;
}

static void read_layout(const job_options *from, page_options *pages)
{
    pages->scaling = (scaling_rule)options_choice(from, OPTION_PRINT_SCALING);
    if (options_choice(from, OPTION_FIT_TO_PAGE) && pages->scaling == SCALING_AUTO)
        pages->scaling = SCALING_FIT;
    pages->percent_of_label = options_value(from, OPTION_SCALING);
    pages->percent_of_size = options_value(from, OPTION_NATURAL_SCALING);
    pages->position = (unsigned)options_choice(from, OPTION_POSITION);
    pages->orientation = (orientation)options_choice(from, OPTION_ORIENTATION);
    if (options_choice(from, OPTION_LANDSCAPE))
        pages->orientation = ORIENTATION_LANDSCAPE;
    pages->never_turn = !options_choice(from, OPTION_AUTO_ROTATE);
    pages->mirror = options_choice(from, OPTION_MIRROR);
}

static double read_margin(const job_options *from, option_id id, unsigned side, page_options *pages)
{
    double points = options_value(from, id);
    pages->margins_given |= points >= 0 ? side : 0;
    return points * MM_PER_POINT;
}

static void read_picture_and_text(const job_options *from, page_options *pages)
{
    pages->ppi = options_value(from, OPTION_PPI);
    pages->gamma = options_value(from, OPTION_GAMMA) / 1000;
    pages->brightness = options_value(from, OPTION_BRIGHTNESS) / 100;
    pages->cpi = options_value(from, OPTION_CPI);
    pages->lpi = options_value(from, OPTION_LPI);
    pages->margins_mm.left = read_margin(from, OPTION_PAGE_LEFT, POSITION_LEFT, pages);
    pages->margins_mm.top = read_margin(from, OPTION_PAGE_TOP, POSITION_TOP, pages);
    pages->margins_mm.right = read_margin(from, OPTION_PAGE_RIGHT, POSITION_RIGHT, pages);
    pages->margins_mm.bottom = read_margin(from, OPTION_PAGE_BOTTOM, POSITION_BOTTOM, pages);
}

bool options_for_document(job_options *from, conversion *asked, failure *why)
{
    page_options *pages = &asked->pages;
    *pages = (page_options){.set = (page_set)options_choice(from, OPTION_PAGE_SET),
                            .reverse = options_choice(from, OPTION_OUTPUT_ORDER),
                            .page_seconds = options_value(from, OPTION_TIME_LIMIT)};
    read_layout(from, pages);
    read_picture_and_text(from, pages);
    asked->collate = options_collate(from);
    detours_choose(from, asked);
    return read_ranges(options_text(from, "page-ranges"), pages, why);
}
