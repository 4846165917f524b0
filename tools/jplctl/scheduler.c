#include "tools/jplctl/scheduler.h"

#include "jpl/table.h"
#include "tools/cli.h"

#include <cups/cups.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

#define CONFIG_RESOURCE "/admin/conf/cupsd.conf"
#define CANCEL_AFTER "job-cancel-after-default"

/* cupsd gives its jobs 30 s to end before it restarts. */
enum { CONNECT_MS = 10000, RESTART_TRIES = 300, RESTART_PAUSE_US = 200000 };

FILE *scratch_file(void)
{
    FILE *file = tmpfile();
    /* libcups works on the descriptor, behind any buffer's back. */
    if (file)
        setvbuf(file, NULL, _IONBF, 0);
    else
        cli_say("cannot make a temporary file: %s", strerror(errno));
    return file;
}

FILE *scratch_finish(FILE *file)
{
    if (!file || (fseek(file, 0, SEEK_SET) == 0 && !ferror(file)))
        return file;
    cli_say("cannot write a temporary file: %s", strerror(errno));
    fclose(file);
    return NULL;
}

static http_t *try_to_connect(void)
{
    return httpConnect2(cupsServer(), ippPort(), NULL, AF_UNSPEC, cupsEncryption(), 1, CONNECT_MS,
                        NULL);
}

static http_t *connect_to_cups(void)
{
    http_t *server = try_to_connect();
    if (!server)
        cli_say("cannot reach CUPS at %s; is it installed and running?", cupsServer());
    return server;
}

/* Always false. */
static bool refused(const char *what)
{
    ipp_status_t status = cupsLastError();
    bool rights = status == IPP_STATUS_ERROR_FORBIDDEN ||
                  status == IPP_STATUS_ERROR_NOT_AUTHORIZED ||
                  status == IPP_STATUS_ERROR_NOT_AUTHENTICATED ||
                  status == IPP_STATUS_ERROR_CUPS_AUTHENTICATION_CANCELED;
    cli_say("cannot %s: %s%s", what, cupsLastErrorString(),
            rights ? " (use sudo, or join the group lpadmin)" : "");
    return false;
}

static bool succeeded(void)
{
    return cupsLastError() <= IPP_STATUS_OK_CONFLICTING;
}

/* The queue may be NULL. */
static ipp_t *new_request(ipp_op_t operation, const char *queue)
{
    ipp_t *request = ippNewRequest(operation);
    if (queue) {
        char uri[HTTP_MAX_URI];
        httpAssembleURIf(HTTP_URI_CODING_ALL, uri, sizeof uri, "ipp", NULL, "localhost", 0,
                         "/printers/%s", queue);
        ippAddString(request, IPP_TAG_OPERATION, IPP_TAG_URI, "printer-uri", NULL, uri);
    }
    ippAddString(request, IPP_TAG_OPERATION, IPP_TAG_NAME, "requesting-user-name", NULL,
                 cupsUser());
    return request;
}

/* ---- Queues ---- */

static void take_attribute(queue_entry *entry, ipp_attribute_t *attribute)
{
    const char *name = ippGetName(attribute);
    const char *value = ippGetString(attribute, 0, NULL);
    if (value && strcmp(name, "printer-name") == 0)
        snprintf(entry->name, sizeof entry->name, "%s", value);
    if (value && strcmp(name, "device-uri") == 0)
        snprintf(entry->uri, sizeof entry->uri, "%s", value);
    if (strcmp(name, "printer-state") == 0)
        entry->has_job = ippGetInteger(attribute, 0) == IPP_PSTATE_PROCESSING;
    if (strcmp(name, "printer-state-reasons") == 0)
        entry->connecting = ippContainsString(attribute, "connecting-to-device");
    if (strcmp(name, CANCEL_AFTER) == 0)
        entry->cancel_after = ippGetInteger(attribute, 0);
}

/* An attribute without a name ends a printer. */
static bool read_queues(ipp_t *response, queue_list *queues)
{
    size_t most = 1;
    for (ipp_attribute_t *at = ippFirstAttribute(response); at; at = ippNextAttribute(response))
        most += !ippGetName(at);
    *queues = (queue_list){.entries = calloc(most, sizeof(queue_entry))};
    if (!queues->entries)
        return !cli_fail("out of memory");
    queue_entry *entry = queues->entries;
    for (ipp_attribute_t *at = ippFirstAttribute(response); at; at = ippNextAttribute(response)) {
        if (ippGetName(at))
            take_attribute(entry, at);
        else
            entry++;
    }
    queues->count = *entry->name ? most : most - 1;
    return true;
}

bool scheduler_list(queue_list *queues)
{
    static const char *const wanted[] = {"printer-name", "device-uri", "printer-state",
                                         "printer-state-reasons", CANCEL_AFTER};
    http_t *server = connect_to_cups();
    if (!server)
        return false;
    ipp_t *request = new_request(IPP_OP_CUPS_GET_PRINTERS, NULL);
    ippAddStrings(request, IPP_TAG_OPERATION, IPP_TAG_KEYWORD, "requested-attributes",
                  JPL_COUNT(wanted), NULL, wanted);
    ipp_t *response = cupsDoRequest(server, request, "/");
    bool listed = succeeded() || cupsLastError() == IPP_STATUS_ERROR_NOT_FOUND
                      ? read_queues(response, queues)
                      : refused("list the queues");
    ippDelete(response);
    httpClose(server);
    return listed;
}

