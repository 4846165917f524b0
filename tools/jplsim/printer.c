#include "tools/jplsim/printer.h"

#include "delivery/clock.h"
#include "jpl/table.h"
#include "tools/cli.h"
#include "tools/jplsim/answers.h"
#include "tools/jplsim/report.h"

#include <errno.h>
#include <inttypes.h>
#include <string.h>

#define STATUS_QUERY 0x1004
#define REMINDER_MS 1000

bool printer_start(virtual_printer *printer, const jpl_model *model)
{
    printer->model = printer->page.checker.model = model;
    printer->label_done_at = printer->recover_at = printer->reminder_at = NEVER;
    printer->arriving = jpl_reader_new_mixed(model);
    printer->queue = jpl_reader_new_mixed(model);
    return printer->arriving && printer->queue;
}

void printer_free(virtual_printer *printer)
{
    jpl_reader_free(printer->arriving);
    jpl_reader_free(printer->queue);
    jpl_buffer_free(&printer->answers);
    jpl_buffer_free(&printer->delayed);
    jpl_buffer_free(&printer->results_due);
    page_free(&printer->page);
    tray_close(&printer->tray);
}

static void break_down(virtual_printer *printer, const char *what)
{
    cli_say("cannot %s: %s", what, strerror(errno));
    printer->broken = true;
}

static void begin_printing(virtual_printer *printer, unsigned copies)
{
    canvas picture = {0};
    printer->discarded = false;
    if (!copies || !printer->page.drawing.dots)
        return;
    if (!page_picture(&printer->page, &picture))
        break_down(printer, "draw the label");
    else if (!tray_prepare(&printer->tray, &picture, printer->model->dots_per_mm))
        printer->broken = true;
    printer->copies_left = copies;
    printer->label_length = (unsigned)picture.height;
    canvas_free(&picture);
}

static void report_feed(const jpl_command *feed)
{
    const char *stop = jpl_choice_name(jpl_forms[JPL_FEED_TO].fields, feed->stop);
    report_event("feed stop=%s offset=%" PRIu32, stop ? stop : "unknown", feed->offset);
}

static bool page_is_open_after(const jpl_command *command, bool was_open)
{
    jpl_op op = command->op;
    return op == JPL_PAGE || op == JPL_PAGE_DEFAULT ||
           (was_open && op != JPL_PRINT && op != JPL_PRINT_COPIES && op != JPL_INIT);
}

static void execute(virtual_printer *printer, const jpl_command *command)
{
    printer->page_open = page_is_open_after(command, printer->page_open);
    if (command->op == JPL_ASK_STATUS && printer->state.in_turn)
        answer_status(printer, command->value, printer->page_open);
    switch (command->op) {
    case JPL_INIT: printer->speed_limit = 0; break;
    case JPL_SPEED: printer->speed_limit = command->value; break;
    case JPL_PRINT: begin_printing(printer, 1); break;
    case JPL_PRINT_COPIES: begin_printing(printer, command->copies); break;
    case JPL_ASK_RESULT:
    case JPL_ASK_DRAINED: answer_in_turn(printer, command); break;
    case JPL_FEED_TO: report_feed(command); break;
    case JPL_CUT_FULL: report_event("cut full"); break;
    case JPL_CUT_PARTIAL: report_event("cut partial"); break;
    case JPL_FEED_LABEL: report_event("feed label"); break;
    case JPL_FEED_BACK: report_event("feed back"); break;
    case JPL_DAPU_LABEL_MODE:
    case JPL_LABEL_MODE: report_event("mode label"); break;
    case JPL_DAPU_RECEIPT_MODE:
    case JPL_RECEIPT_MODE: report_event("mode receipt"); break;
    case JPL_MARK_ON:
    case JPL_MARK_OFF: report_event("mode %s", jpl_forms[command->op].name); break;
    case JPL_FEED:
    case JPL_SELF_TEST:
    case JPL_CALIBRATE: report_event("%s", jpl_forms[command->op].name); break;
    default: break;
    }
}

static bool stopped(const conditions *state)
{
    return state->cover_open || state->overheated || state->cutter_jammed || state->label_waits;
}

static int64_t label_ms(const virtual_printer *printer)
{
    const conditions *state = &printer->state;
    uint64_t speed = state->speed ? state->speed : printer->model->max_speed;
    if (printer->speed_limit && printer->speed_limit < speed)
        speed = printer->speed_limit;
    uint64_t ms = (uint64_t)printer->label_length * 1000 / (speed * printer->model->dots_per_mm);
    return state->real_speed || state->speed ? (int64_t)ms : 0;
}

static void start_label(virtual_printer *printer)
{
    if (printer->state.report_idle && printer->head_stopped_at)
        report_event("idle %" PRId64, printer->now - printer->head_stopped_at);
    printer->label_done_at = printer->now + label_ms(printer);
}

static void finish_label(virtual_printer *printer)
{
    conditions *state = &printer->state;
    printer->head_stopped_at = printer->label_done_at;
    printer->label_done_at = NEVER;
    if (!tray_add(&printer->tray)) {
        printer->broken = true;
        return;
    }
    if (state->paper && state->paper != ENDLESS && !--state->paper)
        report_event("paper out");
    state->label_waits = state->hold;
    if (!--printer->copies_left)
        announce_result(printer);
    conditions_count_label(state);
}

