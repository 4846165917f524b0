/* The name, the values and the default of every option. docs/options.md explains each. */
#ifndef SPOOLER_OPTION_TABLE_H
#define SPOOLER_OPTION_TABLE_H

#include "jpl/jpl.h"

/* Users' queues and scripts store the names of options and choices, so those never change. */
typedef enum {
    OPTION_MEDIA_TYPE,
    OPTION_QUALITY,
    OPTION_DENSITY,
    OPTION_SPEED,
    OPTION_CUT,
    OPTION_CUT_TYPE,
    OPTION_TEAR_OFFSET,
    OPTION_BARCODES,
    OPTION_HALFTONE,
    OPTION_CROP,
    OPTION_ENCODING,
    OPTION_ALIGN,
    OPTION_ROTATE_180,
    OPTION_OFFSET_X,
    OPTION_OFFSET_Y,
    OPTION_CUTTER,
    OPTION_PEELER,
    OPTION_PAGE_END,
    OPTION_PPD_COUNT, /* the PPDs offer those above, and jobs alone carry those below */

    OPTION_COLLATE = OPTION_PPD_COUNT,
    OPTION_PAGE_SET,
    OPTION_OUTPUT_ORDER,
    OPTION_PRINT_SCALING,
    OPTION_FIT_TO_PAGE,
    OPTION_SCALING,
    OPTION_NATURAL_SCALING,
    OPTION_POSITION,
    OPTION_ORIENTATION,
    OPTION_LANDSCAPE,
    OPTION_AUTO_ROTATE,
    OPTION_MIRROR,
    OPTION_PPI,
    OPTION_GAMMA,
    OPTION_BRIGHTNESS,
    OPTION_CPI,
    OPTION_LPI,
    OPTION_PAGE_LEFT,
    OPTION_PAGE_RIGHT,
    OPTION_PAGE_TOP,
    OPTION_PAGE_BOTTOM,
    OPTION_TIME_LIMIT,
    OPTION_COUNT
} option_id;

typedef struct {
    const char *name;
    int value;
} option_choice;

typedef struct {
    const char *name;
    const option_choice *choices; /* ended by a NULL name */
    const option_choice *aliases; /* likewise, or NULL: taken, but not offered */
    const option_choice *standard;
    double min, max; /* numbers are taken too, unless these are equal */
    bool whole;
    bool offered; /* false if the model lacks the command that it needs */

    /* IPP's attribute for the same thing, and what turns its value into one of the above. */
    const char *ipp_name;
    bool (*from_ipp)(const char *text, double *value);
} option_spec;

option_spec option_for(option_id id, const jpl_model *model);

/* A choice, an alias or a number, in any letter case. False leaves the value as it was. */
bool option_parse(const option_spec *wanted, const char *text, double *value);

/* The same for the value of its `ipp_name`. `value` comes in as the default, which may stay. */
bool option_parse_ipp(const option_spec *wanted, const char *text, double *value);

#endif
