/* jplctl feed, cut, selftest, calibrate and mode: each sends one command. */
#include "delivery/commands.h"
#include "tools/jplctl/remote.h"

#include <strings.h>

static int send_one(remote *printer, jpl_op op, const char *name)
{
    if (!jpl_model_has(printer->model, op))
        return cli_fail("the %s has no known command for %s", printer->model->description, name);
    short_command command = command_bytes(printer->model, &(jpl_command){.op = op});
    return remote_send_bytes(printer, command.bytes, command.length, 1);
}

static int act(const ctl_call *call, jpl_op op, const char *name)
{
    remote printer;
    return remote_parse(call, call->operands[0], &printer) ? send_one(&printer, op, name)
                                                           : CLI_USAGE;
}

static int feed(const ctl_call *call)
{
    return ctl_value(call, "back") ? act(call, JPL_FEED_BACK, "feeding back")
                                   : act(call, JPL_FEED, "feeding");
}

static int cut(const ctl_call *call)
{
    return act(call, ctl_value(call, "partial") ? JPL_CUT_PARTIAL : JPL_CUT_FULL, "cutting");
}

static int self_test(const ctl_call *call)
{
    return act(call, JPL_SELF_TEST, "a self-test");
}

static int calibrate(const ctl_call *call)
{
    return act(call, JPL_CALIBRATE, "calibrating");
}

/* ---- Modes ---- */

typedef struct {
    const char *name;
    jpl_op op, otherwise; /* the second is for a model that lacks the first */
} mode;

static const mode *find_mode(const char *name)
{
    static const mode modes[] = {{"label", JPL_LABEL_MODE, JPL_DAPU_LABEL_MODE},
                                 {"receipt", JPL_RECEIPT_MODE, JPL_DAPU_RECEIPT_MODE},
                                 {"mark", JPL_MARK_ON, JPL_MARK_ON},
                                 {"black-mark", JPL_MARK_ON, JPL_MARK_ON},
                                 {"gap", JPL_MARK_OFF, JPL_MARK_OFF}};
    for (size_t i = 0; i < JPL_COUNT(modes); i++)
        if (strcasecmp(modes[i].name, name) == 0)
            return &modes[i];
    return NULL;
}

/* The families set their modes differently, and the answer to a status query tells them apart. */
static bool learn_family(remote *printer)
{
    printer_status status = remote_ask(printer);
    remote_adopt_family(printer, &status);
    return status.reached;
}

static int set_mode(const ctl_call *call)
{
    remote printer;
    const mode *wanted = find_mode(call->operands[1]);
    if (!wanted)
        return cli_misuse("the mode is label, receipt, mark or gap, not \"%s\"", call->operands[1]);
    if (!remote_parse(call, call->operands[0], &printer))
        return CLI_USAGE;
    if (!printer.model_named && !learn_family(&printer))
        return cli_fail("%s", printer.transport.error);
    return send_one(&printer,
                    jpl_model_has(printer.model, wanted->op) ? wanted->op : wanted->otherwise,
                    "that mode");
}

#define TAKES_URI .operands = "URI", .min_operands = 1, .max_operands = 1

const ctl_command ctl_feed = {
    .name = "feed",
    TAKES_URI,
    .summary = "feed the paper until a gap is at the tear bar",
    .options = {{"back", NULL, "pull it back to the print position instead"}, REMOTE_WAIT_OPTION},
    .run = feed,
};

const ctl_command ctl_cut = {
    .name = "cut",
    TAKES_URI,
    .summary = "cut the paper",
    .options = {{"partial", NULL, "leave a bridge uncut"}, REMOTE_WAIT_OPTION},
    .run = cut,
};

const ctl_command ctl_selftest = {
    .name = "selftest",
    TAKES_URI,
    .summary = "print the printer's own test page",
    .options = {REMOTE_WAIT_OPTION},
    .run = self_test,
};

const ctl_command ctl_calibrate = {
    .name = "calibrate",
    TAKES_URI,
    .summary = "calibrate the gap sensor on the loaded labels",
    .options = {REMOTE_WAIT_OPTION},
    .run = calibrate,
};

const ctl_command ctl_mode = {
    .name = "mode",
    .operands = "URI MODE",
    .min_operands = 2,
    .max_operands = 2,
    .summary = "set the printer's mode: label, receipt, mark or gap",
    .details =
        "label and receipt choose the kind of paper. mark finds labels by a black mark, and\n"
        "gap switches that off again. The printer may store the mode, so set it only once.\n",
    .options = {REMOTE_WAIT_OPTION},
    .run = set_mode,
};
