/* Reads the input in pieces, and has jplsim draw it. The last byte picks the model and the cuts. */
#include "tools/jplsim/page.h"

#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length);

/* fontconfig links its configuration by offsets, which the leak checker cannot follow. */
/* NOLINTBEGIN(bugprone-reserved-identifier) */
const char *__lsan_default_suppressions(void);
const char *__lsan_default_suppressions(void)
{
    return "leak:libfontconfig.so\n";
}

const char *__lsan_default_options(void);
const char *__lsan_default_options(void)
{
    return "print_suppressions=0";
}
/* NOLINTEND(bugprone-reserved-identifier) */

/* Returns how much of the stream the items have covered, each byte once and in order. */
static size_t draw_items(page_state *page, jpl_reader *reader, const uint8_t *stream, size_t done)
{
    for (jpl_item item; jpl_reader_next(reader, &item); done += item.length) {
        if (item.offset != done || memcmp(item.bytes, stream + done, item.length) != 0)
            abort();
        page_take(page, &item);
    }
    return done;
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length)
{
    if (!length)
        return 0;
    uint8_t choice = bytes[--length];
    const jpl_model *model = jpl_model_at(choice % 16);
    page_state page = {.checker.model = model ? model : jpl_model_default(),
                       .reading = {choice & 16U, choice & 32U}};
    jpl_reader *reader = jpl_reader_new_mixed(page.checker.model);
    size_t piece = choice / 4U + 1;
    size_t done = 0;
    for (size_t at = 0; at < length; at += piece) {
        jpl_reader_push(reader, bytes + at, length - at < piece ? length - at : piece);
        done = draw_items(&page, reader, bytes, done);
    }
    jpl_reader_end(reader);
    if (draw_items(&page, reader, bytes, done) != length)
        abort();

    canvas picture = {0};
    page_picture(&page, &picture);
    canvas_free(&picture);
    page_free(&page);
    jpl_reader_free(reader);
    return 0;
}
