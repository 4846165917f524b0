/*
 * Writes a 40 x 30 mm price label to standard output. The name is in UTF-8.
 *
 *     cc price-label.c $(pkg-config --cflags --libs libjpl) -o price-label
 *     ./price-label jpl-2in "Green tea" 690123456789 | lp
 */
#include <iconv.h>
#include <jpl.h>
#include <stdio.h>
#include <string.h>

typedef struct {
    jpl_encoding encoding;
    char bytes[200];
    size_t length;
} printer_text;

static bool convert(char *utf8, const char *charset, printer_text *text)
{
    iconv_t converter = iconv_open(charset, "UTF-8");
    if ((intptr_t)converter == -1)
        return false;
    char *end = text->bytes;
    size_t left = strlen(utf8);
    size_t room = sizeof text->bytes;
    bool whole = iconv(converter, &utf8, &left, &end, &room) == 0;
    iconv_close(converter);
    text->length = sizeof text->bytes - room;
    return whole;
}

/* Every model reads GBK. Only some can be switched to UTF-8, for the letters that GBK lacks. */
static bool encode(const jpl_model *model, char *name, printer_text *text)
{
    text->encoding = JPL_GBK;
    if (convert(name, "GBK", text))
        return true;
    text->encoding = JPL_UTF8;
    if (!convert(name, "UTF-8", text))
        fprintf(stderr, "The name must be UTF-8, of at most %zu bytes.\n", sizeof text->bytes);
    else if (!jpl_model_has(model, JPL_ENCODING))
        fprintf(stderr, "%s prints only GBK, which lacks a letter of the name.\n", model->name);
    else
        return true;
    return false;
}

/* The dialects differ in what must surround a page. */
static bool is_needed(const jpl_model *model, jpl_op op)
{
    return op == JPL_FEED_TO ? model->dialect->feed_after_print : jpl_model_has(model, op);
}

static bool write_label(jpl_writer *writer, const jpl_model *model, const printer_text *name,
                        const char *ean)
{
    const uint32_t mm = model->dots_per_mm;
    const jpl_command commands[] = {
        {.op = JPL_INIT},
        {.op = JPL_CHINESE},
        {.op = JPL_ENCODING, .value = name->encoding},
        {.op = JPL_PAGE, .width = 40 * mm, .height = 30 * mm},
        {.op = JPL_TEXT,
         .x = 4 * mm,
         .y = 2 * mm,
         .size = 24,
         .bold = 1,
         .data = name->bytes,
         .length = name->length},
        {.op = JPL_BARCODE,
         .x = 4 * mm,
         .y = 8 * mm,
         .type = JPL_EAN13,
         .height = 12 * mm,
         .unit = mm / 4,
         .data = ean,
         .length = strlen(ean)},
        {.op = JPL_PAGE_END},
        {.op = JPL_PRINT},
        {.op = JPL_FEED_TO, .stop = JPL_STOP_GAP_AT_TEAR},
    };
    for (size_t i = 0; i < sizeof commands / sizeof *commands; i++) {
        if (is_needed(model, commands[i].op) && jpl_write(writer, &commands[i]) != JPL_OK) {
            fprintf(stderr, "%s\n", jpl_writer_error(writer));
            return false;
        }
    }
    size_t length;
    const uint8_t *bytes = jpl_writer_bytes(writer, &length);
    return fwrite(bytes, 1, length, stdout) == length && fflush(stdout) == 0;
}

int main(int argc, char **argv)
{
    const jpl_model *model = argc == 4 ? jpl_model_find(argv[1]) : NULL;
    if (!model) {
        fputs("Usage: price-label MODEL NAME TWELVE-DIGITS\n", stderr);
        return 2;
    }
    printer_text name;
    jpl_writer *writer = encode(model, argv[2], &name) ? jpl_writer_new(model) : NULL;
    bool written = writer && write_label(writer, model, &name, argv[3]);
    jpl_writer_free(writer);
    return written ? 0 : 1;
}
