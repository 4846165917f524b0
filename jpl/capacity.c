#include "jpl/capacity.h"

#include <string.h>

#define DIGITS "0123456789"
#define QR_LETTERS DIGITS "ABCDEFGHIJKLMNOPQRSTUVWXYZ $%*+-./:"
#define QR_MODE_BITS 4
#define PDF417_ROWS 90

/* clang-format off */
/* Data codewords for each level and version, from ISO/IEC 18004. */
static const uint16_t qr_codewords[4][JPL_MAX_QR_VERSION] = {
    {19, 34, 55, 80, 108, 136, 156, 194, 232, 274, 324, 370, 428, 461, 523, 589, 647, 721, 795, 861},
    {16, 28, 44, 64,  86, 108, 124, 154, 182, 216, 254, 290, 334, 365, 415, 453, 507, 563, 627, 669},
    {13, 22, 34, 48,  62,  76,  88, 110, 132, 154, 180, 206, 244, 261, 295, 325, 367, 397, 445, 485},
    { 9, 16, 26, 36,  46,  60,  66,  86, 100, 122, 140, 158, 180, 197, 223, 253, 283, 313, 341, 385},
};
/* clang-format on */

/* For each correction level, from Kaicong's manual. */
static const uint16_t pdf417_bytes[] = {1108, 1106, 1101, 1092, 1072, 1024, 957, 804, 496};

static bool all_in(const jpl_command *symbol, const char *alphabet)
{
    const uint8_t *data = symbol->data;
    for (size_t i = 0; i < symbol->length; i++)
        if (!strchr(alphabet, data[i]))
            return false;
    return true;
}

/* In one mode throughout, since firmware cannot be counted on to mix them. */
size_t jpl_qr_capacity(const jpl_command *qr)
{
    size_t version = qr->version ? qr->version : JPL_MAX_QR_VERSION;
    size_t bits = qr_codewords[qr->ecc - JPL_QR_L][version - 1] * 8U - QR_MODE_BITS;
    bool small = version < 10; /* and so has a shorter character count */
    if (all_in(qr, DIGITS))
        return (bits - (small ? 10 : 12)) * 3 / 10;
    if (all_in(qr, QR_LETTERS))
        return (bits - (small ? 9 : 11)) * 2 / 11;
    return (bits - (small ? 8 : 16)) / 8;
}

size_t jpl_pdf417_capacity(const jpl_command *pdf417)
{
    return pdf417_bytes[pdf417->ecc];
}

uint32_t jpl_pdf417_least_columns(const jpl_command *pdf417)
{
    /* At best a codeword holds 3 digits, 2 letters or 1.2 other bytes. */
    const uint8_t *data = pdf417->data;
    size_t sixths = 0;
    for (size_t i = 0; i < pdf417->length; i++) {
        if (strchr(DIGITS, data[i]))
            sixths += 2;
        else
            sixths += data[i] < 0x80 ? 3 : 5;
    }
    size_t codewords = 1 + (sixths + 5) / 6 + (2U << pdf417->ecc);
    return (uint32_t)((codewords + PDF417_ROWS - 1) / PDF417_ROWS);
}
