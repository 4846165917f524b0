/* jplctl send */
#include "document/format.h"
#include "tools/jplctl/remote.h"
#include "tools/jplctl/text/compile.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

#define MAX_HELD (256UL << 20U) /* of an input that is to be repeated and cannot be rewound */

/* An input whose first bytes have been read already, to see what it is. */
typedef struct {
    const char *path;
    FILE *file;
    int fd;
    bool rewinds;
    uint8_t head[16 * FORMAT_HEAD_SIZE]; /* label text may start with many comments */
    memory_source seen;
    job_input first, rest;
} peeked;

/* A kiosk's pipe may stay silent after one short label, so only text is worth waiting for. */
static bool peek(peeked *in)
{
    in->rewinds = lseek(in->fd, 0, SEEK_CUR) == 0;
    in->seen.bytes = in->head;
    ssize_t got;
    do {
        got = read(in->fd, in->head + in->seen.length, sizeof in->head - in->seen.length);
        if (got < 0 && errno != EAGAIN)
            return !cli_fail("cannot read %s: %s", cli_input_name(in->path), strerror(errno));
        in->seen.length += got > 0 ? (size_t)got : 0;
    } while (got > 0 && format_of(in->head, in->seen.length).id == FORMAT_TEXT &&
             in->seen.length < FORMAT_HEAD_SIZE);
    return true;
}

static input_result read_peeked(void *context, uint8_t *bytes, size_t size, int timeout_ms,
                                size_t *length)
{
    peeked *in = context;
    const job_input *from = in->seen.at < in->seen.length ? &in->first : &in->rest;
    return from->read(from->context, bytes, size, timeout_ms, length);
}

/* False after a message. Other text passes, for a printer in receipt mode. */
static bool is_for_the_printer(const peeked *in, const char *printer)
{
    const char *name = cli_input_name(in->path);
    file_format format = format_of(in->head, in->seen.length);
    if (format.id == FORMAT_TEXT && is_label_text(in->head, in->seen.length))
        return !cli_fail("%s is label text, not a JPL stream. Print it with: jplctl build --model "
                         "MODEL %s | jplctl send %s",
                         name, in->path, printer);
    if (format.id == FORMAT_FOREIGN)
        return !cli_fail("%s is %s, not a JPL stream. Save it as a PDF or PNG, for jplctl print",
                         name, format.name);
    if (format.id == FORMAT_TEXT)
        cli_say("%s is plain text, and goes out as it is; jplctl print makes labels of it", name);
    else if (format.id != FORMAT_UNKNOWN)
        return !cli_fail("%s is %s, not a JPL stream. Print it with: jplctl print %s %s", name,
                         format.name, printer, in->path);
    return true;
}

static int send_from_memory(remote *printer, const peeked *in, unsigned copies)
{
    jpl_buffer job = {0};
    bool held = jpl_buffer_append(&job, in->head, in->seen.length) || !cli_fail("out of memory");
    int status = held && cli_read_rest(in->file, in->path, MAX_HELD, &job)
                     ? remote_send_bytes(printer, job.bytes, job.length, copies)
                     : CLI_FAILED;
    jpl_buffer_free(&job);
    return status;
}

static int send_peeked(remote *printer, peeked *in, unsigned copies)
{
    in->rest = input_from_fd(&in->fd, copies);
    if (in->rewinds && in->rest.rewind(in->rest.context))
        return remote_send(printer, &in->rest);
    if (copies > 1)
        return send_from_memory(printer, in, copies);
    in->first = input_from_memory(&in->seen, 1);
    return remote_send(printer, &(job_input){.context = in, .read = read_peeked, .copies = 1});
}

static int run(const ctl_call *call)
{
    remote printer;
    unsigned copies;
    if (!ctl_copies(call, NULL, &copies) || !remote_parse(call, call->operands[0], &printer))
        return CLI_USAGE;
    peeked in = {.path = ctl_file(call, 1)};
    in.file = cli_open(in.path);
    if (!in.file)
        return CLI_FAILED;
    in.fd = fileno(in.file);
    bool taken =
        peek(&in) && (ctl_value(call, "raw") ||
                      is_for_the_printer(&in, call->queue ? call->queue : call->operands[0]));
    int status = taken ? send_peeked(&printer, &in, copies) : CLI_FAILED;
    cli_close(in.file, in.path);
    return status;
}

const ctl_command ctl_send = {
    .name = "send",
    .operands = "URI [FILE]",
    .min_operands = 1,
    .max_operands = 2,
    .summary = "print a JPL stream, each label once",
    .details =
        "It waits while the printer is out of paper or open. The exit code is 3 if a warning\n"
        "names something that may not have printed.\n",
    .options = {{"copies", "N", "send the whole stream N times"},
                {"raw", NULL, "send it even if it is a PDF, a picture or label text"},
                REMOTE_WAIT_OPTION},
    .run = run,
};