const queue_entry *queue_named(const queue_list *queues, const char *name)
{
    for (size_t i = 0; i < queues->count; i++)
        if (strcasecmp(queues->entries[i].name, name) == 0)
            return &queues->entries[i];
    return NULL;
}

/* Takes the request. The file is empty if cupsd has no such PPD. */
static FILE *fetch_ppd(ipp_t *request)
{
    http_t *server = connect_to_cups();
    FILE *ppd = server ? scratch_file() : NULL;
    ippDelete(ppd ? cupsDoIORequest(server, request, "/", -1, fileno(ppd)) : request);
    httpClose(server);
    return scratch_finish(ppd);
}

FILE *scheduler_queue_ppd(const char *queue)
{
    return fetch_ppd(new_request(IPP_OP_CUPS_GET_PPD, queue));
}

FILE *scheduler_model_ppd(const jpl_model *model)
{
    ipp_t *request = new_request(IPP_OP_CUPS_GET_PPD, NULL);
    ippAddStringf(request, IPP_TAG_OPERATION, IPP_TAG_NAME, "ppd-name", NULL, "%s/%s.ppd",
                  PPD_FOLDER_NAME, model->name);
    FILE *ppd = fetch_ppd(request);
    if (!ppd || succeeded())
        return ppd;
    cli_say("CUPS has no driver %s/%s.ppd: it is not installed, or under a private prefix",
            PPD_FOLDER_NAME, model->name);
    fclose(ppd);
    return NULL;
}

/* Takes the request. The file may be NULL. */
static bool administer(ipp_t *request, FILE *file, const char *what)
{
    http_t *server = connect_to_cups();
    if (!server) {
        ippDelete(request);
        return false;
    }
    ippDelete(cupsDoIORequest(server, request, "/admin/", file ? fileno(file) : -1, -1));
    httpClose(server);
    return succeeded() || refused(what);
}

bool scheduler_save(const queue_change *change)
{
    ipp_t *request = new_request(IPP_OP_CUPS_ADD_MODIFY_PRINTER, change->name);
    if (change->uri)
        ippAddString(request, IPP_TAG_PRINTER, IPP_TAG_URI, "device-uri", NULL, change->uri);
    if (change->cancel_after)
        ippAddInteger(request, IPP_TAG_PRINTER, IPP_TAG_INTEGER, CANCEL_AFTER,
                      change->cancel_after);
    ippAddInteger(request, IPP_TAG_PRINTER, IPP_TAG_ENUM, "printer-state", IPP_PSTATE_IDLE);
    ippAddBoolean(request, IPP_TAG_PRINTER, "printer-is-accepting-jobs", 1);
    if (change->description)
        ippAddString(request, IPP_TAG_PRINTER, IPP_TAG_TEXT, "printer-info", NULL,
                     change->description);
    if (change->sharing != SHARING_AS_IT_IS)
        ippAddBoolean(request, IPP_TAG_PRINTER, "printer-is-shared",
                      (char)(change->sharing == SHARING_ON));
    return administer(request, change->ppd, "save the queue");
}

bool scheduler_make_default(const char *queue)
{
    return administer(new_request(IPP_OP_CUPS_SET_DEFAULT, queue), NULL, "set the default queue");
}

bool scheduler_print(const char *queue, const char *title, const uint8_t *bytes, size_t length)
{
    http_t *server = connect_to_cups();
    if (!server)
        return false;
    int job = cupsCreateJob(server, queue, title, 0, NULL);
    bool sent =
        job &&
        cupsStartDocument(server, queue, job, title, CUPS_FORMAT_RAW, 1) == HTTP_STATUS_CONTINUE &&
        cupsWriteRequestData(server, (const char *)bytes, length) == HTTP_STATUS_CONTINUE &&
        cupsFinishDocument(server, queue) <= IPP_STATUS_OK_CONFLICTING;
    httpClose(server);
    return sent || refused("print");
}

/* ---- cupsd.conf. libcups's own functions for it may read another server's from the disk. ---- */

FILE *scheduler_read_config(void)
{
    http_t *server = connect_to_cups();
    FILE *config = server ? scratch_file() : NULL;
    if (config && cupsGetFd(server, CONFIG_RESOURCE, fileno(config)) != HTTP_STATUS_OK) {
        refused("read cupsd.conf");
        fclose(config);
        config = NULL;
    }
    httpClose(server);
    return scratch_finish(config);
}

bool scheduler_answers(void)
{
    http_t *server = try_to_connect();
    ipp_t *response =
        server ? cupsDoRequest(server, new_request(IPP_OP_CUPS_GET_DEFAULT, NULL), "/") : NULL;
    bool answered = response;
    ippDelete(response);
    httpClose(server);
    return answered;
}

static bool await_restart(void)
{
    for (int tries = 0; tries < RESTART_TRIES; tries++) {
        usleep(RESTART_PAUSE_US);
        if (scheduler_answers())
            return true;
    }
    return !cli_fail("CUPS did not come back after its restart");
}

bool scheduler_write_config(FILE *config)
{
    http_t *server = connect_to_cups();
    if (!server)
        return false;
    bool written = cupsPutFd(server, CONFIG_RESOURCE, fileno(config)) == HTTP_STATUS_CREATED;
    httpClose(server);
    return written ? await_restart() : refused("change cupsd.conf");
}
