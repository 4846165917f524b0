#include "delivery/delivery.h"

#include "delivery/labels.h"

#include <errno.h>
#include <string.h>

enum {
    LINGER_MS = 10000,          /* for a printer that has confirmed nothing to close its end */
    CONFIRMED_LINGER_MS = 1000, /* for one that has */
    ENDING_PATIENCE_MS = 2000,
    INPUT_WAIT_MS = 20
};

typedef struct {
    delivery d;
    stream stream;
    bool greeted;     /* the printer has been asked what it can tell */
    bool passed_some; /* of a job that cannot be read */
    int input_error;
} job;

/* Connects, and learns whether the printer answers, which on a new link it may do late. */
static bool reach_printer(job *j)
{
    delivery *d = &j->d;
    while (delivery_connect(d)) {
        printer_probe(&d->printer);
        /* Labels that went over a lost link are dealt with before any other is sent. */
        if (d->sent.link_dropped)
            labels_settle(d);
        if (d->connection->up)
            break;
    }
    return delivery_going(d);
}

/* Sends the settings and drawing that have been read, or the whole page if the printer lacks it. */
static bool send_lead(job *j, bool needs_page)
{
    delivery *d = &j->d;
    jpl_buffer *lead = &j->stream.lead;
    if (!lead->length && (d->in_step || !needs_page))
        return d->connection->up;
    if (d->in_step) {
        printer_wake(&d->printer);
        d->in_step = printer_send(&d->printer, lead->bytes, lead->length);
        d->settings = j->stream.page.settings_after;
    } else {
        labels_redraw(d, &j->stream.page);
    }
    if (d->in_step)
        lead->length = 0;
    return d->in_step;
}

/* ---- Labels ---- */

/* The first label waits for a ready printer in any mode: only a ready one gives results at once. */
static bool prepare_printer(job *j)
{
    delivery *d = &j->d;
    printer *p = &d->printer;
    if (!reach_printer(j))
        return false;
    if (d->sent.first && !labels_in_lockstep(d) &&
        !d->connection->transport->uri.options.confirm_job && printer_ask(p) &&
        (p->conditions & JPL_FAULTS))
        labels_settle(d);
    if (d->sent.first && (!p->answers || p->feedback_probed))
        return d->connection->up;
    if (p->answers && p->feedback_probed && labels_in_lockstep(d))
        return d->connection->up;
    labels_settle(d);
    if (!delivery_await_ready(d))
        return false;
    printer_probe_feedback(p, d->report.labels > 0);
    return d->connection->up;
}

/* A run is split where that is cheap, or where a result would not tell how much of it printed. */
static bool splits_runs(const delivery *d)
{
    return labels_in_lockstep(d) &&
           (!d->connection->transport->ops->bare_wire || d->printer.feedback == FEEDBACK_PUSHED);
}

static print_run next_run(const delivery *d, const step *print, uint32_t left)
{
    print_run run = {.first = d->report.labels + 1, .copies = splits_runs(d) ? 1 : left};
    run.print_ms = print->copy_ms * run.copies;
    if (run.copies == print->copies) {
        memcpy(run.command.bytes, print->bytes, print->length);
        run.command.length = print->length;
    } else {
        run.command = command_bytes(d->connection->model,
                                    &(jpl_command){.op = print->op, .copies = run.copies});
    }
    return run;
}

/* The drawing goes out while the label before it prints; only the print command waits for that. */
static uint32_t try_to_print(job *j, const step *print, uint32_t left)
{
    delivery *d = &j->d;
    if (!prepare_printer(j) || !send_lead(j, true))
        return 0;
    if (labels_in_lockstep(d))
        labels_settle(d);
    print_run run = next_run(d, print, left);
    bool printed =
        delivery_going(d) && d->connection->up && labels_try_print(d, &j->stream.page, &run);
    return printed ? run.copies : 0;
}

static void print_copies(job *j, const step *print)
{
    for (uint32_t left = print->copies; left && delivery_going(&j->d);) {
        uint32_t printed = try_to_print(j, print, left);
        left -= printed;
        /* Nobody knows whether a page survives being printed. */
        if (printed && left)
            j->d.in_step = false;
    }
}

/* ---- Other commands ---- */

/* A cut or feed belongs behind the label before it, so that label must not need a reprint. */
static bool make_way(job *j)
{
    delivery *d = &j->d;
    if (!reach_printer(j))
        return false;
    if (labels_in_lockstep(d))
        labels_settle(d);
    if (!j->greeted && d->printer.answers && !d->report.labels)
        printer_ask(&d->printer);
    j->greeted = true;
    return delivery_going(d) && d->connection->up && send_lead(j, false);
}

/* Only a self-test waits for paper: a feed or a calibration may be what clears the fault. */
static void send_command(job *j, const step *command)
{
    delivery *d = &j->d;
    bool prints = command->op == JPL_SELF_TEST;
    while (delivery_going(d)) {
        if (!make_way(j) || (prints && !delivery_await_ready(d)))
            continue;
        printer_wake(&d->printer);
        d->printer.relaying = command->kind == STEP_QUERY;
        if (printer_send(&d->printer, command->bytes, command->length))
            break;
    }
    if (command->kind == STEP_ACTION && delivery_going(d)) {
        d->action_proof = d->printer.answered + 1;
        d->report.may_have_printed = true;
    }
}

