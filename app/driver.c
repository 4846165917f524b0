#include "app/driver.h"

#include "app/devices.h"
#include "app/from-ppds.h"
#include "app/order.h"
#include "app/printing.h"
#include "app/raster.h"
#include "app/station.h"
#include "imaging/page.h"
#include "spooler/option_table.h"
#include "spooler/stock.h"

#include <math.h>
#include <string.h>

enum { MOST_MODELS = 64, MOST_SIZES = 64, MOST_CHOICES = 16 };

/* A raster at the head's own resolution has lost the widths of its bars, so that is not offered. */
enum { LEAST_DPI = 600, BEST_SAMPLES_PER_DOT = 5 };

typedef struct {
    const char *model, *standard;
    double least_points[2], most_points[2];
    const char *sizes[MOST_SIZES];
} model_stock;

static const model_stock stocks[] = {PPD_STOCKS};

/* The options that IPP has no word for, or none that PAPPL lets a user set. */
static const option_id vendor_options[] = {
    OPTION_CROP,     OPTION_BARCODES, OPTION_HALFTONE,  OPTION_ALIGN,  OPTION_ROTATE_180,
    OPTION_CUT,      OPTION_CUT_TYPE, OPTION_CUTTER,    OPTION_PEELER, OPTION_TEAR_OFFSET,
    OPTION_ENCODING, OPTION_PAGE_END, OPTION_TIME_LIMIT};

int driver_list(pappl_pr_driver_t **drivers)
{
    static pappl_pr_driver_t list[MOST_MODELS];
    int count = 0;
    for (const jpl_model *model; count < MOST_MODELS && (model = jpl_model_at((size_t)count));)
        list[count++] = (pappl_pr_driver_t){.name = model->name, .description = model->description};
    *drivers = list;
    return count;
}

static int hundredths(double mm)
{
    return (int)lround(mm * HUNDREDTHS_PER_MM);
}

static const char *add_size(pappl_pr_driver_data_t *data, const char *prefix, const char *word,
                            stock_size size)
{
    station *owner = data->extension;
    char *name = owner->size_names[data->num_media];
    int width = hundredths(size.width_mm);
    int length = hundredths(size.height_mm);
    bool is_metric = width % HUNDREDTHS_PER_MM == 0;
    pwgFormatSizeName(name, sizeof *owner->size_names,
                      prefix      ? prefix
                      : is_metric ? "om"
                                  : "oe",
                      word, width, length, is_metric ? "mm" : "in");
    return data->media[data->num_media++] = name;
}

static stock_size from_points(const double points[2])
{
    return (stock_size){round(points[0] * MM_PER_POINT), round(points[1] * MM_PER_POINT)};
}

static void load(pappl_pr_driver_data_t *data, const char *name, stock_size size)
{
    pappl_media_col_t *loaded = &data->media_default;
    *loaded = (pappl_media_col_t){.size_width = hundredths(size.width_mm),
                                  .size_length = hundredths(size.height_mm),
                                  .source = "main-roll",
                                  .tracking = PAPPL_MEDIA_TRACKING_GAP,
                                  .type = "labels"};
    papplCopyString(loaded->size_name, name, sizeof loaded->size_name);
    data->media_ready[0] = *loaded;
}

static void describe_sizes(pappl_pr_driver_data_t *data, const model_stock *stock)
{
    for (const char *const *each = stock->sizes; *each; each++) {
        const char *name = add_size(data, NULL, "label", stock_named(*each));
        if (strcmp(*each, stock->standard) == 0)
            load(data, name, stock_named(*each));
    }
    add_size(data, "roll", "min", from_points(stock->least_points));
    add_size(data, "roll", "max", from_points(stock->most_points));
}

static void describe_range(int range[2], option_spec option)
{
    range[0] = hundredths(option.min);
    range[1] = hundredths(option.max);
}

static void describe_media(pappl_pr_driver_data_t *data, const jpl_model *model)
{
    for (size_t i = 0; i < sizeof stocks / sizeof *stocks; i++)
        if (strcmp(stocks[i].model, model->name) == 0)
            describe_sizes(data, &stocks[i]);
    data->source[data->num_source++] = "main-roll";
    data->type[data->num_type++] = "labels";
    data->type[data->num_type++] = "labels-continuous";
    data->tracking_supported =
        PAPPL_MEDIA_TRACKING_GAP | PAPPL_MEDIA_TRACKING_MARK | PAPPL_MEDIA_TRACKING_CONTINUOUS;
    describe_range(data->left_offset_supported, option_for(OPTION_OFFSET_X, model));
    describe_range(data->top_offset_supported, option_for(OPTION_OFFSET_Y, model));
}

