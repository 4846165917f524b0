/* jplctl send */
#include "imaging/settings.h"
#include "tools/jplctl/remote.h"

#include <unistd.h>

#define MAX_HELD (256UL << 20U) /* of an input that is to be repeated and cannot be rewound */

static int send_from_memory(remote *printer, const char *path, unsigned copies)
{
    jpl_buffer job = {0};
    int status = cli_read(path, MAX_HELD, &job)
                     ? remote_send_bytes(printer, job.bytes, job.length, copies)
                     : CLI_FAILED;
    jpl_buffer_free(&job);
    return status;
}

static int send_file(remote *printer, const char *path, unsigned copies)
{
    FILE *file = cli_open(path);
    if (!file)
        return CLI_FAILED;
    int fd = fileno(file);
    job_input input = input_from_fd(&fd, copies);
    int status = copies == 1 || lseek(fd, 0, SEEK_CUR) == 0
                     ? remote_send(printer, &input)
                     : send_from_memory(printer, path, copies);
    cli_close(file, path);
    return status;
}

static int run(const ctl_call *call)
{
    remote printer;
    uint64_t copies = 1;
    const char *count = ctl_value(call, "copies");
    if (count && !(cli_number(count, MAX_COPIES, &copies) && copies))
        return cli_misuse("--copies takes a number from 1 to %d, not \"%s\"", MAX_COPIES, count);
    if (!remote_parse(call, call->operands[0], &printer))
        return CLI_USAGE;
    return send_file(&printer, call->operand_count > 1 ? call->operands[1] : "-", (unsigned)copies);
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
    .options = {{"copies", "N", "send the whole stream N times"}, REMOTE_WAIT_OPTION},
    .run = run,
};
