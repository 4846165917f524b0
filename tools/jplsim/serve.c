#include "tools/jplsim/serve.h"

#include "delivery/clock.h"
#include "tools/cli.h"
#include "tools/jplsim/report.h"

#include <errno.h>
#include <fcntl.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <signal.h>
#include <sys/select.h>
#include <sys/socket.h>
#include <unistd.h>

enum { BITS_PER_BYTE = 10, LINE_SLICE_MS = 2 };

typedef struct {
    virtual_printer *printer;
    int listener, link;
    bool host_done;          /* it has closed its sending side */
    int64_t line_free_at_us; /* under --baud, when the next byte may be read */
    bool typing;             /* standard input is still open */
    char line[MAX_CONTROL_LINE];
    size_t line_length; /* may exceed the line's size */
} server;

static volatile sig_atomic_t stopping;
static sigset_t while_waiting;

static void stop(int signal_number)
{
    (void)signal_number;
    stopping = 1;
}

void serve_catch_signals(void)
{
    sigset_t stoppers;
    sigemptyset(&stoppers);
    sigaddset(&stoppers, SIGINT);
    sigaddset(&stoppers, SIGTERM);
    sigprocmask(SIG_BLOCK, &stoppers, &while_waiting);
    sigdelset(&while_waiting, SIGINT);
    sigdelset(&while_waiting, SIGTERM);
    signal(SIGINT, stop);
    signal(SIGTERM, stop);
    signal(SIGPIPE, SIG_IGN);
    /* In a shell's background, reading the terminal then fails instead of suspending us. */
    signal(SIGTTIN, SIG_IGN);
}

static void accept_host(server *self)
{
    self->link = accept(self->listener, NULL, NULL);
    if (self->link < 0)
        return;
    self->host_done = false;
    self->printer->answers.length = self->printer->delayed.length = 0;
    fcntl(self->link, F_SETFL, O_NONBLOCK);
    setsockopt(self->link, IPPROTO_TCP, TCP_NODELAY, &(int){1}, sizeof(int));
    report_event("connected");
}

static void hang_up(server *self, bool reset)
{
    report_event(reset ? "dropped" : "disconnected");
    if (reset)
        setsockopt(self->link, SOL_SOCKET, SO_LINGER, &(struct linger){1, 0},
                   sizeof(struct linger));
    close(self->link);
    self->link = -1;
}

static uint64_t most_at_once(const server *self, uint64_t most)
{
    uint64_t baud = self->printer->state.baud;
    uint64_t slice = 1 + baud * LINE_SLICE_MS / BITS_PER_BYTE / 1000;
    return baud && slice < most ? slice : most;
}

/* A line that was idle has saved up nothing, but a late wake-up may catch up a little. */
static void occupy_line(server *self, size_t length)
{
    uint64_t baud = self->printer->state.baud;
    if (baud)
        self->line_free_at_us =
            clock_later(self->line_free_at_us, (self->printer->now - 10 * LINE_SLICE_MS) * 1000) +
            (int64_t)(length * BITS_PER_BYTE * 1000000 / baud);
}

static void receive(server *self)
{
    uint8_t bytes[16384];
    countdowns *drops = &self->printer->state.drops;
    uint64_t until_drop = countdowns_nearest(drops);
    if (!until_drop)
        return;
    uint64_t most = most_at_once(self, sizeof bytes);
    ssize_t got = read(self->link, bytes, until_drop < most ? until_drop : most);
    if (got > 0) {
        occupy_line(self, (size_t)got);
        printer_receive(self->printer, bytes, (size_t)got);
        /* A drop that is due stays in the list, at 0, until the answers so far have left. */
        if (countdowns_pass(drops, (uint64_t)got))
            drops->left[drops->count++] = 0;
    } else if (got == 0 || errno != EAGAIN) {
        self->host_done = true;
    }
}

