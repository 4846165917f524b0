#include "spooler/options.h"

#include "imaging/page.h"
#include "spooler/log.h"

#include <cups/cups.h>
#include <cups/ppd.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* CUPS 2 marks its PPD interface deprecated, yet a driver has no other. */
#pragma GCC diagnostic ignored "-Wdeprecated-declarations"

typedef struct {
    const char *name;
    int value;
} choice;

typedef struct {
    const char *name;
    const choice *choices; /* ended by a NULL name; the first is the default */
    double min, max;       /* numbers are taken too, unless these are equal */
    bool whole;

    /* IPP's attribute for the same thing, and what turns its value into one of the above. */
    const char *ipp_name;
    bool (*from_ipp)(const char *text, double *value);
} option;

typedef struct {
    ppd_file_t *ppd;
    int count;
    cups_option_t *job;
} sources;

/* clang-format off */
static const choice booleans[] = {
    {"False", 0}, {"True", 1}, {"No", 0}, {"Yes", 1}, {"Off", 0}, {"On", 1}, {0}};
static const choice media_types[] = {
    {"Gap", MEDIA_GAP}, {"Mark", MEDIA_MARK}, {"Continuous", MEDIA_CONTINUOUS},
    {"labels", MEDIA_GAP}, {"labels-continuous", MEDIA_CONTINUOUS}, {0}};
static const choice cuts[] = {
    {"None", CUT_NEVER}, {"Label", 1}, {"Job", CUT_AFTER_JOB},
    {"Every2", 2}, {"Every5", 5}, {"Every10", 10}, {0}};
static const choice finishings[] = {
    {"none", CUT_NEVER},                     {"3", CUT_NEVER},
    {"trim", 1},                             {"11", 1},
    {"trim-after-pages", 1},                 {"60", 1},
    {"trim-after-documents", CUT_AFTER_JOB}, {"61", CUT_AFTER_JOB},
    {"trim-after-copies", CUT_AFTER_JOB},    {"62", CUT_AFTER_JOB},
    {"trim-after-job", CUT_AFTER_JOB},       {"63", CUT_AFTER_JOB}, {0}};
static const choice cut_types[] = {{"Full", false}, {"Partial", true}, {0}};
static const choice alignments[] = {
    {"Left", ALIGN_LEFT}, {"Center", ALIGN_CENTER}, {"Centre", ALIGN_CENTER},
    {"Right", ALIGN_RIGHT}, {0}};
static const choice halftones[] = {
    {"Auto", HALFTONE_AUTO}, {"Threshold", HALFTONE_THRESHOLD}, {"Ordered", HALFTONE_ORDERED},
    {"Diffusion", HALFTONE_DIFFUSION}, {0}};
static const choice barcodes[] = {{"Align", true}, {"Off", false}, {0}};
static const choice crops[] = {{"None", false}, {"Label", true}, {0}};
static const choice encodings[] = {
    {"Cropped", ENCODING_CROPPED}, {"Whole", ENCODING_WHOLE}, {"Compact", ENCODING_COMPACT}, {0}};
static const choice qualities[] = {{"Normal", 0}, {"Draft", 1}, {"High", 0} /* IPP's */, {0}};
static const choice printer_default[] = {{"Default", PRINTER_DEFAULT}, {0}};
static const choice no_offset[] = {{"0", 0}, {0}};
/* clang-format on */

enum { MAX_DENSITY = 15, MAX_OFFSET_MM = 10, MAX_TEAR_MM = 20 };

