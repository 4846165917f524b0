#include "tools/jplctl/remote.h"

#include "delivery/delivery.h"
#include "spooler/cancel.h"

#include <inttypes.h>
#include <signal.h>

enum { MAX_WAIT_SECONDS = 86400 };

typedef struct {
    bool warned;
    unsigned shown; /* conditions */
} sending;

bool remote_parse(const ctl_call *call, const char *uri, remote *printer)
{
    device_uri parsed;
    uint64_t seconds = 0;
    const char *wait = ctl_value(call, "wait");
    if (wait && !cli_number(wait, MAX_WAIT_SECONDS, &seconds))
        return !cli_misuse("--wait takes whole seconds up to %d, not \"%s\"", MAX_WAIT_SECONDS,
                           wait);
    if (!uri_parse(uri, &parsed))
        return !cli_misuse("the URI \"%s\" is wrong: %s", uri, parsed.error);
    *printer = (remote){.transport = transport_for(&parsed),
                        .model = uri_model(&parsed, call->model),
                        .model_named = call->model || parsed.model,
                        .patience_ms = seconds ? (int)seconds * 1000 : CONNECTION_TRY_ONCE};
    return true;
}

static connection connection_to(remote *printer, const host *h)
{
    return (connection){.transport = &printer->transport,
                        .host = h,
                        .model = printer->model,
                        .patience_ms = printer->patience_ms};
}

printer_status remote_ask(remote *printer)
{
    const host quiet = {0};
    connection c = connection_to(printer, &quiet);
    signal(SIGPIPE, SIG_IGN);
    return inquire(&c);
}

void remote_adopt_family(remote *printer, const printer_status *status)
{
    for (size_t i = 0; !printer->model_named && status->answers && jpl_model_at(i); i++)
        if (printer->model->dialect->family != status->family)
            printer->model = jpl_model_at(i);
}

static void show_message(void *context, host_level level, const char *text)
{
    sending *self = context;
    self->warned |= level == HOST_WARNING;
    if (level != HOST_DEBUG)
        cli_say("%s%s", level == HOST_WARNING ? "warning: " : "", text);
}

/* While it connects, the messages already say what goes wrong. */
static void show_conditions(void *context, unsigned conditions)
{
    sending *self = context;
    if (conditions & JPL_CONNECTING)
        return;
    for (const jpl_condition_name *name = jpl_condition_names; name->keyword; name++)
        if (conditions & ~self->shown & name->condition)
            cli_say("%s", name->message);
    self->shown = conditions;
}

static void show_progress(void *context, uint64_t labels)
{
    (void)context;
    cli_progress("Printing label %" PRIu64, labels);
}

int remote_send(remote *printer, const job_input *input)
{
    sending self = {0};
    const host terminal = {.context = &self,
                           .attend = cancel_attend,
                           .message = show_message,
                           .conditions = show_conditions,
                           .progress = show_progress};
    connection c = connection_to(printer, &terminal);
    cancel_on_signals();
    delivery_report report = deliver(&c, input);
    if (c.owed)
        cli_say(
            "The printer may hold part of a command. Switch it off and on before the next job.");
    if (*report.summary)
        cli_say("%s", report.summary);
    if (report.outcome == DELIVERY_CANCELLED)
        return cli_fail("cancelled; labels sent: %" PRIu64, report.labels);
    if (report.outcome != DELIVERY_DONE)
        return cli_fail("%s", report.error);
    return self.warned ? CTL_TROUBLE : CLI_OK;
}

int remote_send_bytes(remote *printer, const uint8_t *bytes, size_t length, unsigned copies)
{
    memory_source source = {.bytes = bytes, .length = length};
    job_input input = input_from_memory(&source, copies);
    return remote_send(printer, &input);
}
