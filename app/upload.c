#include "app/upload.h"

#include "app/labels.h"
#include "app/printing.h"
#include "app/records.h"
#include "app/server.h"
#include "app/worker.h"
#include "delivery/output.h"
#include "document/scratch.h"

#include <errno.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { LONGEST_FIELDS = 4096, MOST_PREVIEWS = 4, CONNECT_MS = 10000 };
enum { LONGEST_NAME = 255 }; /* in IPP */
enum { MOST_COPIES = 999 };  /* in PAPPL */

typedef struct {
    int count;
    cups_option_t *fields;
    int file;
} upload;

bool upload_has_token(pappl_client_t *client, int count, cups_option_t *fields, failure *why)
{
    return papplClientIsValidForm(client, count, fields) ||
           fail_with(why, "The page is out of date. Load it again");
}

static void read_fields(upload *sent, http_t *http)
{
    char line[LONGEST_FIELDS];
    size_t length = 0;
    while (length < sizeof line - 1 && httpRead2(http, &line[length], 1) == 1 &&
           line[length] != '\n')
        length++;
    line[length] = '\0';
    sent->count = cupsParseOptions(line, 0, &sent->fields);
}

static http_status_t read_file(upload *sent, http_t *http, failure *why)
{
    char bytes[16384];
    long long total = 0;
    if (!httpIsChunked(http) && !printing_takes_size((long long)httpGetRemaining(http), why))
        return HTTP_STATUS_REQUEST_TOO_LARGE;
    for (ssize_t count; (count = httpRead2(http, bytes, sizeof bytes)) > 0;) {
        if (!printing_takes_size(total += count, why))
            return HTTP_STATUS_REQUEST_TOO_LARGE;
        if (!write_all(sent->file, bytes, (size_t)count)) {
            fail_with(why, "The file cannot be kept: %s", strerror(errno));
            return HTTP_STATUS_SERVER_ERROR;
        }
    }
    if (httpGetState(http) == HTTP_STATE_POST_SEND && !httpError(http) && total)
        return HTTP_STATUS_OK;
    fail_with(why, total ? "The upload was cut short" : "The file is empty");
    return HTTP_STATUS_BAD_REQUEST;
}

static http_status_t receive(upload *sent, pappl_client_t *client, failure *why)
{
    *sent = (upload){.file = scratch_open(papplGetTempDir(), why)};
    if (sent->file < 0)
        return HTTP_STATUS_SERVER_ERROR;
    if (papplClientGetMethod(client) == HTTP_STATE_POST)
        read_fields(sent, papplClientGetHTTP(client));
    if (!upload_has_token(client, sent->count, sent->fields, why))
        return HTTP_STATUS_FORBIDDEN;
    return read_file(sent, papplClientGetHTTP(client), why);
}

static void discard(upload *sent)
{
    cupsFreeOptions(sent->count, sent->fields);
    if (sent->file >= 0)
        close(sent->file);
}

/* ---- Previews ---- */

static void write_warning(void *to, host_level level, const char *text)
{
    if (level == HOST_WARNING)
        record(to, "warning", "s", text);
}

static void copy_records(FILE *to, worker *maker)
{
    job_input records = worker_output(maker);
    uint8_t bytes[16384];
    size_t length;
    for (input_result got = INPUT_NOT_YET; got == INPUT_NOT_YET || got == INPUT_DATA;)
        if ((got = records.read(maker, bytes, sizeof bytes, HOST_SLICE_MS, &length)) == INPUT_DATA)
            fwrite(bytes, 1, length, to);
    putc('\n', to); /* in case it was stopped within one */
}

static void write_preview(FILE *to, int file, const job_order *order, failure *why)
{
    static atomic_int running;
    worker maker;
    if (++running > MOST_PREVIEWS) {
        fail_with(why, "%d other files are being previewed. Try again in a moment", MOST_PREVIEWS);
    } else if (worker_start(&maker, LABELS_PREVIEW, file, order, why)) {
        maker.is_timed_whole = true;
        copy_records(to, &maker);
        worker_finish(&maker, &(host){.context = to, .message = write_warning}, why);
    }
    running--;
}

