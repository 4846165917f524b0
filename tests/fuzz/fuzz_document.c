/*
 * A job's options up to the first line end, and then a file. Pictures go all the way to labels.
 * Text is only decoded, and PDF only recognised, since Ghostscript does the rest.
 */
#include "document/charset.h"
#include "document/format.h"
#include "document/open.h"
#include "spooler/page_options.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length);

static void decode_text(const uint8_t *bytes, size_t length)
{
    decoded_text text;
    if (!charset_to_utf8(bytes, length, &text, &(failure){0}))
        return;
    if (text.utf8[text.length] || memchr(text.utf8, '\r', text.length))
        abort();
    free(text.utf8);
}

static bool check_label(void *chosen, const label_report *made, failure *why)
{
    const jpl_model *model = &((const settings *)chosen)->model;
    (void)why;
    if (made->placed->left + made->placed->dots.width > (int)model->head_width)
        abort();
    return true;
}

static void print_picture(conversion *asked, const uint8_t *bytes, size_t length)
{
    FILE *file = tmpfile();
    fwrite(bytes, 1, length, file);
    rewind(file);
    asked->descriptor = fileno(file);
    convert(asked, &(failure){0});
    fclose(file);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length)
{
    const uint8_t *line_end = memchr(bytes, '\n', length);
    if (!line_end || line_end - bytes > 300)
        return 0;
    char text[400];
    snprintf(text, sizeof text, "media=40x30mm %.*s", (int)(line_end - bytes), (const char *)bytes);
    length -= (size_t)(line_end + 1 - bytes);
    bytes = line_end + 1;

    const host unheard = {0};
    job_options options = options_open(NULL, text, &unheard);
    settings chosen = options_settings(&options);
    conversion asked = {.chosen = &chosen,
                        .copies = 1,
                        .open = open_document,
                        .listener = &unheard,
                        .show = check_label,
                        .context = &chosen};
    format_id format = format_of(bytes, length).id;
    bool is_picture = format == FORMAT_PNG || format == FORMAT_JPEG || format == FORMAT_GIF;
    /* Metres of paper are allowed, but would only slow the search. */
    bool is_quick = chosen.stock_width_mm < 60 && chosen.stock_height_mm < 60 &&
                    chosen.media != MEDIA_CONTINUOUS;
    if (options_for_document(&options, &asked, &(failure){0}) && is_picture && is_quick)
        print_picture(&asked, bytes, length);
    decode_text(bytes, length);
    options_close(&options);
    return 0;
}
