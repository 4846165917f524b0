#include "tools/jplctl/text/output.h"

#include "jpl/wire.h"
#include "tools/charset.h"
#include "tools/jplctl/text/overrun.h"

#include <inttypes.h>

void output_warn_if_unprinted(const output *out, const char *file)
{
    if (out->unprinted_line)
        warn_at(&(place){file, out->unprinted_line}, "no \"print\" follows this page");
}

static void follow(output *out, const place *at, const jpl_command *command)
{
    const jpl_model *model = out->checker.model;
    out->encoding = charset_after(out->encoding, command);
    if (command->op == JPL_PAGE || command->op == JPL_PAGE_DEFAULT) {
        output_warn_if_unprinted(out, at->file);
        out->unprinted_line = at->line;
        out->page_open = true;
    } else if (command->op == JPL_PAGE_END) {
        out->page_open = false;
    } else if (command->op == JPL_PRINT || command->op == JPL_PRINT_COPIES) {
        if (out->page_open && !out->end_missed && jpl_model_has(model, JPL_PAGE_END))
            warn_at(at, "%s expects \"end\" before \"print\"", model->name);
        out->end_missed |= out->page_open;
        out->unprinted_line = 0;
    }
}

static bool check_length(const output *out, const place *at)
{
    return out->stream->length <= MAX_TEXT_BYTES ||
           refuse_at(at, "the stream is longer than the limit of %lu bytes", MAX_TEXT_BYTES);
}

static bool check_wire(const output *out, const place *at, const jpl_command *command)
{
    const jpl_form *form = &jpl_forms[command->op];
    for (const jpl_field *field = form->fields; field->name; field++)
        if (!jpl_wire_holds(out->checker.model->dialect, field, jpl_field_get(field, command)))
            return refuse_at(at, "%s: %s is %" PRIu32 ", which the command has no bytes for",
                             form->name, field->name, jpl_field_get(field, command));
    return true;
}

static bool append(output *out, const place *at, const jpl_command *command, bool checked)
{
    if (jpl_check(&out->checker, command) != JPL_OK && checked)
        return refuse_at(at, "%s", out->checker.message);
    if (!check_wire(out, at, command))
        return false;
    if (!jpl_wire_append(out->checker.model->dialect, command, out->stream))
        return refuse_at(at, "out of memory");
    if (checked)
        warn_of_overrun(at, &out->checker, command, out->encoding);
    follow(out, at, command);
    return check_length(out, at);
}

static bool needs_bands(const jpl_dialect *dialect, const jpl_command *command)
{
    return jpl_forms[command->op].payload == JPL_PAYLOAD_DOTS && dialect->bitmap_rows &&
           !command->rotate &&
           jpl_wire_head_length(dialect, command->op) + command->length > dialect->buffer_size;
}

static bool append_bands(output *out, const place *at, const jpl_command *bitmap)
{
    uint32_t rows = out->checker.model->dialect->bitmap_rows;
    size_t row_length = bitmap->length / bitmap->height;
    jpl_command band = *bitmap;
    for (uint32_t row = 0; row < bitmap->height; row += rows) {
        band.height = bitmap->height - row < rows ? bitmap->height - row : rows;
        band.data = (const uint8_t *)bitmap->data + row * row_length;
        band.length = band.height * row_length;
        if (!append(out, at, &band, true))
            return false;
        band.y += rows * (bitmap->scale_y ? bitmap->scale_y : 1);
        if (band.y >= out->checker.page_height)
            break;
    }
    return true;
}

/* A model that lacks one of these is always in the state that it asks for. */
static bool is_needless(const jpl_model *model, const jpl_command *command)
{
    return !jpl_model_has(model, command->op) &&
           (command->op == JPL_PAGE_END || command->op == JPL_CHINESE ||
            (command->op == JPL_ENCODING && command->value == JPL_GBK));
}

bool output_command(output *out, const place *at, const jpl_command *command, bool checked)
{
    if (checked && is_needless(out->checker.model, command))
        return true;
    if (checked && needs_bands(out->checker.model->dialect, command))
        return append_bands(out, at, command);
    return append(out, at, command, checked);
}

static void follow_item(output *out, const place *at, const jpl_item *item, bool checked)
{
    if (item->kind == JPL_ITEM_COMMAND) {
        out->lost = false;
        if (jpl_check(&out->checker, &item->command) != JPL_OK && checked)
            warn_at(at, "%s", out->checker.message);
        follow(out, at, &item->command);
    } else if (item->kind == JPL_ITEM_UNKNOWN && checked && !out->lost) {
        out->lost = true;
        warn_at(at, "the byte %02X begins no known command", item->bytes[0]);
    }
}

bool output_inside_command(const output *out)
{
    return out->reader && jpl_reader_pending(out->reader);
}

bool output_bytes(output *out, const place *at, const jpl_buffer *bytes, bool checked)
{
    if (!output_inside_command(out))
        out->hex_line = at->line;
    if (!out->reader)
        out->reader = jpl_reader_new_mixed(out->checker.model);
    if (!out->reader || jpl_reader_push(out->reader, bytes->bytes, bytes->length) != JPL_OK ||
        !jpl_buffer_append(out->stream, bytes->bytes, bytes->length))
        return refuse_at(at, "out of memory");
    for (jpl_item item; jpl_reader_next(out->reader, &item); out->hex_line = at->line)
        follow_item(out, &(place){at->file, out->hex_line}, &item, checked);
    return check_length(out, at);
}

bool output_end_bytes(output *out, const char *file, bool checked)
{
    bool unfinished = checked && output_inside_command(out);
    jpl_reader_free(out->reader);
    out->reader = NULL;
    out->lost = false;
    return !unfinished || refuse_at(&(place){file, out->hex_line},
                                    "the hex ends inside a command that begins on this line");
}
