#include "document/pdf/ghostscript.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

/* Its descriptors. */
enum { COMMANDS, MESSAGES, ERRORS, DOCUMENT, OUTPUT, DESCRIPTOR_COUNT };

/* With the usual 64 KB, the two processes would take turns fifty times a label. */
enum { PIPE_BYTES = 1 << 20 };

struct ghostscript {
    pid_t process;
    int commands, messages;
    patience while_waiting;
    double seconds_allowed, seconds_waited;
    failure *why;
    char said[2048], answer[256];
    uint8_t *long_row;
    size_t long_row_size;
    input output;
};

/* Also keeps a talkative file from filling the pipe, and Ghostscript from stopping at it. */
static void hear_messages(ghostscript *self)
{
    enum { HALF = sizeof self->said / 2 };
    for (int reads = 0; reads < 100; reads++) {
        size_t used = strlen(self->said);
        if (used >= HALF + HALF / 2) {
            memmove(self->said, self->said + used - HALF, HALF + 1);
            used = HALF;
        }
        ssize_t count = read(self->messages, self->said + used, sizeof self->said - 1 - used);
        self->said[used + (size_t)(count > 0 ? count : 0)] = '\0';
        if (count <= 0)
            break;
    }
}

bool ghostscript_said(ghostscript *self, const char *words)
{
    hear_messages(self);
    return strstr(self->said, words);
}

static bool keep_waiting(void *context, double seconds)
{
    ghostscript *self = context;
    if (seconds > 0.01)
        hear_messages(self);
    if ((self->seconds_waited += seconds) > self->seconds_allowed)
        return fail_with(
            self->why, "Drawing it takes longer than the limit of %g s. jplTimeLimit sets another",
            self->seconds_allowed);
    return self->while_waiting.waited(self->while_waiting.context, seconds);
}

void ghostscript_allow(ghostscript *self, double seconds)
{
    self->seconds_allowed = seconds;
    self->seconds_waited = 0;
}

/* Returns an errno. The program may ignore or block signals, and Ghostscript must not. */
static int spawn(pid_t *process, const char *prelude, const posix_spawn_file_actions_t *actions)
{
    char memory[20];
    snprintf(memory, sizeof memory, "-K%d", GHOSTSCRIPT_MEMORY_MB * 1024);
    /* Smoothing would blur a picture's bars. Colour management would make yellow 3% grey. */
    const char *words[] = {"gs",
                           memory,
                           "-q",
                           "-dSAFER",
                           "-dNOPAUSE",
                           "-dInterpolateControl=0",
                           "-dUseFastColor",
                           "-sDEVICE=bit",
                           "-r72",
                           ("-sOutputFile=" GHOSTSCRIPT_OUTPUT),
                           ("--permit-file-read=" GHOSTSCRIPT_INPUT),
                           "-c",
                           prelude,
                           "(%stdin) (r) file cvx exec quit", /* "-" would wait for 1 KB of it */
                           NULL};
    char *arguments[sizeof words / sizeof *words];
    memcpy(arguments, words, sizeof words);

    posix_spawnattr_t attributes;
    sigset_t signals;
    posix_spawnattr_init(&attributes);
    sigfillset(&signals);
    posix_spawnattr_setsigdefault(&attributes, &signals);
    sigemptyset(&signals);
    posix_spawnattr_setsigmask(&attributes, &signals);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGDEF | POSIX_SPAWN_SETSIGMASK);
    int error = posix_spawnp(process, "gs", actions, &attributes, arguments, environ);
    posix_spawnattr_destroy(&attributes);
    return error;
}

/* Each goes by way of a high number, as one of ours may have the number that another is to get. */
static int spawn_with(pid_t *process, const char *prelude, const int ends[DESCRIPTOR_COUNT])
{
    int high[DESCRIPTOR_COUNT];
    int error = 0;
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    for (int i = 0; i < DESCRIPTOR_COUNT; i++) {
        high[i] = fcntl(ends[i], F_DUPFD_CLOEXEC, DESCRIPTOR_COUNT);
        error = high[i] < 0 ? errno : error;
        posix_spawn_file_actions_adddup2(&actions, high[i], i);
    }
#ifdef HAVE_POSIX_SPAWN_FILE_ACTIONS_ADDCLOSEFROM_NP
    posix_spawn_file_actions_addclosefrom_np(&actions, DESCRIPTOR_COUNT);
#endif
    error = error ? error : spawn(process, prelude, &actions);
    posix_spawn_file_actions_destroy(&actions);
    for (int i = 0; i < DESCRIPTOR_COUNT; i++)
        close(high[i]);
    return error;
}

