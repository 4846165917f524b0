#include "app/printing.h"

#include "app/labels.h"
#include "app/station.h"
#include "app/turns.h"
#include "app/worker.h"
#include "delivery/delivery.h"
#include "document/format.h"
#include "document/test_page.h"
#include "jpl/status.h"
#include "spooler/cancel.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* The type only gets a file past PAPPL. Its bytes say what it is. */
static const char *const formats[] = {"application/pdf", "image/png",  "image/jpeg",
                                      "image/gif",       "text/plain", RASTER_MIME_TYPE,
                                      JPL_MIME_TYPE,     ANY_MIME_TYPE};

typedef struct {
    pappl_job_t *printed;
    pappl_printer_t *printer;
    host caller;
    job_order order;
    char warnings[JOB_MESSAGE_SIZE];
    delivery_report report;
    failure bad_file;
} print_run;

/* ---- The job's message ---- */

static pthread_mutex_t messages_lock = PTHREAD_MUTEX_INITIALIZER;

static void set_message(pappl_job_t *printed, const char *text)
{
    pthread_mutex_lock(&messages_lock);
    papplJobSetMessage(printed, "%s", text);
    pthread_mutex_unlock(&messages_lock);
}

void printing_message(pappl_job_t *printed, char text[JOB_MESSAGE_SIZE])
{
    pthread_mutex_lock(&messages_lock);
    const char *message = papplJobGetMessage(printed);
    papplCopyString(text, message ? message : "", JOB_MESSAGE_SIZE);
    pthread_mutex_unlock(&messages_lock);
}

/* One that has no room is left out whole. */
static void add_sentence(char text[JOB_MESSAGE_SIZE], const char *sentence)
{
    size_t used = strlen(text);
    size_t length = strlen(sentence);
    if (length && used + length + sizeof " ." <= JOB_MESSAGE_SIZE)
        snprintf(text + used, JOB_MESSAGE_SIZE - used, "%s%s%s", used ? " " : "", sentence,
                 sentence[length - 1] == '.' ? "" : ".");
}

static void show_state(const print_run *run)
{
    char text[JOB_MESSAGE_SIZE] = "";
    unsigned conditions = station_of(run->printer)->conditions;
    for (const jpl_condition_name *name = jpl_condition_names; name->keyword; name++)
        if (conditions & name->condition)
            add_sentence(text, name->message);
    add_sentence(text, run->warnings);
    set_message(run->printed, text);
}

/* ---- The host ---- */

static bool attend(void *context)
{
    const print_run *run = context;
    return !papplJobIsCanceled(run->printed) && !papplPrinterIsDeleted(run->printer) &&
           !cancel_requested();
}

static void hear(void *context, host_level level, const char *text)
{
    print_run *run = context;
    papplLogJob(run->printed, level == HOST_WARNING ? PAPPL_LOGLEVEL_WARN : PAPPL_LOGLEVEL_DEBUG,
                "%s", text);
    if (level != HOST_WARNING)
        return;
    add_sentence(run->warnings, text);
    papplJobSetReasons(run->printed, PAPPL_JREASON_WARNINGS_DETECTED, PAPPL_JREASON_NONE);
    show_state(run);
}

static void show_conditions(void *context, unsigned conditions)
{
    const print_run *run = context;
    station_of(run->printer)->conditions = conditions;
    station_show(run->printer);
    papplJobSetReasons(run->printed, conditions & JPL_NOT_READY ? PAPPL_JREASON_PRINTER_STOPPED : 0,
                       PAPPL_JREASON_PRINTER_STOPPED);
    show_state(run);
}

/* PAPPL's function adds to the count. */
static void count_labels(void *context, uint64_t labels)
{
    const print_run *run = context;
    papplJobSetImpressionsCompleted(run->printed,
                                    (int)labels - papplJobGetImpressionsCompleted(run->printed));
}

/* ---- A job ---- */

