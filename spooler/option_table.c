#include "spooler/option_table.h"

#include "document/page_options.h"
#include "imaging/settings.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { MAX_DENSITY = 15, MAX_OFFSET_MM = 10, MAX_TEAR_MM = 20 };

/* The first of each list is the default, unless the model decides. */
/* clang-format off */
static const option_choice booleans[] = {{"False", 0}, {"True", 1}, {0}};
static const option_choice other_booleans[] = {{"No", 0}, {"Yes", 1}, {"Off", 0}, {"On", 1}, {0}};
static const option_choice media_types[] = {
    {"Gap", MEDIA_GAP}, {"Mark", MEDIA_MARK}, {"Continuous", MEDIA_CONTINUOUS}, {0}};
static const option_choice ipp_media_types[] = {
    {"labels", MEDIA_GAP}, {"labels-continuous", MEDIA_CONTINUOUS}, {0}};
static const option_choice cuts[] = {
    {"None", CUT_NEVER}, {"Label", 1}, {"Job", CUT_AFTER_JOB},
    {"Every2", 2}, {"Every5", 5}, {"Every10", 10}, {0}};
static const option_choice finishings[] = {
    {"none", CUT_NEVER},                     {"3", CUT_NEVER},
    {"trim", 1},                             {"11", 1},
    {"trim-after-pages", 1},                 {"60", 1},
    {"trim-after-documents", CUT_AFTER_JOB}, {"61", CUT_AFTER_JOB},
    {"trim-after-copies", CUT_AFTER_JOB},    {"62", CUT_AFTER_JOB},
    {"trim-after-job", CUT_AFTER_JOB},       {"63", CUT_AFTER_JOB}, {0}};
static const option_choice cut_types[] = {{"Full", false}, {"Partial", true}, {0}};
static const option_choice alignments[] = {
    {"Left", ALIGN_LEFT}, {"Center", ALIGN_CENTER}, {"Right", ALIGN_RIGHT}, {0}};
static const option_choice british_alignments[] = {{"Centre", ALIGN_CENTER}, {0}};
static const option_choice halftones[] = {
    {"Auto", HALFTONE_AUTO}, {"Threshold", HALFTONE_THRESHOLD}, {"Ordered", HALFTONE_ORDERED},
    {"Diffusion", HALFTONE_DIFFUSION}, {0}};
static const option_choice barcodes[] = {{"Align", true}, {"Off", false}, {0}};
static const option_choice crops[] = {
    {"Auto", CROP_AUTO}, {"None", CROP_NONE}, {"Label", CROP_LABEL}, {0}};
static const option_choice encodings[] = {
    {"Cropped", ENCODING_CROPPED}, {"Whole", ENCODING_WHOLE}, {"Compact", ENCODING_COMPACT}, {0}};
static const option_choice qualities[] = {{"Normal", 0}, {"Draft", 1}, {0}};
static const option_choice ipp_qualities[] = {{"High", 0}, {0}};
static const option_choice quality_numbers[] = {{"3", 1}, {"4", 0}, {"5", 0}, {0}};
static const option_choice printer_default[] = {{"Default", PRINTER_DEFAULT}, {0}};
static const option_choice no_offset[] = {{"0", 0}, {0}};
static const option_choice on_by_default[] = {{"True", 1}, {"False", 0}, {0}};
static const option_choice unset[] = {{"Default", 0}, {0}};
static const option_choice own_margin[] = {{"Default", -1}, {0}};
static const option_choice page_sets[] = {
    {"all", PAGES_ALL}, {"odd", PAGES_ODD}, {"even", PAGES_EVEN}, {0}};
static const option_choice orders[] = {{"normal", false}, {"reverse", true}, {0}};
static const option_choice scalings[] = {
    {"auto", SCALING_AUTO}, {"auto-fit", SCALING_AUTO}, {"fit", SCALING_FIT},
    {"fill", SCALING_FILL}, {"none", SCALING_NONE}, {0}};
static const option_choice positions[] = {
    {"center", 0}, {"left", POSITION_LEFT}, {"right", POSITION_RIGHT},
    {"top", POSITION_TOP}, {"top-left", POSITION_TOP | POSITION_LEFT},
    {"top-right", POSITION_TOP | POSITION_RIGHT},
    {"bottom", POSITION_BOTTOM}, {"bottom-left", POSITION_BOTTOM | POSITION_LEFT},
    {"bottom-right", POSITION_BOTTOM | POSITION_RIGHT}, {0}};
static const option_choice orientations[] = {
    {"none", ORIENTATION_NONE}, {"7", ORIENTATION_NONE}, {"0", ORIENTATION_NONE},
    {"portrait", ORIENTATION_PORTRAIT}, {"landscape", ORIENTATION_LANDSCAPE},
    {"reverse-landscape", ORIENTATION_REVERSE_LANDSCAPE},
    {"reverse-portrait", ORIENTATION_REVERSE_PORTRAIT}, {0}};
