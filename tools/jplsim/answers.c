#include "tools/jplsim/answers.h"

#include "tools/jplsim/report.h"

/* A host that never reads must not make them pile up. */
#define MAX_UNSENT 65536

#define DAPU_NO_PAPER "\xEF\x23\x1A"

static void say(virtual_printer *printer, const void *bytes, size_t length)
{
    if (!printer->state.silent && printer->answers.length < MAX_UNSENT)
        jpl_buffer_append(&printer->answers, bytes, length);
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
    if (printer->state.no_results)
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
        if (printer->model->peeler)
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

void answer_status(virtual_printer *printer, uint32_t kind)
{
    jpl_family family = printer->model->dialect->family;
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
        say(printer, "", 1);
        return;
    }
    uint8_t result[7] = {0x37, printer->discarded ? 0x33 : 0x22};
    for (unsigned i = 0; i < 4; i++)
        result[2 + i] = (uint8_t)(query->value >> 8 * i);
    printer->discarded = false;
    say_result(printer, result, sizeof result);
}

void announce_result(virtual_printer *printer)
{
    if (printer->model->dialect->family == JPL_FAMILY_DAPU)
        say_result(printer, printer->discarded ? "\xFC\x6E\x6F" : "\xFC\x4F\x4B", 3);
}

void announce_no_paper(virtual_printer *printer)
{
    if (printer->model->dialect->family == JPL_FAMILY_DAPU)
        say(printer, DAPU_NO_PAPER, 3);
}
