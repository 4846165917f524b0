/*
 * A printer, as jplctl's commands see it: named by a URI, asked how it is, and sent streams through
 * the backend's delivery. To find printers, see transport/discover.h.
 */
#ifndef JPLCTL_REMOTE_H
#define JPLCTL_REMOTE_H

#include "delivery/input.h"
#include "delivery/inquiry.h"
#include "tools/jplctl/jplctl.h"

/* Exit codes beyond those of cli.h. */
enum {
    CTL_TROUBLE = 3, /* the printer is not ready, or something may not have printed */
    CTL_SILENT = 4   /* it does not tell its status */
};

/* A command that lists this among its options has remote_parse() obey it. */
#define REMOTE_WAIT_OPTION                                                                         \
    {                                                                                              \
        "wait", "SECONDS", "keep trying to connect for this long"                                  \
    }

/* It owns nothing: each call below connects, and disconnects again. */
typedef struct {
    transport transport;    /* its `error` says why the printer was not reached */
    const jpl_model *model; /* from --model, the URI, or else the default; may be changed */
    bool model_named;
    int patience_ms;
} remote;

/* False after a message about the command line. */
bool remote_parse(const ctl_call *call, const char *uri, remote *printer);

/* Says nothing itself. */
printer_status remote_ask(remote *printer);

/* Unless a model was named, takes the first of the family that the printer answers as. */
void remote_adopt_family(remote *printer, const printer_status *status);

/*
 * These wait for as long as the printer is not ready, say why, and end on Ctrl-C. They return an
 * exit code, after a message unless it is CLI_OK.
 */
int remote_send(remote *printer, const job_input *input);
int remote_send_bytes(remote *printer, const uint8_t *bytes, size_t length, unsigned copies);

#endif
