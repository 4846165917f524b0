#include "tools/jplsim/answers.h"

#include "delivery/clock.h"
#include "tools/jplsim/report.h"

#include <string.h>

/* A host that never reads must not make them pile up. */
#define MAX_UNSENT 65536

#define DAPU_NO_PAPER "\xEF\x23\x1A"

typedef struct {
    int64_t due_at;
    uint8_t byte;
} delayed_byte;

static void say(virtual_printer *printer, const void *bytes, size_t length)
{
    if (printer->state.silent || printer->answers.length + printer->delayed.length >= MAX_UNSENT)
        return;
    for (size_t i = 0; i < length; i++) {
        delayed_byte next = {printer->now + (int64_t)printer->state.latency_ms,
                             ((const uint8_t *)bytes)[i]};
        if (printer->state.latency_ms || printer->delayed.length)
            jpl_buffer_append(&printer->delayed, &next, sizeof next);
        else
            jpl_buffer_append(&printer->answers, &next.byte, 1);
    }
}

static void say_status(virtual_printer *printer, const void *bytes, size_t length)
{
    if (countdowns_pass(&printer->state.lost_answers, 1))
        report_event("lost answer");
    else
        say(printer, bytes, length);
}

static void say_result(virtual_printer *printer, const void *bytes, size_t length)
{
    if (printer->state.no_results || printer->state.status_only)
        return;
    if (countdowns_pass(&printer->state.lost_results, 1))
        report_event("lost result");
    else
        say(printer, bytes, length);
}

static unsigned when(bool condition, unsigned bits)
{
    return condition ? bits : 0;
}

static unsigned caysn_bits(const virtual_printer *printer, uint32_t kind)
{
    const conditions *state = &printer->state;
    bool empty = printer_out_of_paper(printer);
    bool error = state->overheated || state->cutter_jammed;
    switch (kind) {
    case 1: return when(empty || error || state->cover_open, 0x08);
    case 2: return when(state->cover_open, 0x04) | when(empty, 0x20) | when(error, 0x40);
    case 3: return when(state->cutter_jammed, 0x08) | when(state->overheated, 0x40);
    default:
        if (printer->model->peeler || state->peeler)
            return when(empty, 0x60) | 0x08 | when(!state->label_waits, 0x04);
        return when(empty, 0x60) | when(state->paper_low, 0x0C);
    }
}

static unsigned jq_bits(const virtual_printer *printer)
{
    const conditions *state = &printer->state;
    return when(printer_out_of_paper(printer), 0x01) | when(state->overheated, 0x02) |
           when(state->battery_low, 0x04) | when(printer_moving(printer), 0x08) |
           when(state->cover_open, 0x10);
}

void answer_status(virtual_printer *printer, uint32_t kind, bool in_page)
{
    jpl_family family = printer->model->dialect->family;
    if (in_page && printer->state.mute_in_page)
        return;
    if (family == JPL_FAMILY_CAYSN && kind >= 1 && kind <= 4)
        say_status(printer, (uint8_t[]){(uint8_t)(0x12 | caysn_bits(printer, kind))}, 1);
    else if (family == JPL_FAMILY_DAPU && kind == 1)
        say_status(printer, printer_out_of_paper(printer) ? DAPU_NO_PAPER : "\xFE\x23\x12", 3);
    else if (family == JPL_FAMILY_JQ && kind == 5)
        say_status(printer, (uint8_t[]){(uint8_t)jq_bits(printer), 0}, 2);
}

void answer_in_turn(virtual_printer *printer, const jpl_command *query)
{
    if (!jpl_model_has(printer->model, query->op))
        return;
    if (query->op == JPL_ASK_DRAINED) {
        say(printer, "", printer->state.status_only ? 0 : 1);
        return;
    }
    uint8_t result[7] = {0x37, printer->discarded ? 0x33 : 0x22};
    for (unsigned i = 0; i < 4; i++)
        result[2 + i] = (uint8_t)(query->value >> 8 * i);
    printer->discarded = false;
    say_result(printer, result, sizeof result);
}

/* Returns when the silence will have been long enough for those that are left. */
static int64_t push_results(virtual_printer *printer)
{
    jpl_buffer *due = &printer->results_due;
    int64_t quiet_at = printer->received_at + (int64_t)printer->state.quiet_ms;
    for (; due->length && printer->now >= quiet_at; jpl_buffer_drop(due, 1))
        say_result(printer, *due->bytes ? "\xFC\x6E\x6F" : "\xFC\x4F\x4B", 3);
    return due->length ? quiet_at : NEVER;
}

void announce_result(virtual_printer *printer)
{
    if (printer->model->dialect->family != JPL_FAMILY_DAPU)
        return;
    jpl_buffer_append(&printer->results_due, &(uint8_t){printer->discarded}, 1);
    push_results(printer);
}

void announce_no_paper(virtual_printer *printer)
{
    if (printer->model->dialect->family == JPL_FAMILY_DAPU)
        say(printer, DAPU_NO_PAPER, 3);
}

/* The serial port sends these by itself, so no habit of the firmware's answers touches them. */
static void control_flow(virtual_printer *printer)
{
    uint64_t quarters = printer->said_xoff ? 1 : 3;
    bool full = printer->state.xon_xoff &&
                printer_buffer_used(printer) > printer->state.buffer * quarters / 4;
    if (full == printer->said_xoff)
        return;
    printer->said_xoff = full;
    jpl_buffer_append(&printer->answers, full ? "\x13" : "\x11", 1);
    report_event(full ? "xoff" : "xon");
}

int64_t answers_release(virtual_printer *printer)
{
    control_flow(printer);
    int64_t next = push_results(printer);
    for (delayed_byte first; printer->delayed.length;) {
        memcpy(&first, printer->delayed.bytes, sizeof first);
        if (first.due_at > printer->now)
            return clock_earlier(next, first.due_at);
        jpl_buffer_append(&printer->answers, &first.byte, 1);
        jpl_buffer_drop(&printer->delayed, sizeof first);
    }
    return next;
}
