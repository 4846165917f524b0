/*
 * Sends a ready-made JPL stream on, once for each copy. A backend makes copies only of a job that
 * is one uncompressed file, so the job cannot simply be left to it.
 */
#include "delivery/output.h"
#include "jpl/buffer.h"
#include "spooler/arguments.h"
#include "spooler/cancel.h"
#include "spooler/log.h"
#include "spooler/queue.h"

#include <cups/cups.h>
#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum { NO_FILE = -1 };

typedef struct {
    const jpl_model *model;
    int input;
    int spool; /* keeps what came through a pipe, for the later copies */
    jpl_buffer ready;
    uint64_t pages, bytes;
    bool foreign;   /* it has commands that we do not know, so their ends are unknown too */
    size_t dropped; /* bytes of a last command that is not whole */
} relay;

static bool fail(const char *action)
{
    log_line("ERROR", "Cannot %s the JPL stream: %s.", action, strerror(errno));
    return false;
}

static void count_labels(relay *self, const jpl_command *command)
{
    uint32_t labels = command->op == JPL_PRINT_COPIES ? command->copies : command->op == JPL_PRINT;
    if (labels)
        log_line("PAGE", "%" PRIu64 " %" PRIu32, ++self->pages, labels);
}

static bool send_items(relay *self, jpl_reader *reader)
{
    self->ready.length = 0;
    for (jpl_item item; jpl_reader_next(reader, &item);) {
        self->foreign |= item.kind == JPL_ITEM_UNKNOWN;
        if (item.kind == JPL_ITEM_COMMAND)
            count_labels(self, &item.command);
        if (item.kind == JPL_ITEM_CUT_SHORT && !self->foreign)
            self->dropped = item.length;
        else if (!jpl_buffer_append(&self->ready, item.bytes, item.length))
            return fail("hold");
    }
    self->bytes += self->ready.length;
    return write_all(STDOUT_FILENO, self->ready.bytes, self->ready.length) || fail("send");
}

static bool send_input(relay *self, jpl_reader *reader)
{
    while (!cancel_requested()) {
        uint8_t piece[16384];
        ssize_t got = read(self->input, piece, sizeof piece);
        if (got < 0 && errno == EINTR)
            continue;
        if (got < 0)
            return fail("read");
        if (got == 0) {
            jpl_reader_end(reader);
            return send_items(self, reader);
        }
        if (self->spool != NO_FILE && !write_all(self->spool, piece, (size_t)got))
            return fail("keep a copy of");
        if (jpl_reader_push(reader, piece, (size_t)got) != JPL_OK)
            return fail("hold");
        if (!send_items(self, reader))
            return false;
    }
    return true;
}

static bool send_copy(relay *self)
{
    self->foreign = false;
    jpl_reader *reader = jpl_reader_new_mixed(self->model);
    bool sent = reader ? send_input(self, reader) : fail("hold");
    jpl_reader_free(reader);
    return sent;
}

static bool open_spool(relay *self)
{
    char path[1024];
    self->spool = cupsTempFd(path, sizeof path);
    return (self->spool >= 0 && unlink(path) == 0) || fail("keep a copy of");
}

static bool start_over(relay *self)
{
    if (self->spool != NO_FILE)
        self->input = self->spool;
    self->spool = NO_FILE;
    return lseek(self->input, 0, SEEK_SET) == 0 || fail("read");
}

static bool judge_first_copy(const relay *self)
{
    if (self->dropped)
        log_line(self->pages ? "WARNING" : "ERROR",
                 "The JPL stream is cut short: its last command, of %zu bytes, is left out.",
                 self->dropped);
    else if (!self->bytes)
        log_line("ERROR", "The JPL stream is empty.");
    return self->pages || (self->bytes && !self->dropped);
}

static bool send_copies(relay *self, long copies)
{
    bool piped = lseek(self->input, 0, SEEK_CUR) != 0;
    if ((copies > 1 && piped && !open_spool(self)) || !send_copy(self))
        return false;
    if (!cancel_requested() && !judge_first_copy(self))
        return false;
    for (long copy = 1; copy < copies && !cancel_requested(); copy++)
        if (!start_over(self) || !send_copy(self))
            return false;
    return true;
}

int main(int argc, char **argv)
{
    arguments given;
    if (!arguments_parse(argc, argv, "jpltojpl", &given) || !arguments_copies_allowed(&given))
        return EXIT_FAILURE;
    cancel_on_signals();
    const jpl_model *model = queue_model();
    relay self = {.model = model ? model : jpl_model_default(),
                  .input = arguments_open(&given),
                  .spool = NO_FILE};
    bool sent = self.input >= 0 && send_copies(&self, given.copies);
    jpl_buffer_free(&self.ready);
    return sent ? EXIT_SUCCESS : EXIT_FAILURE;
}