/* Commands go through a socket, which can be written without SIGPIPE after Ghostscript has died. */
static int connect_and_spawn(ghostscript *self, int file, const char *prelude)
{
    int commands[2] = {-1, -1};
    int messages[2] = {-1, -1};
    int output[2] = {-1, -1};
    bool connected = socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, commands) == 0 &&
                     pipe2(messages, O_CLOEXEC) == 0 && pipe2(output, O_CLOEXEC) == 0;
    int ends[] = {commands[1], messages[1], messages[1], file, output[1]};
    int error = connected ? spawn_with(&self->process, prelude, ends) : errno;
    close(commands[1]);
    close(messages[1]);
    close(output[1]);

    self->commands = commands[0];
    self->messages = messages[0];
    fcntl(self->messages, F_SETFL, O_NONBLOCK);
#ifdef F_SETPIPE_SZ
    fcntl(output[0], F_SETPIPE_SZ, PIPE_BYTES); /* only for speed, so it may fail */
#endif
    input_open(&self->output, output[0], (patience){keep_waiting, self});
    return error;
}

ghostscript *ghostscript_start(int file, const char *prelude, patience while_waiting, failure *why)
{
    ghostscript *self = calloc(1, sizeof *self);
    if (!self) {
        fail_for_memory(why);
        return NULL;
    }
    self->while_waiting = while_waiting;
    self->why = why;
    int error = connect_and_spawn(self, file, prelude);
    if (!error)
        return self;
    fail_with(why, "Ghostscript (gs) cannot be run: %s", strerror(error));
    self->process = 0;
    ghostscript_stop(self);
    return NULL;
}

/* It has nothing to save, and would take longer to tidy up than to draw a label. */
void ghostscript_stop(ghostscript *self)
{
    if (!self)
        return;
    if (self->process > 0 && kill(self->process, SIGKILL) == 0)
        while (waitpid(self->process, NULL, 0) < 0 && errno == EINTR)
            continue;
    close(self->commands);
    close(self->messages);
    close(self->output.descriptor);
    free(self->long_row);
    free(self);
}

bool ghostscript_fail_for_memory(failure *why)
{
    return fail_with(why, "Drawing it needs more memory than the limit of %d MB",
                     GHOSTSCRIPT_MEMORY_MB);
}

static void *fail_for_silence(ghostscript *self)
{
    if (ghostscript_said(self, "VMerror"))
        ghostscript_fail_for_memory(self->why);
    fail_with(self->why, "Ghostscript stopped while drawing it, so the PDF is probably damaged");
    return NULL;
}

static const char *read_answer(ghostscript *self)
{
    for (size_t length = 0; length < sizeof self->answer; length++) {
        if (!input_read(&self->output, (uint8_t *)&self->answer[length], 1))
            break;
        if (self->answer[length] == '\n') {
            self->answer[length] = '\0';
            return self->answer;
        }
    }
    return fail_for_silence(self);
}

const char *ghostscript_ask(ghostscript *self, const char *format, ...)
{
    char command[512];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(command, sizeof command, format, arguments);
    va_end(arguments);
    /* If this fails, so does the reading, and that finds the cause. */
    send(self->commands, command, strlen(command), MSG_NOSIGNAL);
    return read_answer(self);
}

static uint8_t *read_long_row(ghostscript *self, size_t length)
{
    if (self->long_row_size < length) {
        free(self->long_row);
        self->long_row = malloc(length);
        self->long_row_size = self->long_row ? length : 0;
    }
    if (!self->long_row) {
        fail_for_memory(self->why);
        return NULL;
    }
    bool whole = input_fill(&self->output, self->long_row, length) == length;
    return whole ? self->long_row : fail_for_silence(self);
}

uint8_t *ghostscript_read(ghostscript *self, size_t length)
{
    if (length > INPUT_BUFFER_SIZE)
        return read_long_row(self, length);
    uint8_t *bytes = input_take(&self->output, length);
    return bytes ? bytes : fail_for_silence(self);
}
