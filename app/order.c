#include "app/order.h"

#include "app/station.h"
#include "delivery/append.h"
#include "document/page_options.h"
#include "document/raster/layout.h"
#include "spooler/options.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* printer-darkness-configured is a percentage, whose middle leaves the printer as it is set. */
enum { OWN_DARKNESS = 50, DARKEST = 100, LONGEST_VALUE = 100 };

/* Job attributes that the table of options reads by IPP's name. */
static const char *const passed_on[] = {"multiple-document-handling", "page-ranges"};

static const struct {
    pappl_label_mode_t mode;
    const char *options;
} modes[] = {
    {PAPPL_LABEL_MODE_CUTTER, "jplCutter=True jplCut=Label"},
    {PAPPL_LABEL_MODE_CUTTER_DELAYED, "jplCutter=True jplCut=Job"},
    {PAPPL_LABEL_MODE_PEEL_OFF, "jplPeeler=True"},
};

/* A client chose the value, so each character is escaped, and cannot begin another option. */
static void add_attribute(job_order *order, const char *name, ipp_attribute_t *attribute)
{
    char value[LONGEST_VALUE] = "";
    if (attribute)
        ippAttributeString(attribute, value, sizeof value);
    if (*value)
        APPEND(order->options, " %s=", name);
    for (const char *c = value; *c; c++)
        APPEND(order->options, "\\%c", *c);
}

/* By way of whole numbers, since printf's decimal mark follows the locale. */
static void add_mm(job_order *order, const char *before, int hundredths)
{
    int size = abs(hundredths);
    APPEND(order->options, "%s%s%d.%02d", before, hundredths < 0 ? "-" : "",
           size / HUNDREDTHS_PER_MM, size % HUNDREDTHS_PER_MM);
}

/* A driverless queue's cupsd cuts a custom size down to whole points. */
static int uncut(int hundredths)
{
    double mm = (double)hundredths / HUNDREDTHS_PER_MM;
    double whole_points = round(mm / MM_PER_POINT) * MM_PER_POINT;
    bool is_cut = hundredths % HUNDREDTHS_PER_MM && fabs(whole_points - mm) * HUNDREDTHS_PER_MM < 1;
    return is_cut ? (int)lround(layout_uncut_mm(whole_points) * HUNDREDTHS_PER_MM) : hundredths;
}

static void add_media(job_order *order, const pappl_media_col_t *media)
{
    bool is_continuous = media->tracking == PAPPL_MEDIA_TRACKING_CONTINUOUS ||
                         strcmp(media->type, "labels-continuous") == 0;
    bool has_marks = media->tracking == PAPPL_MEDIA_TRACKING_MARK;
    APPEND(order->options, " MediaType=%s",
           is_continuous ? "Continuous"
           : has_marks   ? "Mark"
                         : "Gap");
    add_mm(order, " media=Custom.", uncut(media->size_width));
    add_mm(order, "x", uncut(media->size_length));
    add_mm(order, "mm jplOffsetX=", media->left_offset);
    add_mm(order, " jplOffsetY=", media->top_offset);
}

static void add_basics(job_order *order, const pappl_pr_options_t *asked)
{
    int darkness = 2 * (asked->darkness_configured - OWN_DARKNESS) + asked->print_darkness;
    darkness = darkness > DARKEST ? DARKEST : darkness < -DARKEST ? -DARKEST : darkness;
    APPEND(order->options, " copies=%d print-darkness=%d print-speed=%d orientation-requested=%d",
           asked->copies, darkness, asked->print_speed, (int)asked->orientation_requested);
    APPEND(order->options, " cupsPrintQuality=%s print-scaling=%s",
           asked->print_quality == IPP_QUALITY_DRAFT ? "Draft" : "Normal",
           asked->print_scaling == PAPPL_SCALING_FIT    ? "fit"
           : asked->print_scaling == PAPPL_SCALING_FILL ? "fill"
           : asked->print_scaling == PAPPL_SCALING_NONE ? "none"
                                                        : "auto");
    add_media(order, &asked->media);
    order->copies = asked->copies;
}

/* IPP's words come last, as they are set only by one who means them. */
static void add_settings(job_order *order, pappl_printer_t *printer,
                         const pappl_pr_driver_data_t *data)
{
    ipp_t *attributes = papplPrinterGetDriverAttributes(printer);
    for (int i = 0; i < data->num_vendor; i++) {
        char name[64];
        snprintf(name, sizeof name, "%s-default", data->vendor[i]);
        add_attribute(order, data->vendor[i], ippFindAttribute(attributes, name, IPP_TAG_ZERO));
    }
    ippDelete(attributes);
    for (size_t i = 0; i < sizeof modes / sizeof *modes; i++)
        if (data->mode_configured == modes[i].mode)
            APPEND(order->options, " %s", modes[i].options);
}

static void add_defaults(job_order *order, const pappl_pr_driver_data_t *data)
{
    add_basics(order, &(pappl_pr_options_t){.copies = 1,
                                            .media = data->media_default,
                                            .orientation_requested = data->orient_default,
                                            .print_darkness = data->darkness_default,
                                            .darkness_configured = data->darkness_configured,
                                            .print_quality = data->quality_default,
                                            .print_scaling = data->scaling_default,
                                            .print_speed = data->speed_default});
}

static void add_job(job_order *order, pappl_job_t *asking, const pappl_pr_driver_data_t *data)
{
    pappl_pr_options_t *asked = papplJobCreatePrintOptions(asking, 0, false);
    if (asked)
        add_basics(order, asked);
    if (asked && asked->finishings & PAPPL_FINISHINGS_TRIM)
        APPEND(order->options, " jplCut=Label");
    papplJobDeletePrintOptions(asked);
    for (size_t i = 0; i < sizeof passed_on / sizeof *passed_on; i++)
        add_attribute(order, passed_on[i], papplJobGetAttribute(asking, passed_on[i]));
    for (int i = 0; i < data->num_vendor; i++)
        add_attribute(order, data->vendor[i], papplJobGetAttribute(asking, data->vendor[i]));
}

job_order order_for(pappl_printer_t *printer, pappl_job_t *asking)
{
    pappl_pr_driver_data_t data;
    papplPrinterGetDriverData(printer, &data);
    job_order order = {.copies = 1};
    APPEND(order.options, "jplModel=%s", station_of(printer)->model->name);
    add_settings(&order, printer, &data);
    if (asking)
        add_job(&order, asking, &data);
    else
        add_defaults(&order, &data);

    /* The worker reads them again, and it is the one to warn. */
    const host deaf = {0};
    job_options read = options_open(NULL, order.options, &deaf);
    order.chosen = options_settings(&read);
    order.seconds = options_value(&read, OPTION_TIME_LIMIT);
    order.seconds = order.seconds > 0 ? order.seconds : DEFAULT_PAGE_SECONDS;
    options_close(&read);
    return order;
}