static void send_bytes(print_run *run, job_input bytes)
{
    show_conditions(run, 0);
    station *place = station_of(run->printer);
    connection link = station_connect(place, &run->order.chosen.model, &run->caller, 0);
    run->report = deliver(&link, &bytes);
    place->owed = link.owed;
}

/* The printer is left alone until there is a label for it. */
static void send_document(print_run *run, int file)
{
    worker maker;
    if (!worker_start(&maker, LABELS_PRINT, file, &run->order, &run->bad_file))
        return;
    input_result first = INPUT_NOT_YET;
    while (first == INPUT_NOT_YET && attend(run))
        first = worker_peek(&maker);
    if (first == INPUT_DATA)
        send_bytes(run, worker_output(&maker));
    else if (first == INPUT_NOT_YET)
        run->report.outcome = DELIVERY_CANCELLED;
    worker_finish(&maker, &run->caller, &run->bad_file);
}

static bool end_job(pappl_job_t *printed, const char *text, bool is_whole, pappl_jreason_t reasons)
{
    bool is_warned = papplJobGetReasons(printed) & PAPPL_JREASON_WARNINGS_DETECTED;
    reasons |= papplJobIsCanceled(printed) ? PAPPL_JREASON_JOB_CANCELED_BY_USER
               : !is_whole                 ? PAPPL_JREASON_ABORTED_BY_SYSTEM
               : is_warned                 ? PAPPL_JREASON_JOB_COMPLETED_WITH_WARNINGS
                                           : PAPPL_JREASON_JOB_COMPLETED_SUCCESSFULLY;
    papplJobSetReasons(printed, reasons, ~(pappl_jreason_t)PAPPL_JREASON_WARNINGS_DETECTED);
    set_message(printed, text);
    if (!is_whole)
        papplLogJob(printed, PAPPL_LOGLEVEL_ERROR, "%s", text);
    if (cancel_requested())
        papplPrinterPause(papplJobGetPrinter(printed)); /* the next job is for the next start */
    turns_keep(papplJobGetPrinter(printed), NULL);
    return is_whole;
}

static bool conclude(print_run *run)
{
    const delivery_report *report = &run->report;
    bool is_cut_off = report->outcome == DELIVERY_CANCELLED && !papplJobIsCanceled(run->printed);
    bool is_bad = run->bad_file.message[0];
    char text[JOB_MESSAGE_SIZE] = "";
    add_sentence(text, !is_cut_off          ? ""
                       : cancel_requested() ? "The server was stopped during the job"
                                            : "The printer was deleted");
    add_sentence(text, run->bad_file.message);
    add_sentence(text, report->error);
    add_sentence(text, report->summary);
    add_sentence(text, run->warnings);
    count_labels(run, report->labels);
    papplJobSetImpressions(run->printed, (int)report->labels);
    return end_job(run->printed, text, !is_bad && !is_cut_off && !report->error[0],
                   is_bad ? PAPPL_JREASON_DOCUMENT_FORMAT_ERROR : PAPPL_JREASON_NONE);
}

bool printing_run(pappl_job_t *printed, int file)
{
    print_run run = {.printed = printed, .printer = papplJobGetPrinter(printed)};
    run.caller = (host){&run, .attend = attend, .message = hear, .conditions = show_conditions,
                        .progress = count_labels};
    run.order = order_for(run.printer, printed);
    papplLogJob(printed, PAPPL_LOGLEVEL_DEBUG, "Options: %s", run.order.options);
    count_labels(&run, 0);
    papplJobSetReasons(printed, PAPPL_JREASON_JOB_PRINTING, PAPPL_JREASON_JOB_QUEUED);
    if (strcmp(papplJobGetFormat(printed), JPL_MIME_TYPE) == 0 ||
        printing_is_jpl(file, &run.order.chosen.model))
        send_bytes(&run, input_from_fd(&file, (unsigned)run.order.copies));
    else
        send_document(&run, file);
    return conclude(&run);
}