/* clang-format on */

static bool find_choice(const option_choice *choices, const char *text, size_t length,
                        double *value)
{
    for (const option_choice *c = choices; c && c->name; c++)
        if (strlen(c->name) == length && strncasecmp(c->name, text, length) == 0) {
            *value = c->value;
            return true;
        }
    return false;
}

/* Also as CUPS writes a custom value: "Custom.1.5", with or without "mm". */
static bool parse_number(const char *text, double *value)
{
    if (strncasecmp(text, "Custom.", 7) == 0)
        text += 7;
    char *end;
    *value = strtod(text, &end);
    return end != text && isfinite(*value) && (!*end || strcasecmp(end, "mm") == 0);
}

/* From -100 for the lightest to 100 for the darkest; 0 is "as the printer is set". */
static bool density_from_ipp(const char *text, double *value)
{
    if (!parse_number(text, value) || fabs(*value) > 100)
        return false;
    *value = *value == 0 ? PRINTER_DEFAULT : round((*value + 100) * MAX_DENSITY / 200);
    return true;
}

/* In hundredths of a millimetre a second. */
static bool speed_from_ipp(const char *text, double *value)
{
    if (!parse_number(text, value) || *value < 0)
        return false;
    *value = *value == 0 ? PRINTER_DEFAULT : round(*value / 100);
    return true;
}

/* A list. cupsd adds "none" to jobs that asked for nothing, so that one leaves the queue's cut. */
static bool cut_from_ipp(const char *text, double *value)
{
    bool understood = false;
    for (size_t length; *text; text += length + (text[length] == ',')) {
        double cut;
        length = strcspn(text, ",");
        if (find_choice(finishings, text, length, &cut)) {
            understood = true;
            *value = cut == CUT_NEVER ? *value : cut;
        }
    }
    return understood;
}

/* lp turns cupsPrintQuality into this one. */
static bool quality_from_ipp(const char *text, double *value)
{
    size_t length = strlen(text);
    return find_choice(quality_numbers, text, length, value) ||
           find_choice(qualities, text, length, value) ||
           find_choice(ipp_qualities, text, length, value);
}

/* For an option that has a second name, and the same values under it. */
static bool boolean_from_ipp(const char *text, double *value)
{
    return find_choice(booleans, text, strlen(text), value) ||
           find_choice(other_booleans, text, strlen(text), value);
}

static bool order_from_ipp(const char *text, double *value)
{
    *value = strncasecmp(text, "reverse-order", strlen("reverse-order")) == 0;
    return true;
}