/* Nothing can be resumed or asked in bytes whose commands have no known end. */
static void pass_through(job *j, const step *bytes)
{
    delivery *d = &j->d;
    connection *c = d->connection;
    if (!j->passed_some) {
        host_say(c->host, HOST_INFO, "This is not JPL that can be read, so it is sent as it is.");
        if (d->printer.answers)
            labels_ask_outcome(d);
        if (d->printer.answers || !c->up)
            labels_settle(d);
        while (delivery_connect(d) && !send_lead(j, false))
            continue;
        c->expects_answers = false;
        d->printer.relaying = true;
    }
    j->passed_some = true;
    size_t sent = delivery_going(d) ? connection_send(c, bytes->bytes, bytes->length) : 0;
    d->report.may_have_printed |= sent > 0;
    if (!c->up && delivery_going(d))
        delivery_fail(d, "the link was lost (%s) in a job that is not JPL, which cannot be resumed",
                      c->transport->error);
}

/* ---- The job ---- */

static void drain(job *j)
{
    connection *c = j->d.connection;
    if (j->stream.lead.length && !make_way(j))
        return;
    if (!connection_backlog(c))
        c->drain_wanted = false;
}

static void await_input(job *j)
{
    delivery *d = &j->d;
    if (!connection_alive(d->connection) && !delivery_going(d))
        return;
    if (d->sent.first && labels_in_lockstep(d))
        labels_watch(d);
    else
        connection_listen(d->connection, 0);
}

static bool take_step(job *j)
{
    delivery *d = &j->d;
    connection *c = d->connection;
    /* A filter has written its data before it asks for a drain, so the order here matters. */
    bool drain_wanted = c->drain_wanted;
    bool busy = d->sent.first && labels_in_lockstep(d);
    step next = stream_next(&j->stream, busy ? 0 : INPUT_WAIT_MS);
    c->longest = j->stream.longest;
    switch (next.kind) {
    case STEP_NOT_YET:
        if (drain_wanted)
            drain(j);
        await_input(j);
        break;
    case STEP_PRINT: print_copies(j, &next); break;
    case STEP_ACTION:
    case STEP_QUERY: send_command(j, &next); break;
    case STEP_UNREADABLE: pass_through(j, &next); break;
    case STEP_CUT_SHORT:
        if (host_attend(c->host))
            host_say(c->host, HOST_WARNING,
                     "The job ends inside a command. Its %zu bytes are left out, or they would "
                     "spoil the next job.",
                     next.length);
        break;
    case STEP_FAILED: j->input_error = errno; return false;
    case STEP_END: return false;
    }
    return delivery_going(d);
}

/* Of a printer that does not answer, a clean close is all the confirmation there is. */
static void confirm_by_closing(job *j)
{
    delivery *d = &j->d;
    connection *c = d->connection;
    if (d->sent.first && printer_ask(&d->printer) && (d->printer.conditions & JPL_FAULTS))
        labels_settle(d);
    if (connection_close(c, LINGER_MS) || c->cancelled)
        labels_abandon(d, true);
    else if (d->sent.first || d->action_proof)
        delivery_connect(d);
    labels_settle(d);
}

static void confirm_by_asking(job *j)
{
    delivery *d = &j->d;
    labels_ask_outcome(d);
    labels_settle(d);
    if (d->printer.relaying || !delivery_going(d))
        return;
    if (!printer_glance(&d->printer) && d->action_proof > d->printer.answered) {
        connection_drop(d->connection, "it no longer answers");
        delivery_connect(d);
    }
    labels_review(d);
}

static void finish(job *j)
{
    delivery *d = &j->d;
    connection *c = d->connection;
    while (j->stream.lead.length && delivery_going(d) && !make_way(j))
        continue;
    if (!delivery_going(d))
        return;
    if (j->passed_some) {
        if (!connection_close(c, LINGER_MS) && delivery_going(d))
            delivery_fail(d, "the link was lost (%s), so the end of the job may be missing",
                          c->transport->error);
        labels_abandon(d, delivery_going(d));
        return;
    }
    d->ending = true;
    c->patience_ms = ENDING_PATIENCE_MS;
    if (d->printer.probed && c->up)
        printer_probe(&d->printer);
    if (d->printer.answers)
        confirm_by_asking(j);
    else
        confirm_by_closing(j);
}

static void hang_up(job *j)
{
    delivery *d = &j->d;
    connection *c = d->connection;
    bool arrived = connection_close(c, d->printer.answers ? CONFIRMED_LINGER_MS : LINGER_MS);
    labels_abandon(d, arrived);
    if (!c->unproven || j->passed_some)
        c->owed = 0;
    /* Nobody is left to say when these pass. Paper and cover stay: a user needs to see those. */
    connection_report(c, c->conditions &
                             ~(unsigned)(JPL_CONNECTING | JPL_OFFLINE | JPL_LABEL_WAITING));
    c->listener = NULL;
    c->drain_wanted = false;
}

delivery_report deliver(connection *c, const job_input *input)
{
    job j = {.d = {.connection = c}, .stream = {.model = c->model, .input = input}};
    delivery *d = &j.d;
    printer_init(&d->printer, c);
    c->unproven = c->owed;
    if (delivery_connect(d)) {
        c->patience_ms = 0;
        d->in_step = true;
        while (take_step(&j))
            continue;
        finish(&j);
    }
    hang_up(&j);
    if (j.input_error && delivery_going(d))
        delivery_fail(d, "cannot read the job: %s", strerror(j.input_error));
    if (c->cancelled)
        d->report.outcome = DELIVERY_CANCELLED;
    stream_free(&j.stream);
    page_free(&d->sent.page);
    return d->report;
}