bool printing_refuse(pappl_job_t *printed, const failure *why)
{
    char text[JOB_MESSAGE_SIZE] = "";
    add_sentence(text, why->message);
    papplJobSetImpressionsCompleted(printed, -papplJobGetImpressionsCompleted(printed));
    return end_job(printed, text, false, PAPPL_JREASON_DOCUMENT_UNPRINTABLE_ERROR);
}

/* ---- Files ---- */

bool printing_takes_size(long long bytes, failure *why)
{
    return bytes <= MOST_FILE_BYTES ||
           fail_with(why, "The file is larger than the limit of %d MiB", MOST_FILE_BYTES >> 20);
}

bool printing_is_jpl(int file, const jpl_model *model)
{
    uint8_t head[FORMAT_HEAD_SIZE];
    ssize_t length = pread(file, head, sizeof head, 0);
    if (length <= 0 || format_of(head, (size_t)length).id != FORMAT_UNKNOWN)
        return false;
    bool has_command = false;
    jpl_reader *reader = jpl_reader_new_mixed(model);
    jpl_item item = {.kind = JPL_ITEM_PADDING};
    if (reader && jpl_reader_push(reader, head, (size_t)length) == JPL_OK)
        while (jpl_reader_next(reader, &item) && item.kind != JPL_ITEM_UNKNOWN)
            has_command |= item.kind == JPL_ITEM_COMMAND;
    jpl_reader_free(reader);
    return has_command && item.kind != JPL_ITEM_UNKNOWN;
}

/* The file loses its name before a label leaves, so that a power cut cannot start the job again. */
static bool print_spooled(pappl_job_t *printed)
{
    const char *path = papplJobGetFilename(printed);
    int file = path ? open(path, O_RDONLY | O_CLOEXEC) : -1;
    struct stat status = {0};
    failure why = {0};
    bool is_ours = file >= 0 && fstat(file, &status) == 0 && unlink(path) == 0;
    if (!is_ours)
        fail_with(&why, "The job's file cannot be read: %s", strerror(errno));
    bool is_whole = is_ours && printing_takes_size(status.st_size, &why)
                        ? printing_run(printed, file)
                        : printing_refuse(printed, &why);
    if (file >= 0)
        close(file);
    return is_whole;
}

/* When two jobs arrive together, PAPPL may start one of them in two threads. */
static bool print_file(pappl_job_t *printed, pappl_device_t *device, void *data)
{
    station *place = station_of(papplJobGetPrinter(printed));
    pthread_mutex_lock(&place->in_use);
    bool has_run = papplJobGetData(printed);
    papplJobSetData(printed, place);
    bool is_whole = has_run ? !(papplJobGetReasons(printed) & PAPPL_JREASON_ABORTED_BY_SYSTEM)
                            : print_spooled(printed);
    pthread_mutex_unlock(&place->in_use);
    return is_whole;
}

static const char *any_type(const unsigned char *head, size_t length, void *data)
{
    return ANY_MIME_TYPE;
}

void printing_add_formats(pappl_system_t *system)
{
    for (size_t i = 0; i < sizeof formats / sizeof *formats; i++)
        papplSystemAddMIMEFilter(system, formats[i], JPL_MIME_TYPE, print_file, NULL);
    papplSystemSetMIMECallback(system, any_type, NULL);
}

const char *printing_test_page(pappl_printer_t *printer, char *path, size_t size)
{
    job_order usual = order_for(printer, NULL);
    snprintf(path, size, "%s/jpl-XXXXXX", papplGetTempDir());
    int file = mkostemp(path, O_CLOEXEC);
    if (file < 0)
        return NULL;
    bool written = test_page_write(file, &usual.chosen, "Test page");
    close(file);
    if (!written)
        unlink(path);
    return written ? path : NULL;
}
