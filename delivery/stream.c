#include "delivery/stream.h"

#include <errno.h>
#include <string.h>

enum { CHUNK_SIZE = 65536, GAP_MM = 3, START_MS = 100 };

typedef enum { ROLE_ACTION, ROLE_SETTING, ROLE_PAGE, ROLE_DRAWING, ROLE_PRINT, ROLE_QUERY } role;

static role role_of(jpl_op op)
{
    switch (op) {
    case JPL_INIT:
    case JPL_DIGITS:
    case JPL_SPEED:
    case JPL_DENSITY:
    case JPL_CHINESE:
    case JPL_ENCODING: return ROLE_SETTING;
    case JPL_PAGE:
    case JPL_PAGE_DEFAULT: return ROLE_PAGE;
    case JPL_PRINT:
    case JPL_PRINT_COPIES: return ROLE_PRINT;
    case JPL_ASK_STATUS:
    case JPL_ASK_RESULT:
    case JPL_ASK_DRAINED: return ROLE_QUERY;
    default: return jpl_forms[op].needs_page ? ROLE_DRAWING : ROLE_ACTION;
    }
}

/* ---- Pages and settings ---- */

bool page_copy(page *to, const page *from)
{
    to->setup.length = to->commands.length = 0;
    to->settings_before = from->settings_before;
    to->settings_after = from->settings_after;
    return jpl_buffer_append(&to->setup, from->setup.bytes, from->setup.length) &&
           jpl_buffer_append(&to->commands, from->commands.bytes, from->commands.length);
}

void page_free(page *p)
{
    jpl_buffer_free(&p->setup);
    jpl_buffer_free(&p->commands);
}

static void note_setting(stream *s, const jpl_item *item)
{
    jpl_op op = item->command.op;
    if (op == JPL_INIT) {
        memset(s->settings, 0, sizeof s->settings);
        s->speed = 0;
    }
    if (op == JPL_SPEED)
        s->speed = item->command.value;
    memcpy(s->settings[op].bytes, item->bytes, item->length);
    s->settings[op].length = item->length;
    s->page.settings_after++;
}

/* The table's order puts the init first, as it must be: it cancels the others. */
static bool begin_page(stream *s, const jpl_command *command)
{
    s->page_height = command->op == JPL_PAGE ? command->height : s->model->dialect->default_height;
    s->page.setup.length = s->page.commands.length = 0;
    s->page_open = true;
    s->page.settings_before = s->page.settings_after;
    for (size_t op = 0; op < JPL_OP_COUNT; op++)
        if (!jpl_buffer_append(&s->page.setup, s->settings[op].bytes, s->settings[op].length))
            return false;
    return true;
}

static bool hold(stream *s, const jpl_item *item, role its_role)
{
    if (its_role == ROLE_SETTING)
        note_setting(s, item);
    return (its_role != ROLE_PAGE || begin_page(s, &item->command)) &&
           jpl_buffer_append(&s->page.commands, item->bytes, item->length) &&
           jpl_buffer_append(&s->lead, item->bytes, item->length);
}

/* A printer's own speed setting is not known, and is taken to be half its best. */
static int64_t copy_ms(const stream *s)
{
    const jpl_model *model = s->model;
    int64_t speed = s->speed && s->speed <= model->max_speed ? s->speed : model->max_speed / 2;
    return START_MS + ((int64_t)(s->page_height / model->dots_per_mm) + GAP_MM) * 1000 / speed;
}

/* ---- Steps ---- */

static step failure(int error)
{
    errno = error;
    return (step){.kind = STEP_FAILED};
}

static step chunk_as_it_is(const stream *s)
{
    return (step){.kind = STEP_UNREADABLE, .bytes = s->chunk.bytes, .length = s->chunk.length};
}

/* Takes back all that the reader holds, from this item on. */
static step give_up_reading(stream *s, jpl_item *item)
{
    s->unreadable = true;
    s->chunk.length = 0;
    jpl_reader_end(s->reader);
    do {
        if (!jpl_buffer_append(&s->chunk, item->bytes, item->length))
            return failure(ENOMEM);
    } while (jpl_reader_next(s->reader, item));
    return chunk_as_it_is(s);
}

