#include "tools/jplctl/text/compile.h"

#include "jpl/wire.h"
#include "tools/charset.h"
#include "tools/jplctl/text/digits.h"
#include "tools/jplctl/text/hex.h"
#include "tools/jplctl/text/output.h"
#include "tools/jplctl/text/pbm.h"
#include "tools/jplctl/text/statement.h"

#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <string.h>

#define PATH_SIZE 4096

typedef struct {
    const compile_request *request;
    place at;
    output out;
    hex_state hex;
    bool taken_for_gbk; /* nothing said that the file is */
    jpl_buffer line;    /* the one in hand */
    jpl_buffer data;    /* of the command or the hex in hand */

    /* The command in hand: a bitmap stays here while the lines after it give its rows. */
    jpl_command command;
    place command_at;
    bool checked;
    size_t dots_wanted;
} compiler;

static bool emit(compiler *self)
{
    self->command.data = self->data.bytes;
    self->command.length = self->data.length;
    self->dots_wanted = 0;
    return output_command(&self->out, &self->command_at, &self->command, self->checked);
}

static bool picture_path(const compiler *self, span name, char path[PATH_SIZE])
{
    const char *file = self->request->file;
    const char *slash = strrchr(file, '/');
    int folder = slash && span_length(name) && *name.start != '/' ? (int)(slash + 1 - file) : 0;
    return snprintf(path, PATH_SIZE, "%.*s%.*s", folder, file, (int)span_length(name), name.start) <
           PATH_SIZE;
}

static bool load_picture(compiler *self, span name)
{
    char path[PATH_SIZE];
    if (!picture_path(self, name, path))
        return refuse_at(&self->at, "the picture's name is too long");
    FILE *file = self->request->open_picture(path, "rb");
    if (!file)
        return refuse_at(&self->at, "cannot open %s: %s", path, strerror(errno));
    jpl_command *bitmap = &self->command;
    jpl_command stated = *bitmap;
    const char *problem = pbm_read(file, &bitmap->width, &bitmap->height, &self->data);
    fclose(file);
    if (problem)
        return refuse_at(&self->at, "cannot use %s: %s", path, problem);
    if ((stated.width && stated.width != bitmap->width) ||
        (stated.height && stated.height != bitmap->height))
        return refuse_at(&self->at,
                         "%s has width=%" PRIu32 " height=%" PRIu32 "; scale enlarges it", path,
                         bitmap->width, bitmap->height);
    return true;
}

static bool await_rows(compiler *self)
{
    uint64_t wanted = jpl_wire_dots_length(&self->command);
    if (wanted > JPL_MAX_BITMAP)
        return refuse_at(&self->at, "the bitmap is %" PRIu64 " bytes, and the limit is %lu", wanted,
                         JPL_MAX_BITMAP);
    self->dots_wanted = (size_t)wanted;
    return wanted || emit(self);
}

/* No barcode holds a full-width character, so its ASCII twin is meant. */
static bool take_barcode_data(compiler *self, span text)
{
    if (!value_of_string(&self->at, text, JPL_UTF8, &self->data))
        return false;
    self->data.length = charset_narrow((char *)self->data.bytes, self->data.length);
    return digits_for_printer(&self->at, (jpl_barcode_type)self->command.type, &self->data);
}

static bool take_command(compiler *self, span name, span arguments, bool checked)
{
    statement line = {.encoding = self->out.encoding};
    if (!statement_read(&line, &self->at, self->out.checker.model, name, arguments, checked))
        return false;
    /* By their bytes, files in the other East Asian encodings pass for GBK. */
    if (self->taken_for_gbk && line.encoding != JPL_GBK && line.encoding != JPL_UTF8 &&
        line.string.start)
        return refuse_at(&self->at,
                         "the file may be in GBK or in %s; save it as UTF-8, or name "
                         "its encoding with --input-encoding",
                         charset_name(line.encoding));
    self->command = line.command;
    self->command_at = self->at;
    self->checked = checked;
    self->data.length = 0;
    if (checked && line.command.op == JPL_BARCODE)
        return take_barcode_data(self, line.string) && emit(self);
    if (line.string.start)
        return value_of_string(&self->at, line.string, line.encoding, &self->data) && emit(self);
    if (line.file.start)
        return load_picture(self, line.file) && emit(self);
    return jpl_forms[line.command.op].payload == JPL_PAYLOAD_DOTS ? await_rows(self) : emit(self);
}

static bool take_finish(compiler *self, span arguments)
{
    static const char print[] = "print";
    return output_command(&self->out, &self->at, &(jpl_command){.op = JPL_PAGE_END}, true) &&
           take_command(self, (span){print, print + strlen(print)}, arguments, true) &&
           (!self->out.checker.model->dialect->feed_after_print ||
            output_command(&self->out, &self->at, &(jpl_command){.op = JPL_FEED_TO}, true));
}

static bool refuse_rows(const compiler *self)
{
    return refuse_at(&self->command_at,
                     "the bitmap needs file=NAME.pbm, or %zu bytes of hex on the next lines, and "
                     "has %zu",
                     self->dots_wanted, self->data.length);
}

