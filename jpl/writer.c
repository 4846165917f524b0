#include "jpl/buffer.h"
#include "jpl/wire.h"

#include <stdio.h>
#include <stdlib.h>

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
    if (jpl_wire_append(writer->checker.model->dialect, command, &writer->output))
        return JPL_OK;
    snprintf(writer->checker.message, sizeof writer->checker.message, "out of memory");
    return JPL_ERROR_MEMORY;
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