static void discard_page(virtual_printer *printer)
{
    report_event("discarded %u", printer->copies_left);
    printer->copies_left = 0;
    printer->discarded = true;
    announce_result(printer);
}

/* False if it has to wait. */
static bool move_paper(virtual_printer *printer)
{
    if (printer_moving(printer)) {
        if (printer->now < printer->label_done_at)
            return false;
        finish_label(printer);
    } else if (!printer->state.paper) {
        printer->end_sensed = true;
        if (printer->state.wait_for_paper)
            return false;
        discard_page(printer);
    } else if (stopped(&printer->state)) {
        return false;
    } else {
        start_label(printer);
    }
    return true;
}

static bool take_next_item(virtual_printer *printer)
{
    jpl_item item;
    if (!jpl_reader_next(printer->queue, &item))
        return false;
    page_take(&printer->page, &item);
    if (item.kind == JPL_ITEM_COMMAND)
        execute(printer, &item.command);
    return true;
}

static void work(virtual_printer *printer)
{
    printer->end_sensed &= !printer->state.paper;
    printer->state.label_waits &= printer->state.hold;
    while (!printer->broken &&
           (printer->copies_left ? move_paper(printer) : take_next_item(printer)))
        continue;
}

static void answer_strays(virtual_printer *printer, const uint8_t *bytes, size_t length)
{
    for (size_t i = 0; i < length; i++) {
        if (printer->last_two == STATUS_QUERY)
            answer_status(printer, bytes[i], printer->page_arrived);
        printer->last_two = (uint16_t)(printer->last_two << 8U | bytes[i]);
    }
}

static void answer_on_arrival(virtual_printer *printer, const jpl_item *item)
{
    bool command = item->kind == JPL_ITEM_COMMAND;
    if (command)
        printer->page_arrived = page_is_open_after(&item->command, printer->page_arrived);
    if (printer->state.in_turn)
        return;
    if (printer->state.stray_answers)
        answer_strays(printer, item->bytes, item->length);
    else if (command && item->command.op == JPL_ASK_STATUS)
        answer_status(printer, item->command.value, printer->page_arrived);
}

/* Working after each item makes the answers independent of how the bytes were split. */
static void sort_arrivals(virtual_printer *printer)
{
    for (jpl_item item; !printer->broken && jpl_reader_next(printer->arriving, &item);) {
        answer_on_arrival(printer, &item);
        if (jpl_reader_push(printer->queue, item.bytes, item.length) != JPL_OK)
            break_down(printer, "keep the bytes");
        work(printer);
    }
}

static void keep(virtual_printer *printer, const uint8_t *bytes, size_t length)
{
    if (jpl_reader_push(printer->arriving, bytes, length) != JPL_OK)
        break_down(printer, "keep the bytes");
    sort_arrivals(printer);
}

/* Byte by byte, since a print command among them stops the reading of the rest. */
static void keep_what_fits(virtual_printer *printer, const uint8_t *bytes, size_t length)
{
    size_t kept = 0;
    for (; kept < length && printer_buffer_used(printer) <= printer->state.buffer; kept++)
        keep(printer, bytes + kept, 1);
    if (kept < length)
        report_event("lost %zu bytes", length - kept);
    if (printer->state.stray_answers)
        answer_strays(printer, bytes + kept, length - kept);
}

void printer_receive(virtual_printer *printer, const uint8_t *bytes, size_t length)
{
    FILE *record = printer->record;
    if (record && (fwrite(bytes, 1, length, record) != length || fflush(record) != 0))
        break_down(printer, "write the record");
    printer->received_at = printer->now;
    if (printer->state.overflow)
        keep_what_fits(printer, bytes, length);
    else
        keep(printer, bytes, length);
}

void printer_end(virtual_printer *printer)
{
    jpl_reader_end(printer->arriving);
    sort_arrivals(printer);
    jpl_reader_end(printer->queue);
    work(printer);
}

static void set_timer(int64_t *timer, bool wanted, int64_t time)
{
    if (!wanted)
        *timer = NEVER;
    else if (*timer == NEVER)
        *timer = time;
}

int64_t printer_run(virtual_printer *printer, int64_t now)
{
    conditions *state = &printer->state;
    printer->now = now;
    if (now >= printer->recover_at) {
        printer->recover_at = NEVER;
        conditions_recover(state);
        report_event("recovered");
    }
    work(printer);
    bool empty = printer_out_of_paper(printer);
    if (now >= printer->reminder_at && empty) {
        printer->reminder_at = NEVER;
        announce_no_paper(printer);
    }
    set_timer(&printer->reminder_at, empty, now + REMINDER_MS);
    set_timer(&printer->recover_at, state->recover_ms && (empty || stopped(state)),
              now + (int64_t)state->recover_ms);
    return clock_earlier(clock_earlier(printer->label_done_at, answers_release(printer)),
                         clock_earlier(printer->recover_at, printer->reminder_at));
}

size_t printer_buffer_used(const virtual_printer *printer)
{
    return printer->copies_left
               ? jpl_reader_pending(printer->queue) + jpl_reader_pending(printer->arriving)
               : 0;
}

bool printer_has_room(const virtual_printer *printer)
{
    return printer->state.overflow || printer_buffer_used(printer) <= printer->state.buffer;
}