/* The printer is looked at only before the upload, during which it may be deleted. */
http_status_t upload_preview(FILE *to, pappl_client_t *client, pappl_printer_t *printer,
                             failure *why)
{
    job_order order = order_for(printer, NULL);
    upload sent;
    http_status_t status = receive(&sent, client, why);
    if (status == HTTP_STATUS_OK && printing_is_jpl(sent.file, &order.chosen.model))
        record(to, "jpl", "");
    else if (status == HTTP_STATUS_OK)
        write_preview(to, sent.file, &order, why);
    discard(&sent);
    return status;
}

/* ---- Printing ---- */

/* Cut between characters, if it has to be. */
static void add_name(ipp_t *request, const char *given)
{
    char name[LONGEST_NAME + 1];
    papplCopyString(name, given && *given ? given : "Untitled", sizeof name);
    for (size_t end = strlen(name); given && end && (given[end] & 0xC0) == 0x80;)
        name[--end] = '\0';
    ippAddString(request, IPP_TAG_OPERATION, IPP_TAG_NAME, "job-name", NULL, name);
}

static ipp_t *request_for(const upload *sent, const char *resource, int copies)
{
    char uri[HTTP_MAX_URI];
    httpAssembleURI(HTTP_URI_CODING_ALL, uri, sizeof uri, "ipp", NULL, "localhost", 0, resource);
    ipp_t *request = ippNewRequest(IPP_OP_PRINT_JOB);
    ippAddString(request, IPP_TAG_OPERATION, IPP_TAG_URI, "printer-uri", NULL, uri);
    ippAddString(request, IPP_TAG_OPERATION, IPP_TAG_NAME, "requesting-user-name", NULL,
                 UPLOAD_USER);
    add_name(request, cupsGetOption("name", sent->count, sent->fields));
    /* Under this type PAPPL spools any file without looking into it, as the preview took it. */
    ippAddString(request, IPP_TAG_OPERATION, IPP_TAG_MIMETYPE, "document-format", NULL,
                 RASTER_MIME_TYPE);
    ippAddInteger(request, IPP_TAG_JOB, IPP_TAG_INTEGER, "copies", copies);
    return request;
}

/* By IPP, like any other client: papplJobCreateWithFile() drops a job's copies. */
static void submit(FILE *to, const upload *sent, int port, const char *resource, failure *why)
{
    const char *text = cupsGetOption("copies", sent->count, sent->fields);
    char *end = NULL;
    long copies = text ? strtol(text, &end, 10) : 1;
    if (copies < 1 || copies > MOST_COPIES || (end && *end)) {
        fail_with(why, "The copies must be a number from 1 to %d", MOST_COPIES);
        return;
    }
    http_t *http = httpConnect2(SERVER_LOOPBACK, port, NULL, AF_INET, HTTP_ENCRYPTION_NEVER, true,
                                CONNECT_MS, NULL);
    ipp_t *answer = http && lseek(sent->file, 0, SEEK_SET) == 0
                        ? cupsDoIORequest(http, request_for(sent, resource, (int)copies), resource,
                                          sent->file, -1)
                        : NULL;
    int number = ippGetInteger(ippFindAttribute(answer, "job-id", IPP_TAG_INTEGER), 0);
    if (number && cupsLastError() < IPP_STATUS_ERROR_BAD_REQUEST)
        record(to, "job", "i", number);
    else
        fail_with(why, "The job was refused: %.200s", cupsLastErrorString());
    ippDelete(answer);
    httpClose(http);
}

http_status_t upload_print(FILE *to, pappl_client_t *client, pappl_printer_t *printer, failure *why)
{
    char resource[HTTP_MAX_URI] = "/ipp/print";
    size_t used = strlen(resource);
    papplPrinterGetPath(printer, NULL, resource + used, sizeof resource - used);
    upload sent;
    http_status_t status = receive(&sent, client, why);
    if (status == HTTP_STATUS_OK)
        submit(to, &sent, papplSystemGetHostPort(papplClientGetSystem(client)), resource, why);
    discard(&sent);
    return status;
}
