#include "tools/jplsim/symbology.h"

#include "jpl/barcode.h"

#include <stdio.h>
#include <string.h>
#include <zint.h>

#define DIGITS "0123456789"

/* Room for what is added to a barcode's data. */
#define SOURCE_SIZE (JPL_MAX_STRING + 4)

typedef struct {
    int symbology;    /* 0 if libzint lacks it */
    int check_option; /* libzint's option_2 */
    int add_on;       /* digits */
    bool narrowed;    /* libzint's wide bars are 3 modules, and the manuals' are 2 */
} recipe;

/* clang-format off */
static const recipe recipes[JPL_BARCODE_TYPE_COUNT] = {
    [JPL_UPCA]           = {.symbology = BARCODE_UPCA},
    [JPL_UPCE]           = {.symbology = BARCODE_UPCE},
    [JPL_EAN13]          = {.symbology = BARCODE_EANX},
    [JPL_EAN8]           = {.symbology = BARCODE_EANX},
    [JPL_CODE39]         = {.symbology = BARCODE_CODE39},
    [JPL_ITF]            = {.symbology = BARCODE_C25INTER, .narrowed = true},
    [JPL_CODABAR]        = {.symbology = BARCODE_CODABAR},
    [JPL_CODE93]         = {.symbology = BARCODE_CODE93},
    [JPL_CODE128]        = {.symbology = BARCODE_CODE128},
    [JPL_CODE11]         = {.symbology = BARCODE_CODE11},
    [JPL_MSI]            = {.symbology = BARCODE_MSI_PLESSEY, .check_option = 1},
    [JPL_CODE128_MANUAL] = {.symbology = BARCODE_CODE128B},
    [JPL_EAN128]         = {.symbology = BARCODE_GS1_128},
    [JPL_ITF_CHECK]      = {.symbology = BARCODE_C25INTER, .check_option = 1, .narrowed = true},
    [JPL_CODE39_CHECK]   = {.symbology = BARCODE_EXCODE39, .check_option = 1},
    [JPL_CODE39_ASCII]   = {.symbology = BARCODE_EXCODE39},
    [JPL_EAN13_2]        = {.symbology = BARCODE_EANX, .add_on = 2},
    [JPL_EAN13_5]        = {.symbology = BARCODE_EANX, .add_on = 5},
    [JPL_EAN8_2]         = {.symbology = BARCODE_EANX, .add_on = 2},
    [JPL_EAN8_5]         = {.symbology = BARCODE_EANX, .add_on = 5},
    [JPL_POSTNET]        = {.symbology = BARCODE_POSTNET},
    [JPL_UPCA_2]         = {.symbology = BARCODE_UPCA, .add_on = 2},
    [JPL_UPCA_5]         = {.symbology = BARCODE_UPCA, .add_on = 5},
    [JPL_UPCE_2]         = {.symbology = BARCODE_UPCE, .add_on = 2},
    [JPL_UPCE_5]         = {.symbology = BARCODE_UPCE, .add_on = 5},
    [JPL_MSI_CHECK]      = {.symbology = BARCODE_MSI_PLESSEY, .check_option = 2},
    [JPL_PLESSEY]        = {.symbology = BARCODE_PLESSEY},
    [JPL_ITF14]          = {.symbology = BARCODE_ITF14, .narrowed = true},
    [JPL_EAN14]          = {.symbology = BARCODE_EAN14},
};
/* clang-format on */

static bool has_escape(const char *data)
{
    for (const char *at = data; (at = strchr(at, '!')); at++)
        if (strspn(at + 1, DIGITS) >= 3)
            return true;
    return false;
}

/* libzint takes no code set switches. It can keep to set B, and it puts digit pairs in set C. */
static const char *choose_code_set(struct zint_symbol *zint, char *source)
{
    bool set_b = strncmp(source, "!104", 4) == 0;
    bool set_c = strncmp(source, "!105", 4) == 0 && !source[4 + strspn(source + 4, DIGITS)] &&
                 strlen(source) % 2 == 0;
    if (set_b || set_c)
        memmove(source, source + 4, strlen(source + 4) + 1);
    if (set_c)
        zint->symbology = BARCODE_CODE128;
    return has_escape(source) ? "libzint lacks these code set switches" : NULL;
}

