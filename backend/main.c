/* The CUPS backend: see cups-jpl(8) and backend(7). */
#include "backend/channels.h"
#include "delivery/delivery.h"
#include "delivery/transport/discover.h"
#include "spooler/arguments.h"
#include "spooler/cancel.h"
#include "spooler/log.h"
#include "spooler/queue.h"

#include <cups/backend.h>
#include <cups/cups.h>
#include <errno.h>
#include <grp.h>
#include <inttypes.h>
#include <pwd.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* A class has other printers, and cupsd tries the next when this one fails. */
enum { CLASS_PATIENCE_MS = 5000 };

typedef struct {
    connection connection;
    channels channels;
    jpl_model model;
    bool from_file;
} backend;

/* ---- Discovery ---- */

static void list_printer(void *context, const found_printer *found)
{
    char info[sizeof found->name + sizeof found->place + sizeof " ()"];
    (void)context;
    snprintf(info, sizeof info, "%s (%s)", found->name, found->place);
    cupsBackendReport(found->kind == URI_TCP ? "network" : "direct", found->uri, found->name, info,
                      found->device_id, NULL);
}

static int list_printers(void)
{
    cupsBackendReport("network", URI_SCHEME, "Unknown", "JPL label printer", NULL, NULL);
    discover_usb(list_printer, NULL);
    discover_network(list_printer, NULL);
    return CUPS_BACKEND_OK;
}

/* ---- The host ---- */

static bool attend(void *context)
{
    backend *self = context;
    channels_serve(&self->channels, &self->connection);
    return !cancel_requested();
}

static void relay(void *context, const uint8_t *bytes, size_t length)
{
    const backend *self = context;
    channels_relay(&self->channels, bytes, length);
}

static void show_total(uint64_t labels)
{
    log_line("PAGE", "total %" PRIu64, labels);
}

/* cupsd adds a filter's count to the total, so with a filter running the total must come last. */
static void progress(void *context, uint64_t labels)
{
    const backend *self = context;
    log_line("INFO", "Printing label %" PRIu64 ".", labels);
    if (self->from_file)
        show_total(labels);
}

/* rastertojpl counts the pages that it makes, and one long page takes several print commands. */
static bool came_as_jpl(void)
{
    const char *type = getenv("CONTENT_TYPE");
    return !type || strcmp(type, "application/vnd.jpl") == 0 || strcmp(type, CUPS_FORMAT_RAW) == 0;
}

/* ---- A job ---- */

/* Only USB and serial ports need root. */
static void give_up_root(void)
{
    const struct passwd *user = geteuid() == 0 ? getpwnam("lp") : NULL;
    if (user && (setgroups(0, NULL) != 0 || setgid(user->pw_gid) != 0 || setuid(user->pw_uid) != 0))
        log_line("DEBUG", "Cannot become the user lp: %s", strerror(errno));
}

/* lpstat shows only the last of a job's gravest messages, so that one must hold everything. */
static void show_ending(const delivery_report *report, const connection *c)
{
    if (report->labels)
        queue_show_message(c->conditions);
    if (report->outcome == DELIVERY_FAILED || report->outcome == DELIVERY_UNREACHED)
        log_line("ERROR", "The job failed: %s.%s%s", report->error, *report->summary ? " " : "",
                 report->summary);
    else if (*report->summary)
        log_line("WARNING", "%s", report->summary);
}

/* Any other code would have cupsd print the job again from its first label. */
static int exit_code(const delivery_report *report, const connection *c)
{
    if (report->outcome == DELIVERY_DONE || report->outcome == DELIVERY_CANCELLED)
        return CUPS_BACKEND_OK;
    if (report->may_have_printed)
        return CUPS_BACKEND_CANCEL;
    return c->unusable ? CUPS_BACKEND_STOP : CUPS_BACKEND_FAILED;
}

static int print_job(backend *self, const device_uri *uri, const job_input *input)
{
    const host cupsd = {.context = self,
                        .attend = attend,
                        .message = queue_say,
                        .conditions = queue_show_conditions,
                        .progress = progress,
                        .relay = relay};
    transport way = transport_for(uri);
    connection *c = &self->connection;
    *c = (connection){.transport = &way,
                      .host = &cupsd,
                      .model = &self->model,
                      .patience_ms = getenv("CLASS") ? CLASS_PATIENCE_MS : 0,
                      .owed = queue_owed()};
    if (uri->kind == URI_TCP)
        give_up_root();

    delivery_report report = deliver(c, input);
    channels_serve(&self->channels, c);
    queue_note_owed(queue_owed(), c->owed);
    if (report.labels && !self->from_file && came_as_jpl())
        show_total(report.labels);
    show_ending(&report, c);
    int code = exit_code(&report, c);
    *c = (connection){0};
    return code;
}

/* With a filter before it, a backend gets the copies already made. */
static int print_file(backend *self, const device_uri *uri, const arguments *given)
{
    int fd = arguments_copies_allowed(given) ? arguments_open(given) : -1;
    if (fd < 0)
        return CUPS_BACKEND_CANCEL;
    self->from_file = true;
    job_input input = input_from_fd(&fd, (unsigned)given->copies);
    int code = print_job(self, uri, &input);
    close(fd);
    return code;
}

int main(int argc, char **argv)
{
    backend self = {.channels = channels_find()};
    if (argc == 1)
        return list_printers();
    arguments given;
    if (!arguments_parse(argc, argv, "DEVICE_URI=URI " URI_SCHEME, &given))
        return CUPS_BACKEND_FAILED;
    cancel_on_signals();

    device_uri uri;
    const char *text = getenv("DEVICE_URI");
    if (!uri_parse(text ? text : argv[0], &uri)) {
        log_line("ERROR", "The device URI is wrong: %s.", uri.error);
        return CUPS_BACKEND_STOP;
    }
    self.model = queue_printer(uri_model(&uri, NULL), given.options);
    if (given.file)
        return print_file(&self, &uri, &given);
    int fd = STDIN_FILENO;
    job_input input = input_from_fd(&fd, 1);
    return print_job(&self, &uri, &input);
}
