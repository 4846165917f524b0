#include "imaging/job.h"

#include "imaging/dots.h"

#include <math.h>
#include <stdlib.h>

/* Less than the shortest label takes to print. */
static const double LONGEST_HOLD_SECONDS = 0.1;

struct job {
    const settings *chosen;
    job_output output;
    failure *why;
    jpl_writer *drawing; /* the held label, up to its last print command */
    jpl_writer *control; /* everything else */
    bool begun, stopped;
    int uncut; /* labels printed since the last cut */

    label held;
    int held_copies;
    double held_seconds;
};

job *job_new(const settings *chosen, job_output output, failure *why)
{
    job *self = calloc(1, sizeof *self);
    if (!self)
        return NULL;
    *self = (job){.chosen = chosen,
                  .output = output,
                  .why = why,
                  .drawing = jpl_writer_new(&chosen->model),
                  .control = jpl_writer_new(&chosen->model)};
    if (self->drawing && self->control)
        return self;
    job_free(self);
    return NULL;
}

void job_free(job *self)
{
    if (!self)
        return;
    jpl_writer_free(self->drawing);
    jpl_writer_free(self->control);
    bitmap_free(&self->held.dots);
    free(self);
}

/* After the first failure nothing more is sent, so the callers below need not check each step. */
static void check(job *self, jpl_writer *writer, jpl_result result)
{
    if (result == JPL_ERROR_MEMORY)
        fail_for_memory(self->why);
    else if (result != JPL_OK)
        fail_with(self->why, "The printer cannot take this label: %s", jpl_writer_error(writer));
    self->stopped |= result != JPL_OK;
}

static void put(job *self, jpl_writer *writer, jpl_command command)
{
    check(self, writer, jpl_write(writer, &command));
}

static void send_bytes(job *self, const jpl_writer *writer)
{
    size_t length;
    const uint8_t *bytes = jpl_writer_bytes(writer, &length);
    if (length && !self->stopped)
        self->stopped = !self->output.send(self->output.context, bytes, length);
}

static void send_control(job *self)
{
    send_bytes(self, self->control);
    jpl_writer_clear(self->control);
}

/* Init cancels density and speed, so they follow it. */
static void put_init(job *self, jpl_writer *writer)
{
    const settings *chosen = self->chosen;
    put(self, writer, (jpl_command){.op = JPL_INIT});
    if (chosen->density != PRINTER_DEFAULT)
        put(self, writer, (jpl_command){.op = JPL_DENSITY, .value = (uint32_t)chosen->density});
    if (chosen->speed != PRINTER_DEFAULT)
        put(self, writer, (jpl_command){.op = JPL_SPEED, .value = (uint32_t)chosen->speed});
}

/* The feed seeks a gap or mark, and on continuous paper would find none. */
static void put_feed(job *self, double past_mm)
{
    if (self->held.media == MEDIA_CONTINUOUS)
        return;
    put(self, self->control,
        (jpl_command){
            .op = JPL_FEED_TO,
            .stop = self->held.media == MEDIA_MARK ? JPL_STOP_MARK_AT_TEAR : JPL_STOP_GAP_AT_TEAR,
            .offset = (uint32_t)lround(past_mm * self->chosen->model.dots_per_mm),
        });
}

static void put_cut(job *self)
{
    jpl_op cut = self->chosen->partial_cut ? JPL_CUT_PARTIAL : JPL_CUT_FULL;
    put(self, self->control, (jpl_command){.op = cut});
    self->uncut = 0;
}

static jpl_command page_begin(int left, const bitmap *dots)
{
    return (jpl_command){.op = JPL_PAGE,
                         .x = (uint32_t)left,
                         .width = (uint32_t)dots->width,
                         .height = (uint32_t)dots->height};
}

static void draw_page(job *self, const bitmap *dots)
{
    const settings *chosen = self->chosen;
    jpl_command begin = page_begin(self->held.left, dots);
    if (chosen->model.dialect->init_each_page)
        put_init(self, self->drawing);
    put(self, self->drawing, begin);
    if (!self->stopped)
        check(self, self->drawing,
              encode_page(self->drawing, &chosen->model, chosen->encoding, dots));
    if (chosen->page_end)
        put(self, self->drawing, (jpl_command){.op = JPL_PAGE_END});

    /* The other writer takes a print command only once it too has seen a page begin. */
    put(self, self->control, begin);
    jpl_writer_clear(self->control);
}

/* A label longer than the model's page becomes several pages, printed one after another. */
static void draw_held(job *self)
{
    const bitmap *dots = &self->held.dots;
    int limit = (int)self->chosen->model.max_height;
    jpl_writer_clear(self->drawing);
    for (int top = 0; top < dots->height; top += limit) {
        if (top)
            put(self, self->drawing, (jpl_command){.op = JPL_PRINT_COPIES, .copies = 1});
        bitmap part = dots_rows(dots, top, lesser(limit, dots->height - top));
        draw_page(self, &part);
    }
}

static int copies_in_one_print(const job *self)
{
    int cut_every = self->chosen->cut_every;
    if (self->held.dots.height > (int)self->chosen->model.max_height)
        return 1;
    int copies = lesser(self->held_copies, JPL_MAX_COPIES);
    return cut_every > 0 ? lesser(copies, cut_every - self->uncut) : copies;
}

/* Nobody knows whether a page survives being printed, so each print gets the drawing afresh. */
static void print_some(job *self)
{
    int copies = copies_in_one_print(self);
    send_bytes(self, self->drawing);
    put(self, self->control, (jpl_command){.op = JPL_PRINT_COPIES, .copies = (uint32_t)copies});
    if (self->chosen->model.dialect->feed_after_print)
        put_feed(self, 0);

    self->held_copies -= copies;
    self->uncut = self->chosen->cut_every > 0 ? self->uncut + copies : 1;
    if (self->uncut == self->chosen->cut_every)
        put_cut(self);
    send_control(self);
    if (!self->stopped)
        self->output.printed(self->output.context, copies);
}

/* Prints until no more than `keep` copies are held. */
static bool print_held(job *self, int keep)
{
    if (self->held_copies <= keep || self->stopped)
        return !self->stopped;
    if (!self->begun && !self->chosen->model.dialect->init_each_page) {
        put_init(self, self->control);
        send_control(self);
    }
    self->begun = true;
    self->held_seconds = 0;

    draw_held(self);
    while (self->held_copies > keep && !self->stopped)
        print_some(self);
    return !self->stopped;
}

static bool is_held(const job *self, const label *next)
{
    return self->held_copies && self->held.left == next->left && self->held.media == next->media &&
           dots_equal(&self->held.dots, &next->dots);
}

bool job_add(job *self, label *next, int copies)
{
    if (!is_held(self, next)) {
        print_held(self, 0);
        bitmap_free(&self->held.dots);
        self->held = *next;
        next->dots = (bitmap){0};
    }
    self->held_copies += copies;
    return print_held(self, JPL_MAX_COPIES - 1);
}

bool job_waited(job *self, double seconds)
{
    if (self->held_copies)
        self->held_seconds += seconds;
    return self->held_seconds < LONGEST_HOLD_SECONDS ? !self->stopped : print_held(self, 0);
}

bool job_finish(job *self)
{
    print_held(self, 0);
    if (self->uncut && self->chosen->cut_every != CUT_NEVER)
        put_cut(self);
    if (self->begun && self->chosen->tear_mm != PRINTER_DEFAULT)
        put_feed(self, self->chosen->tear_mm);
    send_control(self);
    return !self->stopped;
}