/* libzint wants an application identifier in brackets; the printer just starts with FNC1. */
static const char *mark_identifier(struct zint_symbol *zint, char *source, const char *data)
{
    if (strspn(data, DIGITS) < 2 || strpbrk(data, "[]"))
        return "libzint takes only data that starts with two digits and has no brackets";
    zint->input_mode = GS1_MODE | GS1NOCHECK_MODE;
    snprintf(source, SOURCE_SIZE, "[%.2s]%s", data, data + 2);
    return NULL;
}

/* Sets the options, and rewrites the data for libzint. Returns NULL, or why it cannot be done. */
static const char *prepare_barcode(struct zint_symbol *zint, const jpl_command *command,
                                   char *source)
{
    const recipe *how = &recipes[command->type];
    char data[JPL_MAX_STRING + 1];
    int length = snprintf(data, sizeof data, "%.*s", JPL_MAX_STRING, source);
    zint->symbology = how->symbology;
    zint->option_2 = how->check_option;
    if (how->add_on)
        snprintf(source, SOURCE_SIZE, "%.*s+%s", length - how->add_on, data,
                 data + length - how->add_on);
    /* By custom, a short Code 11 has one check digit and a longer one two. */
    if (command->type == JPL_CODE11 && length < 10)
        zint->option_2 = 1;
    if (command->type == JPL_CODE128_MANUAL)
        return choose_code_set(zint, source);
    if (command->type == JPL_EAN128)
        return mark_identifier(zint, source, data);
    return how->symbology ? NULL : "libzint lacks this type";
}

static const char *prepare(struct zint_symbol *zint, const jpl_command *command, char *source)
{
    snprintf(source, SOURCE_SIZE, "%.*s", (int)command->length, (const char *)command->data);
    if (command->op == JPL_BARCODE)
        return prepare_barcode(zint, command, source);
    bool qr = command->op == JPL_QR;
    zint->symbology = qr ? BARCODE_QRCODE : BARCODE_PDF417;
    zint->option_1 = (int)command->ecc;
    zint->option_2 = (int)(qr ? command->version : command->columns);
    /* libzint only warns when it has had to change the number of columns. */
    zint->warn_level = WARN_FAIL_ALL;
    return NULL;
}

static uint8_t module_at(const struct zint_symbol *zint, int x, int y)
{
    return zint->encoded_data[y][x / 8] >> x % 8 & 1;
}

static void narrow_wide_bars(canvas *row)
{
    int kept = 0;
    for (int x = 0; x < row->width; x++)
        if (kept < 2 || row->dots[x] != row->dots[kept - 1] || row->dots[x] != row->dots[kept - 2])
            row->dots[kept++] = row->dots[x];
    row->width = kept;
}

static const char *take_modules(symbol *result, const struct zint_symbol *zint,
                                const jpl_command *command)
{
    if (!canvas_reset(&result->modules, zint->width, zint->rows))
        return "out of memory";
    for (int y = 0; y < zint->rows; y++)
        for (int x = 0; x < zint->width; x++)
            result->modules.dots[y * zint->width + x] = module_at(zint, x, y);
    if (command->op != JPL_BARCODE)
        return NULL;
    if (recipes[command->type].narrowed)
        narrow_wide_bars(&result->modules);
    if (zint->text[0] && command->type != JPL_EAN128)
        snprintf(result->legend, sizeof result->legend, "%.127s", (const char *)zint->text);
    else
        snprintf(result->legend, sizeof result->legend, "%.*s", (int)command->length,
                 (const char *)command->data);
    return NULL;
}

static const char *encode_with(struct zint_symbol *zint, symbol *result, const jpl_command *command)
{
    char source[SOURCE_SIZE];
    const char *problem = prepare(zint, command, source);
    if (problem)
        return problem;
    if (ZBarcode_Encode(zint, (const unsigned char *)source, (int)strlen(source)) >= ZINT_ERROR)
        return zint->errtxt;
    return take_modules(result, zint, command);
}

bool symbol_encode(symbol *result, const jpl_command *command)
{
    struct zint_symbol *zint = ZBarcode_Create();
    const char *problem = zint ? encode_with(zint, result, command) : "out of memory";
    if (problem)
        snprintf(result->problem, sizeof result->problem, "%s is not drawn: %s",
                 command->op == JPL_BARCODE ? jpl_barcode_names[command->type].name : "the symbol",
                 problem);
    ZBarcode_Delete(zint);
    return !problem;
}
