/* Builds the input as label text, and holds any stream to the round trip through dump and build. */
#include "tools/jplctl/text/compile.h"
#include "tools/jplctl/text/guess.h"
#include "tools/jplctl/text/listing.h"

#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length);

static jpl_buffer input;

/* Whatever file the text names, it gets what follows its own first ~. */
static FILE *open_tail(const char *path, const char *mode)
{
    (void)path;
    uint8_t *mark = memchr(input.bytes, '~', input.length - 1);
    return mark ? fmemopen(mark + 1, input.length - (size_t)(mark + 1 - input.bytes), mode) : NULL;
}

static void dump(const jpl_model *model, const jpl_buffer *stream, jpl_buffer *text)
{
    char *written = NULL;
    listing list = {.to = open_memstream(&written, &text->length), .checker.model = model};
    jpl_reader *reader = jpl_reader_new_mixed(model);
    jpl_reader_push(reader, stream->bytes, stream->length);
    jpl_reader_end(reader);
    for (jpl_item item; jpl_reader_next(reader, &item);)
        listing_add(&list, &item);
    listing_end(&list);
    jpl_reader_free(reader);
    fclose(list.to);
    text->bytes = (uint8_t *)written;
}

static void demand_round_trip(const compile_request *request, const jpl_buffer *stream)
{
    jpl_buffer text = {0};
    jpl_buffer again = {0};
    dump(request->model, stream, &text);
    if (!compile(request, &text, &again) || again.length != stream->length ||
        (again.length && memcmp(again.bytes, stream->bytes, again.length) != 0))
        abort();
    jpl_buffer_free(&text);
    jpl_buffer_free(&again);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length)
{
    if (length < 2 || !jpl_buffer_append(&input, bytes, length))
        return 0;
    /* The last byte picks the model; a line end picks the first. */
    const jpl_model *model = jpl_model_at((bytes[length - 1] ^ '\n') % 16U);
    compile_request request = {model ? model : guess_model(bytes, length), "fuzz", NULL, open_tail};
    uint8_t *mark = memchr(input.bytes, '~', length);
    jpl_buffer text = {input.bytes, mark ? (size_t)(mark - input.bytes) : length, 0};
    jpl_buffer stream = {0};
    if (compile(&request, &text, &stream))
        demand_round_trip(&request, &stream);
    demand_round_trip(&request, &input);
    jpl_buffer_free(&stream);
    jpl_buffer_free(&input);
    return 0;
}
