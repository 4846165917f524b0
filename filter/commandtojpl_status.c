#include "filter/commandtojpl_status.h"

#include "delivery/inquiry.h"
#include "spooler/cancel.h"
#include "spooler/log.h"
#include "spooler/queue.h"

#include <cups/sidechannel.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

enum { BACK_CHANNEL_FD = 3 };

#define CONNECT_SECONDS 10.0

/* Behind another backend, the way to the printer is standard output and the back channel. */

/* A backend answers a drain only once it has connected. One that never answers is asked anyway. */
static transport_result await_backend(transport *t, const host *h)
{
    (void)t;
    (void)h;
    char unused;
    int length = sizeof unused;
    cupsSideChannelDoRequest(CUPS_SC_CMD_DRAIN_OUTPUT, &unused, &length, CONNECT_SECONDS);
    return TRANSPORT_OK;
}

static void leave_open(transport *t)
{
    (void)t;
}

static transport_result read_back_channel(transport *t, uint8_t *bytes, size_t size, int timeout_ms,
                                          size_t *moved)
{
    (void)t;
    transport back = {.fd = BACK_CHANNEL_FD};
    return fd_read(&back, bytes, size, timeout_ms, moved) == TRANSPORT_OK ? TRANSPORT_OK
                                                                          : TRANSPORT_ENDED;
}

static bool ask_through_backend(const jpl_model *model)
{
    static const transport_ops ops = {
        .open = await_backend, .close = leave_open, .write = fd_write, .read = read_back_channel};
    transport way = {.ops = &ops, .fd = STDOUT_FILENO, .two_way = true};
    const host filter = {.attend = cancel_attend};
    connection c = {.transport = &way, .host = &filter, .model = model};
    printer_status status = inquire(&c);
    if (status.answers)
        queue_show_conditions(NULL, status.conditions);
    else
        log_line("INFO", "The printer does not tell its status.");
    errno = EPIPE;
    return status.reached || cancel_requested();
}

/* A byte of padding makes CUPS's backends connect, and makes ours ask and report by itself. */
bool report_status(const jpl_model *model)
{
    const char *uri = getenv("DEVICE_URI");
    bool ours = uri && strncasecmp(uri, URI_SCHEME ":", strlen(URI_SCHEME ":")) == 0;
    return write(STDOUT_FILENO, "", 1) == 1 && (ours || ask_through_backend(model));
}