static void describe_mechanics(pappl_pr_driver_data_t *data, const jpl_model *model)
{
    option_spec density = option_for(OPTION_DENSITY, model);
    option_spec speed = option_for(OPTION_SPEED, model);
    bool cuts = option_for(OPTION_CUT, model).offered;
    bool peels = option_for(OPTION_PEELER, model).offered;
    /* One level more than the printer has: the middle one leaves it as it is set. */
    data->darkness_supported = density.offered ? (int)density.max + 2 : 0;
    data->speed_supported[1] = speed.offered ? hundredths(speed.max) : 0;
    data->ppm = (int)fmax(1, 60.0 * hundredths(model->max_speed) / data->media_default.size_length);
    data->finishings = cuts ? PAPPL_FINISHINGS_TRIM : PAPPL_FINISHINGS_NONE;
    data->mode_configured = PAPPL_LABEL_MODE_TEAR_OFF;
    data->mode_supported = PAPPL_LABEL_MODE_TEAR_OFF | (peels ? PAPPL_LABEL_MODE_PEEL_OFF : 0) |
                           (cuts ? PAPPL_LABEL_MODE_CUTTER | PAPPL_LABEL_MODE_CUTTER_DELAYED : 0);
    data->identify_supported = data->identify_default = PAPPL_IDENTIFY_ACTIONS_SOUND;
}

static void describe_rasters(pappl_pr_driver_data_t *data, const jpl_model *model)
{
    int best = (int)lround(BEST_SAMPLES_PER_DOT * model->dots_per_mm * MM_PER_INCH);
    data->num_resolution = 2;
    data->x_resolution[0] = data->y_resolution[0] = data->x_default = data->y_default = LEAST_DPI;
    data->x_resolution[1] = data->y_resolution[1] = best;
    data->raster_types = PAPPL_PWG_RASTER_TYPE_SGRAY_8 | PAPPL_PWG_RASTER_TYPE_BLACK_8;
    data->color_supported = PAPPL_COLOR_MODE_AUTO | PAPPL_COLOR_MODE_MONOCHROME;
    data->color_default = PAPPL_COLOR_MODE_MONOCHROME;
    raster_set_callbacks(data);
}

/* Without a list of choices PAPPL takes any text, which suits an option that takes numbers. */
static void describe_option(ipp_t *attributes, option_spec option)
{
    char name[64];
    bool is_listed = option.min == option.max;
    snprintf(name, sizeof name, "%s-default", option.name);
    ippAddString(attributes, IPP_TAG_PRINTER, is_listed ? IPP_TAG_KEYWORD : IPP_TAG_TEXT, name,
                 NULL, option.standard->name);
    if (!is_listed)
        return;
    const char *choices[MOST_CHOICES];
    int count = 0;
    for (; count < MOST_CHOICES && option.choices[count].name; count++)
        choices[count] = option.choices[count].name;
    snprintf(name, sizeof name, "%s-supported", option.name);
    ippAddStrings(attributes, IPP_TAG_PRINTER, IPP_TAG_KEYWORD, name, count, NULL, choices);
}

static ipp_t *describe_options(pappl_pr_driver_data_t *data, const jpl_model *model)
{
    ipp_t *attributes = ippNew();
    for (size_t i = 0; i < sizeof vendor_options / sizeof *vendor_options; i++) {
        option_spec option = option_for(vendor_options[i], model);
        if (!option.offered)
            continue;
        data->vendor[data->num_vendor++] = option.name;
        describe_option(attributes, option);
    }
    return attributes;
}

/* IPP Everywhere requires these, and PAPPL leaves them out. No printer tells how much is left. */
static void describe_the_rest(ipp_t *attributes)
{
    static const char supply[] = "index=1;class=supplyThatIsConsumed;type=other;unit=percent;"
                                 "maxcapacity=-2;level=-2;";
    static const char *const keywords[][2] = {{"print-rendering-intent-default", "auto"},
                                              {"print-rendering-intent-supported", "auto"},
                                              {"pwg-raster-document-sheet-back", "normal"}};
    for (size_t i = 0; i < sizeof keywords / sizeof *keywords; i++)
        ippAddString(attributes, IPP_TAG_PRINTER, IPP_TAG_KEYWORD, keywords[i][0], NULL,
                     keywords[i][1]);
    ippAddBoolean(attributes, IPP_TAG_PRINTER, "preferred-attributes-supported", false);
    ippAddOctetString(attributes, IPP_TAG_PRINTER, "printer-supply", supply, sizeof supply - 1);
    ippAddString(attributes, IPP_TAG_PRINTER, IPP_TAG_TEXT, "printer-supply-description", NULL,
                 "Thermal labels");
}

bool driver_describe(pappl_system_t *system, const char *name, const char *uri, const char *id,
                     pappl_pr_driver_data_t *data, ipp_t **attributes, void *context)
{
    const jpl_model *model = jpl_model_find(name);
    device_uri parsed;
    if (!devices_parse(uri, &parsed)) {
        papplLog(system, PAPPL_LOGLEVEL_ERROR, "The device URI is wrong: %s.", parsed.error);
        return false;
    }
    if (!model || !(data->extension = station_new(model, &parsed)))
        return false;

    papplCopyString(data->make_and_model, model->description, sizeof data->make_and_model);
    data->kind = PAPPL_KIND_LABEL | PAPPL_KIND_ROLL;
    data->format = JPL_MIME_TYPE;
    data->delete_cb = station_free;
    data->identify_cb = station_identify;
    data->status_cb = station_inquire;
    data->testpage_cb = printing_test_page;
    describe_media(data, model);
    describe_mechanics(data, model);
    describe_rasters(data, model);
    *attributes = describe_options(data, model);
    describe_the_rest(*attributes);
    return true;
}
