#include "app/worker.h"

#include "app/labels.h"
#include "delivery/clock.h"
#include "document/scratch.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

/* For it to start, and to say for itself which page took too long. */
enum { GRACE_MS = 5000 };

static void allow_time(worker *self)
{
    self->deadline = clock_ms() + (int64_t)(1000 * self->seconds) + GRACE_MS;
}

/* Returns an errno. It leads a process group, so that Ghostscript can be stopped with it. */
static int spawn(worker *self, const char *task, const char *options, int file, int output)
{
    const char *words[] = {LABELS_PROGRAM, task, options, NULL};
    char *arguments[sizeof words / sizeof *words];
    memcpy(arguments, words, sizeof words);
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, file, STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&actions, self->messages, STDERR_FILENO);
#ifdef HAVE_POSIX_SPAWN_FILE_ACTIONS_ADDCLOSEFROM_NP
    posix_spawn_file_actions_addclosefrom_np(&actions, STDERR_FILENO + 1);
#endif
    /* Still this very program, after an upgrade has replaced its file. */
    int error =
        posix_spawn(&self->process, "/proc/self/exe", &actions, &attributes, arguments, environ);
    posix_spawn_file_actions_destroy(&actions);
    posix_spawnattr_destroy(&attributes);
    return error;
}

bool worker_start(worker *self, const char *task, int file, const job_order *order, failure *why)
{
    *self = (worker){.messages = scratch_open(papplGetTempDir(), why), .seconds = order->seconds};
    if (self->messages < 0)
        return false;
    int ends[2] = {-1, -1};
    int error = pipe2(ends, O_CLOEXEC) == 0 && lseek(file, 0, SEEK_SET) == 0
                    ? spawn(self, task, order->options, file, ends[1])
                    : errno;
    close(ends[1]);
    self->output = ends[0];
    allow_time(self);
    if (!error)
        return true;
    close(self->output);
    close(self->messages);
    return fail_with(why, "No process can be started for the file: %s", strerror(error));
}

static input_result judge(worker *self, input_result result)
{
    self->has_ended = result == INPUT_END;
    if (result == INPUT_DATA && !self->is_timed_whole)
        allow_time(self);
    self->is_late |= !self->has_ended && clock_ms() > self->deadline;
    return self->is_late ? INPUT_END : result;
}

input_result worker_peek(worker *self)
{
    struct pollfd wanted = {.fd = self->output, .events = POLLIN};
    bool is_quiet = poll(&wanted, 1, HOST_SLICE_MS) <= 0;
    return judge(self, is_quiet ? INPUT_NOT_YET : wanted.revents & POLLIN ? INPUT_DATA : INPUT_END);
}

static input_result read_output(void *context, uint8_t *bytes, size_t size, int timeout_ms,
                                size_t *length)
{
    worker *self = context;
    job_input plain = input_from_fd(&self->output, 1);
    return judge(self, plain.read(plain.context, bytes, size, timeout_ms, length));
}

job_input worker_output(worker *self)
{
    return (job_input){.context = self, .read = read_output};
}

static const char *after(const char *level, const char *line)
{
    return strncmp(line, level, strlen(level)) == 0 ? line + strlen(level) : NULL;
}

static void pass_on_messages(int messages, const host *listener, failure *why)
{
    FILE *lines = lseek(messages, 0, SEEK_SET) == 0 ? fdopen(messages, "r") : NULL;
    for (char line[1024]; lines && fgets(line, sizeof line, lines);) {
        line[strcspn(line, "\n")] = '\0';
        const char *error = after("ERROR: ", line);
        const char *warning = after("WARNING: ", line);
        if (error)
            fail_with(why, "%s", error);
        else
            host_say(listener, warning ? HOST_WARNING : HOST_DEBUG, "%s", warning ? warning : line);
    }
    if (lines)
        fclose(lines);
    else
        close(messages);
}

bool worker_finish(worker *self, const host *listener, failure *why)
{
    int status = 0;
    if (!self->has_ended)
        kill(-self->process, SIGKILL);
    while (waitpid(self->process, &status, 0) < 0 && errno == EINTR)
        continue;
    close(self->output);
    pass_on_messages(self->messages, listener, why);
    if (self->is_late)
        return fail_with(why,
                         "The file takes longer than the limit of %g s. jplTimeLimit sets another",
                         self->seconds);
    return !self->has_ended || status == 0 ||
           fail_with(why, "The reader of the file stopped (%s), so it is probably damaged",
                     WIFSIGNALED(status) ? strsignal(WTERMSIG(status)) : "with no message");
}