static bool take_rows(compiler *self, span line)
{
    if (!hex_take_line(&self->hex, &self->at, line, &self->data))
        return false;
    if (self->data.length < self->dots_wanted)
        return true;
    if (self->data.length > self->dots_wanted)
        return refuse_rows(self);
    return hex_end(&self->hex, self->at.file) && emit(self);
}

static bool take_hex(compiler *self, span line, bool checked)
{
    self->data.length = 0;
    return hex_take_line(&self->hex, &self->at, line, &self->data) &&
           output_bytes(&self->out, &self->at, &self->data, checked);
}

static bool end_hex(compiler *self, bool checked)
{
    if (!hex_end(&self->hex, self->at.file))
        return false;
    return self->dots_wanted ? refuse_rows(self)
                             : output_end_bytes(&self->out, self->at.file, checked);
}

static bool all_hex(span line)
{
    for (word next; words_next(&line, &next);)
        if (!hex_is_word(&next))
            return false;
    return true;
}

/* "feed" and its misspellings are hex too, so a run of letters counts only where bytes are due. */
static bool is_hex_line(const compiler *self, const word *first, span line)
{
    if (isdigit((uint8_t)*first->name.start))
        return true;
    if (self->dots_wanted || self->hex.half || output_inside_command(&self->out))
        return all_hex(line) || (hex_is_word(first) && !statement_is_named(first->value));
    return hex_is_word(first) && span_length(first->value) == 2;
}

static bool take_line(compiler *self, span line)
{
    span rest = line;
    word first;
    if (!words_next(&rest, &first))
        return true;
    if (is_hex_line(self, &first, line))
        return self->dots_wanted ? take_rows(self, line) : take_hex(self, line, true);
    if (!end_hex(self, true))
        return false;
    if (span_is(first.value, "bytes") && !span_length(first.name))
        return take_hex(self, rest, false) && end_hex(self, false);
    if (span_is(first.value, "finish") && !span_length(first.name))
        return take_finish(self, rest);
    bool unchecked = span_is(first.value, "unchecked") && words_next(&rest, &first);
    if (first.quoted || span_length(first.name))
        return refuse_at(&self->at, "a line starts with a command, not with %.*s",
                         SHOWN(((span){first.name.start, rest.start})));
    return take_command(self, first.value, rest, !unchecked);
}

static const jpl_model *model_of_dump(const jpl_buffer *text)
{
    for (size_t i = 0; jpl_model_at(i); i++) {
        char start[64];
        size_t length = (size_t)snprintf(start, sizeof start, READ_AS "%s;", jpl_model_at(i)->name);
        if (length <= text->length && memcmp(text->bytes, start, length) == 0)
            return jpl_model_at(i);
    }
    return jpl_model_default();
}

static bool take_lines(compiler *self, const jpl_buffer *text)
{
    self->out.checker.model = self->request->model ? self->request->model : model_of_dump(text);
    span rest = {(const char *)text->bytes, (const char *)text->bytes + text->length};
    for (span line; source_next_line(&rest, &line);) {
        self->at.line++;
        if (!source_check_line(&self->at, line))
            return false;
        if (!words_narrow(&line, &self->line))
            return refuse_at(&self->at, "out of memory");
        if (!take_line(self, line))
            return false;
    }
    if (!end_hex(self, true))
        return false;
    output_warn_if_unprinted(&self->out, self->at.file);
    return true;
}

bool compile(const compile_request *request, const jpl_buffer *saved, jpl_buffer *stream)
{
    compiler self = {.request = request, .at = {request->file, 0}, .out.stream = stream};
    jpl_buffer text = {0};
    bool done =
        source_decode(request->file, saved, request->encoding, &text, &self.taken_for_gbk) &&
        take_lines(&self, &text);
    output_end_bytes(&self.out, request->file, false);
    jpl_buffer_free(&self.line);
    jpl_buffer_free(&self.data);
    jpl_buffer_free(&text);
    return done;
}

static bool starts_label_text(const word *first)
{
    return statement_is_named(first->value) || span_is(first->value, "finish") ||
           span_is(first->value, "bytes") || span_is(first->value, "unchecked") ||
           (hex_is_word(first) && hex_starts_command(first));
}

bool is_label_text(const uint8_t *head, size_t length)
{
    /* The commands are ASCII, so this reads them in any encoding, even if the head ends inside a
     * character. */
    jpl_buffer ascii = {0};
    for (size_t i = 0; i < length; i++)
        if (head[i] && head[i] < 0x80)
            jpl_buffer_append(&ascii, head + i, 1);
    span rest = {(const char *)ascii.bytes, (const char *)ascii.bytes + ascii.length};
    word first;
    bool found = false;
    for (span line; !found && source_next_line(&rest, &line);)
        found = words_next(&line, &first);
    bool is_label = found && starts_label_text(&first);
    jpl_buffer_free(&ascii);
    return is_label;
}
