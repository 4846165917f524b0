#include "tools/jplctl/test_labels.h"

#include "delivery/commands.h"
#include "imaging/job.h"
#include "imaging/pattern.h"
#include "spooler/options.h"
#include "spooler/queue.h"
#include "tools/cli.h"
#include "tools/jplctl/queue_ppd.h"
#include "tools/jplctl/scheduler.h"

#include <math.h>

enum { DENSITY_STEP = 3, DARKEST = 15, SMALLEST_MM = 10 };

typedef struct {
    settings chosen;
    int left, width, height; /* the label under the head, in dots */
    int ruler_width;
    jpl_buffer *stream;
    failure why;
} test_run;

static bool append(void *context, const uint8_t *bytes, size_t length)
{
    test_run *run = context;
    return jpl_buffer_append(run->stream, bytes, length) || fail_for_memory(&run->why);
}

static void ignore_print(void *context, int copies)
{
    (void)context;
    (void)copies;
}

/* Each label is a job of its own, because each has other settings. Frees the dots. */
static bool print_label(test_run *run, const settings *chosen, bitmap dots, int left)
{
    label next = {.dots = dots, .left = left, .media = chosen->media};
    job *single = job_new(chosen, (job_output){append, ignore_print, run}, &run->why);
    bool printed = single && job_add(single, &next, 1) && job_finish(single);
    job_free(single);
    bitmap_free(&next.dots);
    return printed || fail_for_memory(&run->why);
}

/* It spans the head, and so shows where the label lies even if jplAlign is wrong. */
static bool print_ruler(test_run *run)
{
    bitmap dots;
    if (!bitmap_init(&dots, run->ruler_width, run->height))
        return fail_for_memory(&run->why);
    const jpl_model *model = &run->chosen.model;
    char caption[100];
    snprintf(caption, sizeof caption, "Ruler\n%s", model->name);
    pattern_ruler(
        &(pattern_label){&dots, (int)model->dots_per_mm, run->left, run->left + run->width},
        caption);
    return print_label(run, &run->chosen, dots, 0);
}

static bool print_shapes(test_run *run, const settings *chosen, const char *caption,
                         const char *advice)
{
    bitmap dots;
    if (!bitmap_init(&dots, run->width, run->height))
        return fail_for_memory(&run->why);
    pattern_shapes(&(pattern_label){&dots, (int)chosen->model.dots_per_mm, 0, run->width}, caption,
                   advice);
    return print_label(run, chosen, dots, run->left);
}

static bool print_darkness_steps(test_run *run)
{
    settings chosen = run->chosen;
    for (chosen.density = 0; chosen.density <= DARKEST; chosen.density += DENSITY_STEP) {
        char caption[24];
        snprintf(caption, sizeof caption, "Dark %d", chosen.density);
        if (!print_shapes(run, &chosen, caption, "Use the lowest that is solid black and scans"))
            return false;
    }
    /* Or other programs' labels would print at the darkest step. */
    const short_command init = command_bytes(&chosen.model, &(jpl_command){.op = JPL_INIT});
    return append(run, init.bytes, init.length);
}

/* Compact comes last: it is the one that firmware may stumble over. */
static bool print_encodings(test_run *run)
{
    static const struct {
        encoding method;
        const char *name;
    } methods[] = {
        {ENCODING_WHOLE, "Whole"}, {ENCODING_CROPPED, "Cropped"}, {ENCODING_COMPACT, "Compact"}};
    settings chosen = run->chosen;
    for (size_t i = 0; i < JPL_COUNT(methods); i++) {
        chosen.encoding = methods[i].method;
        if (!print_shapes(run, &chosen, methods[i].name,
                          "The last 3 should look alike and scan by phone"))
            return false;
    }
    return true;
}