/* clang-format off */
static const option_spec options[OPTION_COUNT] = {
    [OPTION_MEDIA_TYPE]  = {"MediaType", media_types, .aliases = ipp_media_types},
    [OPTION_QUALITY]     = {"cupsPrintQuality", qualities, .aliases = ipp_qualities,
                            .ipp_name = "print-quality", .from_ipp = quality_from_ipp},
    [OPTION_DENSITY]     = {"jplDensity", printer_default, .max = MAX_DENSITY, .whole = true,
                            .ipp_name = "print-darkness", .from_ipp = density_from_ipp},
    [OPTION_SPEED]       = {"jplSpeed", printer_default, .min = 1, .whole = true,
                            .ipp_name = "print-speed", .from_ipp = speed_from_ipp},
    [OPTION_CUT]         = {"jplCut", cuts, .ipp_name = "finishings", .from_ipp = cut_from_ipp},
    [OPTION_CUT_TYPE]    = {"jplCutType", .choices = cut_types},
    [OPTION_TEAR_OFFSET] = {"jplTearOffset", printer_default, .max = MAX_TEAR_MM},
    [OPTION_BARCODES]    = {"jplBarcodes", .choices = barcodes},
    [OPTION_HALFTONE]    = {"jplHalftone", .choices = halftones},
    [OPTION_CROP]        = {"jplCrop", .choices = crops},
    [OPTION_ENCODING]    = {"jplEncoding", .choices = encodings},
    [OPTION_ALIGN]       = {"jplAlign", alignments, .aliases = british_alignments},
    [OPTION_ROTATE_180]  = {"jplRotate180", booleans, .aliases = other_booleans},
    [OPTION_OFFSET_X]    = {"jplOffsetX", no_offset, .min = -MAX_OFFSET_MM, .max = MAX_OFFSET_MM},
    [OPTION_OFFSET_Y]    = {"jplOffsetY", no_offset, .min = -MAX_OFFSET_MM, .max = MAX_OFFSET_MM},
    [OPTION_CUTTER]      = {"jplCutter", booleans, .aliases = other_booleans},
    [OPTION_PEELER]      = {"jplPeeler", booleans, .aliases = other_booleans},
    [OPTION_PAGE_END]    = {"jplPageEnd", booleans, .aliases = other_booleans},
    [OPTION_COLLATE]     = {"Collate", booleans, .aliases = other_booleans},

    [OPTION_PAGE_SET]        = {"page-set", .choices = page_sets},
    [OPTION_OUTPUT_ORDER]    = {"outputorder", orders,
                                .ipp_name = "page-delivery", .from_ipp = order_from_ipp},
    [OPTION_PRINT_SCALING]   = {"print-scaling", .choices = scalings},
    [OPTION_FIT_TO_PAGE]     = {"fit-to-page", booleans, .aliases = other_booleans,
                                .ipp_name = "fitplot", .from_ipp = boolean_from_ipp},
    [OPTION_SCALING]         = {"scaling", unset, .max = 800},
    [OPTION_NATURAL_SCALING] = {"natural-scaling", unset, .min = 1, .max = 1000},
    [OPTION_POSITION]        = {"position", .choices = positions},
    [OPTION_ORIENTATION]     = {"orientation-requested", orientations, .whole = true,
                                .min = ORIENTATION_PORTRAIT, .max = ORIENTATION_REVERSE_PORTRAIT},
    [OPTION_LANDSCAPE]       = {"landscape", booleans, .aliases = other_booleans},
    [OPTION_AUTO_ROTATE]     = {"pdfAutoRotate", on_by_default, .aliases = other_booleans},
    [OPTION_MIRROR]          = {"mirror", booleans, .aliases = other_booleans},
    [OPTION_PPI]             = {"ppi", unset, .min = 1, .max = 10000},
    [OPTION_GAMMA]           = {"gamma", unset, .min = 1, .max = 10000},
    [OPTION_BRIGHTNESS]      = {"brightness", unset, .min = 1, .max = 1000},
    [OPTION_CPI]             = {"cpi", unset, .min = 1, .max = 100},
    [OPTION_LPI]             = {"lpi", unset, .min = 1, .max = 100},
    [OPTION_PAGE_LEFT]       = {"page-left", own_margin, .max = 1000},
    [OPTION_PAGE_RIGHT]      = {"page-right", own_margin, .max = 1000},
    [OPTION_PAGE_TOP]        = {"page-top", own_margin, .max = 1000},
    [OPTION_PAGE_BOTTOM]     = {"page-bottom", own_margin, .max = 1000},
    [OPTION_TIME_LIMIT]      = {"jplTimeLimit", unset, .min = 0.1, .max = 3600},
};
/* clang-format on */

static bool is_offered(option_id id, const jpl_model *model)
{
    switch (id) {
    case OPTION_DENSITY: return jpl_model_has(model, JPL_DENSITY);
    case OPTION_SPEED: return jpl_model_has(model, JPL_SPEED);
    case OPTION_TEAR_OFFSET: return jpl_model_has(model, JPL_FEED_TO);
    case OPTION_CUT:
    case OPTION_CUT_TYPE:
    case OPTION_CUTTER: return jpl_model_has(model, JPL_CUT_FULL);
    case OPTION_PEELER: return model->dialect->family == JPL_FAMILY_CAYSN;
    default: return true;
    }
}

static size_t default_choice(option_id id, const jpl_model *model)
{
    switch (id) {
    case OPTION_CUTTER: return model->cutter;
    case OPTION_PEELER: return model->peeler;
    case OPTION_PAGE_END: return jpl_model_has(model, JPL_PAGE_END);
    default: return 0;
    }
}

option_spec option_for(option_id id, const jpl_model *model)
{
    option_spec spec = options[id];
    spec.standard = &spec.choices[default_choice(id, model)];
    spec.offered = is_offered(id, model);
    if (id == OPTION_SPEED)
        spec.max = model->max_speed;
    return spec;
}

static bool is_in_range(const option_spec *wanted, double number)
{
    return number >= wanted->min && number <= wanted->max &&
           (!wanted->whole || number == floor(number));
}

bool option_parse(const option_spec *wanted, const char *text, double *value)
{
    if (find_choice(wanted->choices, text, strlen(text), value) ||
        find_choice(wanted->aliases, text, strlen(text), value))
        return true;
    double number;
    if (wanted->min == wanted->max || !parse_number(text, &number) || !is_in_range(wanted, number))
        return false;
    *value = number;
    return true;
}

bool option_parse_ipp(const option_spec *wanted, const char *text, double *value)
{
    double converted = *value;
    if (!wanted->from_ipp(text, &converted) ||
        (wanted->min < wanted->max && converted != PRINTER_DEFAULT &&
         !is_in_range(wanted, converted)))
        return false;
    *value = converted;
    return true;
}
