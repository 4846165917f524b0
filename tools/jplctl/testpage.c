/* jplctl testpage */
#include "jpl/table.h"
#include "tools/jplctl/remote.h"
#include "tools/jplctl/test_labels.h"

#include <signal.h>
#include <strings.h>

/* 0 after a message. */
static unsigned parts_named(const char *name)
{
    static const struct {
        const char *name;
        unsigned part;
    } parts[] = {{"ruler", TEST_RULER},
                 {"darkness", TEST_DARKNESS},
                 {"density", TEST_DARKNESS},
                 {"encoding", TEST_ENCODING}};
    for (size_t i = 0; i < JPL_COUNT(parts); i++)
        if (strcasecmp(parts[i].name, name) == 0)
            return parts[i].part;
    cli_misuse("--only is ruler, darkness or encoding, not \"%s\"", name);
    return 0;
}

static bool is_alignment(const char *name)
{
    static const char *const names[] = {"left", "center", "centre", "right"};
    for (size_t i = 0; i < JPL_COUNT(names); i++)
        if (strcasecmp(names[i], name) == 0)
            return true;
    return !cli_misuse("--align is left, center or right, not \"%s\"", name);
}

static bool read_order(const ctl_call *call, test_order *order)
{
    const char *only = ctl_value(call, "only");
    const char *size = ctl_value(call, "size");
    *order = (test_order){.parts = only ? parts_named(only) : TEST_ALL,
                          .model = call->model,
                          .align = ctl_value(call, "align")};
    return order->parts && (!order->align || is_alignment(order->align)) &&
           (!size || label_size_parse(size, &order->size));
}

static int print_at_uri(const ctl_call *call, test_order order)
{
    remote printer;
    if (!remote_parse(call, call->operands[0], &printer))
        return CLI_USAGE;
    if (!printer.model_named && order.align)
        return cli_misuse("--align needs --model, for the width of the head");
    if (!printer.model_named)
        cli_say("assuming a generic printer; if nothing prints, give --model");
    order.size = order.size.width > 0 ? order.size : test_labels_usual_size;
    return test_labels_send(&printer, order);
}

static int run(const ctl_call *call)
{
    test_order order;
    if (!read_order(call, &order))
        return CLI_USAGE;
    if (!call->queue)
        return print_at_uri(call, order);
    signal(SIGPIPE, SIG_IGN);
    return test_labels_print_on_queue(call->queue, order) ? CLI_OK : CLI_FAILED;
}

const ctl_command ctl_testpage = {
    .name = "testpage",
    .operands = "URI|QUEUE",
    .min_operands = 1,
    .max_operands = 1,
    .through_cups = true,
    .summary = "print labels that show the position, darkness and encoding to set",
    .details = "A ruler, six steps of darkness if the model has them, and one pattern in three\n"
               "encodings. A queue supplies the model, size and alignment. \"man jplctl\" says\n"
               "what to set from each label.\n",
    .options = {{"size", "WxH", "the loaded labels (default: the queue's, or 40x30)"},
                {"align", "SIDE", "where they lie under the head: left, center or right"},
                {"only", "PART", "print only: ruler, darkness or encoding"},
                REMOTE_WAIT_OPTION},
    .run = run,
};
