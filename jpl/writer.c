#include "jpl/buffer.h"
#include "jpl/wire.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct jpl_writer {
    jpl_checker checker;
    jpl_buffer output;
};

jpl_writer *jpl_writer_new(const jpl_model *model)
{
    jpl_writer *writer = calloc(1, sizeof *writer);
    if (writer)
        writer->checker.model = model;
    return writer;
}

void jpl_writer_free(jpl_writer *writer)
{
    if (writer)
        jpl_buffer_free(&writer->output);
    free(writer);
}

static jpl_result append(jpl_writer *writer, const jpl_command *command)
{
    const jpl_dialect *dialect = writer->checker.model->dialect;
    jpl_payload payload = jpl_forms[command->op].payload;
    size_t head = jpl_wire_head_length(dialect, command->op);
    size_t body = payload == JPL_PAYLOAD_NONE ? 0 : command->length;
    size_t total = head + body + (payload == JPL_PAYLOAD_STRING);
    if (!jpl_buffer_reserve(&writer->output, total)) {
        snprintf(writer->checker.message, sizeof writer->checker.message, "out of memory");
        return JPL_ERROR_MEMORY;
    }

    uint8_t *out = writer->output.bytes + writer->output.length;
    jpl_wire_put_head(dialect, command, out);
    if (payload == JPL_PAYLOAD_DOTS)
        jpl_wire_copy_dots(dialect, out + head, command->data, body);
    else if (body)
        memcpy(out + head, command->data, body);
    if (payload == JPL_PAYLOAD_STRING)
        out[head + body] = 0;
    writer->output.length += total;
    return JPL_OK;
}

jpl_result jpl_write(jpl_writer *writer, const jpl_command *command)
{
    jpl_checker *checker = &writer->checker;
    uint32_t page_width = checker->page_width;
    uint32_t page_height = checker->page_height;

    jpl_result result = jpl_check(checker, command);
    if (result == JPL_OK)
        result = append(writer, command);
    if (result != JPL_OK) {
        checker->page_width = page_width;
        checker->page_height = page_height;
    }
    return result;
}

const char *jpl_writer_error(const jpl_writer *writer)
{
    return writer->checker.message;
}

const uint8_t *jpl_writer_bytes(const jpl_writer *writer, size_t *length)
{
    *length = writer->output.length;
    return writer->output.bytes ? writer->output.bytes : (const uint8_t *)"";
}

void jpl_writer_clear(jpl_writer *writer)
{
    writer->output.length = 0;
}
