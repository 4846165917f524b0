/*
 * Writes a 40 x 30 mm price label to standard output.
 *
 *     cc price-label.c $(pkg-config --cflags --libs libjpl) -o price-label
 *     ./price-label jpl-2in "Green tea" 690123456789 | lp
 */
#include <jpl.h>
#include <stdio.h>
#include <string.h>

static bool write_label(jpl_writer *writer, const jpl_model *model, const char *name,
                        const char *ean)
{
    const uint32_t mm = model->dots_per_mm;
    const jpl_command commands[] = {
        {.op = JPL_INIT},
        {.op = JPL_PAGE, .width = 40 * mm, .height = 30 * mm},
        {.op = JPL_TEXT,
         .x = 4 * mm,
         .y = 2 * mm,
         .size = 24,
         .bold = 1,
         .data = name,
         .length = strlen(name)},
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
    };
    for (size_t i = 0; i < sizeof commands / sizeof *commands; i++) {
        /* Some dialects need a page end, and others do not have one. */
        if (commands[i].op == JPL_PAGE_END && !jpl_model_has(model, JPL_PAGE_END))
            continue;
        if (jpl_write(writer, &commands[i]) != JPL_OK) {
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
    jpl_writer *writer = jpl_writer_new(model);
    bool written = writer && write_label(writer, model, argv[2], argv[3]);
    jpl_writer_free(writer);
    return written ? 0 : 1;
}
