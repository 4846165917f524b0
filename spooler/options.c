#include "spooler/options.h"

#include "spooler/stock.h"

#include <stdio.h>
#include <strings.h>

const char *options_text(const job_options *from, const char *name)
{
    return name ? cupsGetOption(name, from->count, from->job) : NULL;
}

static void warn_of_value(const job_options *from, const char *name, const char *text,
                          const char *fallback)
{
    host_say(from->listener, HOST_WARNING,
             "%s cannot be \"%.100s\", so the default applies: %.100s", name, text, fallback);
}

static const jpl_model *read_model(const job_options *from)
{
    const char *name = ppd_text(from->ppd, "jplModel") ? NULL : options_text(from, "jplModel");
    const jpl_model *model = name ? jpl_model_find(name) : ppd_model(from->ppd, from->listener);
    if (name && !model)
        warn_of_value(from, "jplModel", name, jpl_model_default()->name);
    return model ? model : jpl_model_default();
}

job_options options_open(const char *ppd_path, const char *text, const host *listener)
{
    job_options from = {.ppd = ppd_open(ppd_path, listener), .listener = listener};
    from.count = cupsParseOptions(text, 0, &from.job);
    from.model = read_model(&from);
    return from;
}

void options_close(job_options *from)
{
    cupsFreeOptions(from->count, from->job);
    ppdClose(from->ppd);
    *from = (job_options){0};
}

/* Returns its name. */
static const char *read_default(const job_options *from, const option_spec *wanted, double *value)
{
    char keyword[PPD_MAX_NAME];
    snprintf(keyword, sizeof keyword, "Default%s", wanted->name);
    const char *text = ppd_text(from->ppd, keyword);
    if (text && option_parse(wanted, text, value))
        return text;
    if (text)
        warn_of_value(from, keyword, text, wanted->standard->name);
    *value = wanted->standard->value;
    return wanted->standard->name;
}

double options_value(const job_options *from, option_id id)
{
    option_spec wanted = option_for(id, from->model);
    double value;
    const char *standard = read_default(from, &wanted, &value);
    const char *text = options_text(from, wanted.name);
    const char *ipp_text = text ? NULL : options_text(from, wanted.ipp_name);
    if (text && !option_parse(&wanted, text, &value))
        warn_of_value(from, wanted.name, text, standard);
    if (ipp_text && !option_parse_ipp(&wanted, ipp_text, &value))
        warn_of_value(from, wanted.ipp_name, ipp_text, standard);
    return value;
}

int options_choice(const job_options *from, option_id id)
{
    return (int)options_value(from, id);
}

static void read_media(const job_options *from, settings *chosen)
{
    chosen->media = (media_type)options_choice(from, OPTION_MEDIA_TYPE);
    chosen->media_from_job = options_text(from, "MediaType");
    if (from->ppd) {
        ppdMarkDefaults(from->ppd);
        cupsMarkOptions(from->ppd, from->count, from->job);
    }
    /* Marking also finds a type that was named in "media". */
    const ppd_choice_t *marked = from->ppd ? ppdFindMarkedChoice(from->ppd, "MediaType") : NULL;
    if (marked && !chosen->media_from_job)
        options_media_type(marked->choice, &chosen->media);
    stock_size stock = stock_choose(from->ppd, options_text(from, "PageSize"),
                                    options_text(from, "media"), from->listener);
    chosen->stock_width_mm = stock.width_mm;
    chosen->stock_height_mm = stock.height_mm;
}

static void read_picture(const job_options *from, settings *chosen)
{
    chosen->crop = (crop_rule)options_choice(from, OPTION_CROP);
    chosen->draft = options_choice(from, OPTION_QUALITY);
    chosen->halftone = (halftone_method)options_choice(from, OPTION_HALFTONE);
    chosen->align_symbols = options_choice(from, OPTION_BARCODES);
    chosen->encoding = (encoding)options_choice(from, OPTION_ENCODING);
    chosen->alignment = (alignment)options_choice(from, OPTION_ALIGN);
    chosen->rotate180 = options_choice(from, OPTION_ROTATE_180);
    chosen->offset_x_mm = options_value(from, OPTION_OFFSET_X);
    chosen->offset_y_mm = options_value(from, OPTION_OFFSET_Y);
}

/* No command may go out that the model lacks. */
static double command_value(const job_options *from, option_id id)
{
    option_spec wanted = option_for(id, from->model);
    double value = options_value(from, id);
    if (value == PRINTER_DEFAULT || wanted.offered)
        return value;
    host_say(from->listener, HOST_WARNING, "%s is ignored: %s has no command for it", wanted.name,
             from->model->name);
    return PRINTER_DEFAULT;
}

static void read_mechanics(const job_options *from, settings *chosen)
{
    chosen->density = (int)command_value(from, OPTION_DENSITY);
    chosen->speed = (int)command_value(from, OPTION_SPEED);
    chosen->tear_mm = command_value(from, OPTION_TEAR_OFFSET);

    chosen->model.peeler = options_choice(from, OPTION_PEELER);
    chosen->page_end = options_choice(from, OPTION_PAGE_END);
    if (chosen->page_end)
        chosen->model.extra_commands |= JPL_OP_BIT(JPL_PAGE_END);
}

static void read_cutting(const job_options *from, settings *chosen)
{
    chosen->cut_every = options_choice(from, OPTION_CUT);
    chosen->partial_cut = options_choice(from, OPTION_CUT_TYPE);

    bool can_be_fitted = option_for(OPTION_CUTTER, from->model).offered;
    bool fitted = options_choice(from, OPTION_CUTTER) && can_be_fitted;
    if (chosen->cut_every != CUT_NEVER && !fitted) {
        host_say(from->listener, HOST_WARNING, "jplCut is ignored: %s has no cutter%s",
                 from->model->name, can_be_fitted ? ". If one is fitted, set jplCutter=True" : "");
        chosen->cut_every = CUT_NEVER;
    }
}

settings options_settings(const job_options *from)
{
    settings chosen = {.model = *from->model};
    read_media(from, &chosen);
    read_picture(from, &chosen);
    read_mechanics(from, &chosen);
    read_cutting(from, &chosen);
    return chosen;
}

bool options_collate(const job_options *from)
{
    const char *handling = options_text(from, "multiple-document-handling");
    return options_choice(from, OPTION_COLLATE) ||
           (handling && strcasecmp(handling, "separate-documents-uncollated-copies") != 0);
}

bool options_media_type(const char *name, media_type *media)
{
    option_spec types = option_for(OPTION_MEDIA_TYPE, jpl_model_default());
    double value;
    if (!option_parse(&types, name, &value))
        return false;
    *media = (media_type)value;
    return true;
}