static void read_settings(const test_order *order, settings *chosen)
{
    const char *const given[][2] = {{"jplModel", order->model->name},
                                    {"jplAlign", order->align},
                                    {"MediaType", order->media},
                                    {"jplPageEnd", order->page_end}};
    char options[JPL_COUNT(given) * 2 * PPD_MAX_NAME];
    char *end = options;
    for (size_t i = 0; i < JPL_COUNT(given); i++)
        if (given[i][1] && *given[i][1])
            end += snprintf(end, 2 * (size_t)PPD_MAX_NAME, "%s=%.40s ", given[i][0], given[i][1]);
    job_options parsed = options_open(NULL, options, &queue_log);
    *chosen = options_settings(&parsed);
    options_close(&parsed);
}

/* The filter's own placing of a blank label tells where it lies. */
static bool find_label(test_run *run, const test_order *order)
{
    const jpl_model *model = order->model;
    if (order->size.width < SMALLEST_MM || order->size.height < SMALLEST_MM)
        return fail_with(&run->why, "the test labels need at least %dx%d mm", SMALLEST_MM,
                         SMALLEST_MM);
    run->width = (int)lround(fmin(order->size.width * model->dots_per_mm, model->head_width));
    run->height = (int)lround(fmin(order->size.height * model->dots_per_mm, model->max_height));

    label blank = {.media = MEDIA_GAP};
    bool placed =
        bitmap_init(&blank.dots, run->width, 1) && place_label(&blank, &run->chosen, &run->why);
    bitmap_free(&blank.dots);
    run->left = blank.left;
    run->ruler_width = order->model_guessed ? run->left + run->width : (int)model->head_width;
    return placed || fail_for_memory(&run->why);
}

/* Appends their commands. False after a message. */
static bool write_labels(const test_order *order, jpl_buffer *stream)
{
    unsigned parts = order->parts;
    if (!jpl_model_has(order->model, JPL_DENSITY))
        parts &= ~(unsigned)TEST_DARKNESS;
    if (!parts)
        return !cli_fail("the %s has no known command for darkness", order->model->description);

    test_run run = {.stream = stream};
    read_settings(order, &run.chosen);
    bool written = find_label(&run, order) && (!(parts & TEST_RULER) || print_ruler(&run)) &&
                   (!(parts & TEST_DARKNESS) || print_darkness_steps(&run)) &&
                   (!(parts & TEST_ENCODING) || print_encodings(&run));
    return written || !cli_fail("%s", run.why.message);
}

static void complete_order(test_order *order, const queue_ppd *ppd)
{
    order->model = order->model ? order->model : ppd->model;
    order->size = order->size.width > 0 ? order->size : queue_ppd_size(ppd);
    order->align = order->align ? order->align : queue_ppd_default(ppd, "jplAlign");
    order->media = queue_ppd_default(ppd, "MediaType");
    order->page_end = order->model == ppd->model ? queue_ppd_default(ppd, "jplPageEnd") : NULL;
}

bool test_labels_print_on_queue(const char *queue, test_order order)
{
    queue_ppd ppd;
    jpl_buffer stream = {0};
    bool printed = queue_ppd_open(&ppd, scheduler_queue_ppd(queue)) &&
                   (ppd.model || !cli_fail("the queue %s has no JPL driver; give its URI", queue));
    if (printed) {
        complete_order(&order, &ppd);
        printed = write_labels(&order, &stream) &&
                  scheduler_print(queue, "Test labels", stream.bytes, stream.length);
    }
    if (printed)
        printf("Sent the test labels to %s. \"man jplctl\" says how to read them.\n", queue);
    jpl_buffer_free(&stream);
    queue_ppd_close(&ppd);
    return printed;
}

int test_labels_send(remote *printer, test_order order)
{
    order.model = printer->model;
    order.model_guessed = !printer->model_named;
    jpl_buffer stream = {0};
    int status = write_labels(&order, &stream)
                     ? remote_send_bytes(printer, stream.bytes, stream.length, 1)
                     : CLI_FAILED;
    jpl_buffer_free(&stream);
    return status;
}