static bool find_choice(const choice *choices, const char *text, size_t length, double *value)
{
    for (const choice *c = choices; c->name; c++)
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

static bool parse(const option *wanted, const char *text, double *value)
{
    if (find_choice(wanted->choices, text, strlen(text), value))
        return true;
    return wanted->min < wanted->max && parse_number(text, value) && *value >= wanted->min &&
           *value <= wanted->max && (!wanted->whole || *value == floor(*value));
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

static const char *job_text(const sources *from, const char *name)
{
    return name ? cupsGetOption(name, from->count, from->job) : NULL;
}

static const char *ppd_text(const sources *from, const char *keyword)
{
    ppd_attr_t *attribute = ppdFindAttr(from->ppd, keyword, NULL);
    return attribute ? attribute->value : NULL;
}

static void warn_of_value(const char *name, const char *text, const char *fallback)
{
    log_line("WARNING", "%s cannot be \"%.100s\", so the default applies: %.100s", name, text,
             fallback);
}

static bool take_from_ipp(const option *wanted, const char *text, double *value)
{
    double converted = *value;
    if (!wanted->from_ipp(text, &converted))
        return false;
    if (wanted->min < wanted->max && converted != PRINTER_DEFAULT &&
        (converted < wanted->min || converted > wanted->max))
        return false;
    *value = converted;
    return true;
}

/* The job's option, or else IPP's spelling of it, or else the PPD's default, or else `fallback`. */
static double value_or(const sources *from, option wanted, const choice *fallback)
{
    char keyword[PPD_MAX_NAME];
    snprintf(keyword, sizeof keyword, "Default%s", wanted.name);
    const char *standard = ppd_text(from, keyword);
    double value;
    if (!standard || !parse(&wanted, standard, &value)) {
        if (standard)
            warn_of_value(keyword, standard, fallback->name);
        standard = fallback->name;
        value = fallback->value;
    }

    double asked;
    const char *text = job_text(from, wanted.name);
    if (text && parse(&wanted, text, &asked))
        return asked;
    if (text)
        warn_of_value(wanted.name, text, standard);
    else if ((text = job_text(from, wanted.ipp_name)) && !take_from_ipp(&wanted, text, &value))
        warn_of_value(wanted.ipp_name, text, standard);
    return value;
}

static double value_of(const sources *from, option wanted)
{
    return value_or(from, wanted, wanted.choices);
}

static int choice_of(const sources *from, const char *name, const choice *choices)
{
    return (int)value_of(from, (option){.name = name, .choices = choices});
}

static bool is_installed(const sources *from, const char *name, bool as_standard)
{
    return value_or(from, (option){.name = name, .choices = booleans}, &booleans[as_standard]) != 0;
}

static const jpl_model *read_model(const sources *from)
{
    const char *name = ppd_text(from, "jplModel");
    if (!name)
        name = job_text(from, "jplModel");
    const jpl_model *model = jpl_model_find(name);
    if (name && !model)
        warn_of_value("jplModel", name, jpl_model_default()->name);
    return model ? model : jpl_model_default();
}

static void read_media(const sources *from, settings *chosen)
{
    chosen->media = (media_type)choice_of(from, "MediaType", media_types);
    chosen->media_from_job = job_text(from, "MediaType");
    if (!from->ppd)
        return;

    ppdMarkDefaults(from->ppd);
    cupsMarkOptions(from->ppd, from->count, from->job);
    /* Marking also finds a type that was named in "media". */
    const ppd_choice_t *marked = ppdFindMarkedChoice(from->ppd, "MediaType");
    if (marked && !chosen->media_from_job)
        options_media_type(marked->choice, &chosen->media);
    const ppd_size_t *size = ppdPageSize(from->ppd, NULL);
    const char *asked = job_text(from, "PageSize");
    if (size && asked && strncasecmp(asked, "Custom.", 7) != 0 && !ppdPageSize(from->ppd, asked))
        log_line("WARNING",
                 "PageSize cannot be \"%.100s\", so the default applies: %s. Write a size as in "
                 "media=40x30mm or media=Custom.40x30mm",
                 asked, size->name);
    if (size && page_size_is_allowed(size->width * MM_PER_POINT, size->length * MM_PER_POINT)) {
        chosen->stock_width_mm = size->width * MM_PER_POINT;
        chosen->stock_height_mm = size->length * MM_PER_POINT;
    }
}

static void read_picture(const sources *from, settings *chosen)
{
    chosen->crop = choice_of(from, "jplCrop", crops);
    chosen->halftone = (halftone_method)choice_of(from, "jplHalftone", halftones);
    chosen->align_symbols = choice_of(from, "jplBarcodes", barcodes);
    chosen->encoding = (encoding)choice_of(from, "jplEncoding", encodings);
    chosen->alignment = (alignment)choice_of(from, "jplAlign", alignments);
    chosen->rotate180 = choice_of(from, "jplRotate180", booleans);

    option offset = {"jplOffsetX", no_offset, .min = -MAX_OFFSET_MM, .max = MAX_OFFSET_MM};
    chosen->offset_x_mm = value_of(from, offset);
    offset.name = "jplOffsetY";
    chosen->offset_y_mm = value_of(from, offset);
}

/* No command may go out that the model lacks. */
static double value_needing(const sources *from, option wanted, const jpl_model *model, jpl_op op)
{
    double value = value_of(from, wanted);
    if (value == PRINTER_DEFAULT || jpl_model_has(model, op))
        return value;
    log_line("WARNING", "%s is ignored: %s has no command for it", wanted.name, model->name);
    return PRINTER_DEFAULT;
}

static void read_mechanics(const sources *from, settings *chosen)
{
    jpl_model *model = &chosen->model;
    option density = {"jplDensity",     printer_default, 0, MAX_DENSITY, true,
                      "print-darkness", density_from_ipp};
    option speed = {"jplSpeed",    printer_default, 1, model->max_speed, true,
                    "print-speed", speed_from_ipp};
    option tear = {"jplTearOffset", printer_default, .max = MAX_TEAR_MM};
    chosen->density = (int)value_needing(from, density, model, JPL_DENSITY);
    chosen->speed = (int)value_needing(from, speed, model, JPL_SPEED);
    chosen->tear_mm = value_needing(from, tear, model, JPL_FEED_TO);

    chosen->page_end = is_installed(from, "jplPageEnd", jpl_model_has(model, JPL_PAGE_END));
    if (chosen->page_end)
        model->extra_commands |= JPL_OP_BIT(JPL_PAGE_END);
}

static void read_cutting(const sources *from, settings *chosen)
{
    const jpl_model *model = &chosen->model;
    option cut = {"jplCut", cuts, .ipp_name = "finishings", .from_ipp = cut_from_ipp};
    chosen->cut_every = (int)value_of(from, cut);
    chosen->partial_cut = choice_of(from, "jplCutType", cut_types);

    bool can_be_fitted = jpl_model_has(model, JPL_CUT_FULL);
    bool fitted = is_installed(from, "jplCutter", model->cutter) && can_be_fitted;
    if (chosen->cut_every != CUT_NEVER && !fitted) {
        log_line("WARNING", "jplCut is ignored: %s has no cutter%s", model->name,
                 can_be_fitted ? ". If one is fitted, set jplCutter=True" : "");
        chosen->cut_every = CUT_NEVER;
    }
}

void options_read(const char *ppd_path, const char *job_options, settings *chosen)
{
    sources from = {.ppd = ppd_path ? ppdOpenFile(ppd_path) : NULL};
    if (ppd_path && !from.ppd)
        log_line("WARNING", "The PPD %s cannot be read, so the defaults apply", ppd_path);
    from.count = cupsParseOptions(job_options, 0, &from.job);

    *chosen = (settings){.model = *read_model(&from)};
    read_media(&from, chosen);
    read_picture(&from, chosen);
    read_mechanics(&from, chosen);
    read_cutting(&from, chosen);
    /* The renderer has acted on this one already, but says nothing of a bad value. */
    choice_of(&from, "cupsPrintQuality", qualities);

    cupsFreeOptions(from.count, from.job);
    ppdClose(from.ppd);
}

bool options_collate(const char *job_options)
{
    sources from = {0};
    from.count = cupsParseOptions(job_options, 0, &from.job);
    const char *handling = job_text(&from, "multiple-document-handling");
    bool collate = choice_of(&from, "Collate", booleans) ||
                   (handling && strcasecmp(handling, "separate-documents-uncollated-copies") != 0);
    cupsFreeOptions(from.count, from.job);
    return collate;
}

bool options_media_type(const char *name, media_type *media)
{
    double value;
    if (!find_choice(media_types, name, strlen(name), &value))
        return false;
    *media = (media_type)value;
    return true;
}
