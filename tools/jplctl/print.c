/* jplctl print */
#include "delivery/output.h"
#include "spooler/cancel.h"
#include "tools/jplctl/layout_job.h"
#include "tools/jplctl/remote.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum { READ_END, WRITE_END };

/* A closed pipe means that the sender has given up, and has said why. */
static bool pass_on(void *context, const uint8_t *bytes, size_t length, failure *why)
{
    const int *ends = context;
    (void)why;
    if (write_all(ends[WRITE_END], bytes, length))
        return true;
    raise(SIGTERM);
    return false;
}

/* So that the printer is left alone if the file gives no label. */
static bool first_label_comes(int from)
{
    struct pollfd wanted = {.fd = from, .events = POLLIN};
    while (poll(&wanted, 1, HOST_SLICE_MS) <= 0)
        if (cancel_requested())
            return !cli_fail("cancelled");
    return wanted.revents & POLLIN;
}

static bool ends_well(pid_t maker, bool is_needed)
{
    int status = 0;
    if (!is_needed)
        kill(maker, SIGTERM);
    while (waitpid(maker, &status, 0) < 0 && errno == EINTR)
        continue;
    if (WIFSIGNALED(status))
        cli_say("making the labels ended with: %s", strsignal(WTERMSIG(status)));
    return status == 0;
}

static int send_labels(remote *printer, int from, pid_t maker)
{
    job_input labels = input_from_fd(&from, 1);
    bool comes = first_label_comes(from);
    int status = comes ? remote_send(printer, &labels) : CLI_FAILED;
    close(from);
    bool is_needed = comes ? status != CLI_FAILED : !cancel_requested();
    return ends_well(maker, is_needed) ? status : CLI_FAILED;
}

/* A second process makes the labels, as a filter would, so that the first prints at once. */
static int print_job(layout_job *job, remote *printer, int ends[2])
{
    cli_progress("Preparing the labels");
    pid_t maker = pipe(ends) == 0 ? fork() : -1;
    if (maker < 0)
        return cli_fail("cannot start a process: %s", strerror(errno));
    if (maker == 0) {
        close(ends[READ_END]);
        fcntl(ends[WRITE_END], F_SETFD, FD_CLOEXEC);
        job->asked.send = pass_on;
        _exit(layout_job_run(job) ? CLI_OK : CLI_FAILED);
    }
    close(ends[WRITE_END]);
    return send_labels(printer, ends[READ_END], maker);
}

static int run(const ctl_call *call)
{
    remote printer;
    int ends[2];
    if (!remote_parse(call, call->operands[0], &printer))
        return CLI_USAGE;
    const char *queue = ctl_value(call, "queue");
    layout_job job = {.path = ctl_file(call, 1),
                      .queue = queue ? queue : call->queue,
                      .model = printer.model_named ? printer.model : NULL,
                      .context = ends};
    if (queue && !call->model)
        job.model = NULL;
    unsigned copies;
    int status = layout_job_open(&job, call);
    if (status == CLI_OK && !ctl_copies(call, options_text(&job.options, "copies"), &copies))
        status = CLI_USAGE;
    if (status == CLI_OK) {
        job.asked.copies = (int)copies;
        printer.model = job.options.model;
        status = print_job(&job, &printer, ends);
    }
    layout_job_close(&job);
    return status;
}

const ctl_command ctl_print = {
    .name = "print",
    .operands = "URI [FILE]",
    .min_operands = 1,
    .max_operands = 2,
    .summary = "print a PDF, picture or text without CUPS, each label once",
    .details = "The labels are those that preview shows. A queue's name supplies the model, size\n"
               "and options; with an address, give --model and --size. It waits while the printer\n"
               "is out of paper or open. The exit code is 3 if a label may not have printed.\n",
    .options = {LAYOUT_JOB_OPTIONS,
                {"copies", "N", "print each label N times"},
                {"queue", "QUEUE", "take the model, size and options from this queue"},
                REMOTE_WAIT_OPTION},
    .run = run,
};