static void send_answers(server *self)
{
    jpl_buffer *answers = &self->printer->answers;
    ssize_t sent = answers->length ? write(self->link, answers->bytes, answers->length) : 0;
    if (sent > 0)
        jpl_buffer_drop(answers, (size_t)sent);
    else if (sent < 0 && errno != EAGAIN)
        answers->length = 0;
}

/* A host that has finished is kept while labels move, as it may be waiting for their results. */
static void tend_link(server *self)
{
    send_answers(self);
    bool drop = countdowns_pass(&self->printer->state.drops, 0);
    if (self->listener < 0 && drop)
        cli_say("drop-at: a pseudo-terminal cannot be dropped");
    else if (self->listener >= 0 && (drop || (self->host_done && !printer_moving(self->printer))))
        hang_up(self, drop);
}

static void run_line(server *self)
{
    const char *problem = "the line is too long";
    if (self->line_length < sizeof self->line) {
        while (self->line_length && (unsigned char)self->line[self->line_length - 1] <= ' ')
            self->line_length--;
        self->line[self->line_length] = 0;
        problem = self->line_length ? control_run(&self->printer->state, self->line) : NULL;
    }
    self->line_length = 0;
    printer_run(self->printer, clock_ms());
    if (problem)
        report_event("refused: %s", problem);
    else
        report_event("ok");
}

static void read_typing(server *self)
{
    char typed[512];
    ssize_t got = read(STDIN_FILENO, typed, sizeof typed);
    self->typing = got > 0;
    for (ssize_t i = 0; i < got; i++) {
        if (typed[i] == '\n')
            run_line(self);
        else if (self->line_length++ < sizeof self->line)
            self->line[self->line_length - 1] = typed[i];
    }
    if (!self->typing && self->line_length)
        run_line(self);
}

/* False if a signal came first. Unlike poll(), pselect() lets none slip in before the wait. */
static bool wait_for(const server *self, int64_t deadline, fd_set *readable)
{
    int port = self->link >= 0 ? self->link : self->listener;
    fd_set writable;
    FD_ZERO(readable);
    FD_ZERO(&writable);
    if (self->typing)
        FD_SET(STDIN_FILENO, readable);
    int64_t line_free_at = self->line_free_at_us / 1000;
    if (line_free_at > self->printer->now)
        deadline = clock_earlier(deadline, line_free_at);
    else if (self->link < 0 || (!self->host_done && printer_has_room(self->printer)))
        FD_SET(port, readable);
    if (self->link >= 0 && self->printer->answers.length)
        FD_SET(port, &writable);
    int64_t ms = deadline - self->printer->now;
    struct timespec span = {(time_t)(ms / 1000), (long)(ms % 1000) * 1000000};
    return pselect(port + 1, readable, &writable, NULL, deadline == NEVER ? NULL : &span,
                   &while_waiting) >= 0;
}

/* pselect() delivers no signal while a descriptor is ready, and a busy host keeps one ready. */
static void let_signals_in(void)
{
    sigset_t blocked;
    sigprocmask(SIG_SETMASK, &while_waiting, &blocked);
    sigprocmask(SIG_SETMASK, &blocked, NULL);
}

void serve(virtual_printer *printer, int listener, int terminal)
{
    server self = {.printer = printer, .listener = listener, .link = terminal};
    self.typing =
        listener != STDIN_FILENO && terminal != STDIN_FILENO && fcntl(STDIN_FILENO, F_GETFD) >= 0;
    for (; !stopping && !printer->broken; let_signals_in()) {
        int64_t deadline = printer_run(printer, clock_ms());
        if (self.link >= 0)
            tend_link(&self);
        fd_set readable;
        if (printer->broken || !wait_for(&self, deadline, &readable))
            continue;
        printer_run(printer, clock_ms());
        if (self.typing && FD_ISSET(STDIN_FILENO, &readable))
            read_typing(&self);
        if (self.link >= 0 && FD_ISSET(self.link, &readable))
            receive(&self);
        else if (self.link < 0 && FD_ISSET(listener, &readable))
            accept_host(&self);
    }
}