static step take_command(stream *s, const jpl_item *item)
{
    const jpl_command *command = &item->command;
    step next = {.bytes = item->bytes, .length = item->length, .op = command->op};
    if (item->length > s->longest)
        s->longest = item->length;
    switch (role_of(command->op)) {
    case ROLE_PRINT:
        s->page_open = false;
        next.kind = STEP_PRINT;
        next.copies = command->op == JPL_PRINT_COPIES && command->copies ? command->copies : 1;
        next.copy_ms = copy_ms(s);
        return next;
    case ROLE_ACTION: next.kind = STEP_ACTION; return next;
    case ROLE_QUERY: next.kind = STEP_QUERY; return next;
    default: return hold(s, item, role_of(command->op)) ? next : failure(ENOMEM);
    }
}

static step take_item(stream *s, jpl_item *item)
{
    if (item->kind == JPL_ITEM_UNKNOWN || s->lead.length + item->length > STREAM_MAX_PAGE ||
        s->page.commands.length + item->length > STREAM_MAX_PAGE)
        return give_up_reading(s, item);
    if (item->kind == JPL_ITEM_CUT_SHORT)
        return (step){.kind = STEP_CUT_SHORT, .bytes = item->bytes, .length = item->length};
    if (item->kind == JPL_ITEM_COMMAND)
        return take_command(s, item);
    return jpl_buffer_append(&s->lead, item->bytes, item->length) ? (step){0} : failure(ENOMEM);
}

/* The first chunk is looked through beforehand, so that a foreign job gets no query at all. */
static step take_chunk(stream *s)
{
    if (!s->started)
        s->unreadable = !commands_readable(s->model, s->chunk.bytes, s->chunk.length);
    s->started = true;
    if (s->unreadable)
        return chunk_as_it_is(s);
    return jpl_reader_push(s->reader, s->chunk.bytes, s->chunk.length) == JPL_OK ? (step){0}
                                                                                 : failure(ENOMEM);
}

static bool make_room(stream *s)
{
    s->chunk.length = 0;
    if (!s->reader)
        s->reader = jpl_reader_new_mixed(s->model);
    return s->reader && jpl_buffer_reserve(&s->chunk, CHUNK_SIZE);
}

static bool start_next_copy(stream *s)
{
    jpl_reader_free(s->reader);
    s->reader = NULL;
    s->ended = false;
    return s->input->rewind(s->input->context);
}

/* Sets `starved` when there is nothing to read for now. */
static step advance(stream *s, int timeout_ms, bool *starved)
{
    jpl_item item;
    if (s->reader && jpl_reader_next(s->reader, &item))
        return take_item(s, &item);
    if (s->ended && s->copies_read >= s->input->copies)
        return (step){.kind = STEP_END};
    if (s->ended && !start_next_copy(s))
        return failure(errno);
    if (!make_room(s))
        return failure(ENOMEM);

    const job_input *input = s->input;
    switch (input->read(input->context, s->chunk.bytes, CHUNK_SIZE, timeout_ms, &s->chunk.length)) {
    case INPUT_DATA: return take_chunk(s);
    case INPUT_FAILED: return failure(errno);
    case INPUT_NOT_YET: *starved = true; break;
    case INPUT_END:
        s->ended = true;
        s->copies_read++;
        jpl_reader_end(s->reader);
        break;
    }
    return (step){0};
}

step stream_next(stream *s, int timeout_ms)
{
    step next = {0};
    for (bool starved = false; next.kind == STEP_NOT_YET && !starved;)
        next = advance(s, timeout_ms, &starved);
    return next;
}

void stream_free(stream *s)
{
    jpl_reader_free(s->reader);
    jpl_buffer_free(&s->lead);
    jpl_buffer_free(&s->chunk);
    page_free(&s->page);
}
