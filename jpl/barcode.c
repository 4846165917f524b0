#include "jpl/barcode.h"

/* clang-format off */
#define DIGITS  "0123456789", "digits"
#define ASCII   NULL, "ASCII"
#define CODE39  "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ $%+-./", "digits, capitals, space and $%+-./"
#define CODABAR "0123456789ABCD$+-./:", "digits, A to D and $+-./:"
#define CODE11  "0123456789-", "digits and -"
#define HEX     "0123456789ABCDEF", "digits and A to F"

/*
 * The manuals give the data of the first nine types, always without the check digit. The other rows
 * follow the symbologies' own rules in the same way, with an add-on's digits last.
 */
#define TYPES(ROW) \
    ROW(JPL_UPCA,           "upca",           DIGITS,  11,  11, false, 0x41) \
    ROW(JPL_UPCE,           "upce",           DIGITS,   6,   6, false, 0x42) \
    ROW(JPL_EAN13,          "ean13",          DIGITS,  12,  12, false, 0x44) \
    ROW(JPL_EAN8,           "ean8",           DIGITS,   7,   7, false, 0x43) \
    ROW(JPL_CODE39,         "code39",         CODE39,   1, 255, false, 0x45) \
    ROW(JPL_ITF,            "itf",            DIGITS,   2, 254, true,  0x46) \
    ROW(JPL_CODABAR,        "codabar",        CODABAR,  1, 255, false, 0x47) \
    ROW(JPL_CODE93,         "code93",         ASCII,    1, 255, false, 0x48) \
    /* The manuals ask for two characters, yet Huangsheng's own test sends one. */ \
    ROW(JPL_CODE128,        "code128",        ASCII,    1, 255, false, 0x49) \
    ROW(JPL_CODE11,         "code11",         CODE11,   1, 255, false, 0) \
    ROW(JPL_MSI,            "msi",            DIGITS,   1, 255, false, 0) \
    ROW(JPL_CODE128_MANUAL, "code128-manual", ASCII,    1, 255, false, 0) \
    ROW(JPL_EAN128,         "ean128",         ASCII,    1, 255, false, 0) \
    ROW(JPL_ITF_CHECK,      "itf-check",      DIGITS,   1, 255, false, 0) \
    ROW(JPL_CODE39_CHECK,   "code39-check",   ASCII,    1, 255, false, 0) \
    ROW(JPL_CODE39_ASCII,   "code39-ascii",   ASCII,    1, 255, false, 0) \
    ROW(JPL_EAN13_2,        "ean13+2",        DIGITS,  14,  14, false, 0) \
    ROW(JPL_EAN13_5,        "ean13+5",        DIGITS,  17,  17, false, 0) \
    ROW(JPL_EAN8_2,         "ean8+2",         DIGITS,   9,   9, false, 0) \
    ROW(JPL_EAN8_5,         "ean8+5",         DIGITS,  12,  12, false, 0) \
    ROW(JPL_POSTNET,        "postnet",        DIGITS,   1, 255, false, 0) \
    ROW(JPL_UPCA_2,         "upca+2",         DIGITS,  13,  13, false, 0) \
    ROW(JPL_UPCA_5,         "upca+5",         DIGITS,  16,  16, false, 0) \
    ROW(JPL_UPCE_2,         "upce+2",         DIGITS,   8,   8, false, 0) \
    ROW(JPL_UPCE_5,         "upce+5",         DIGITS,  11,  11, false, 0) \
    ROW(JPL_CHINA_POST,     "china-post",     DIGITS,   1, 255, false, 0) \
    ROW(JPL_MSI_CHECK,      "msi-check",      DIGITS,   1, 255, false, 0) \
    ROW(JPL_PLESSEY,        "plessey",        HEX,      1, 255, false, 0) \
    ROW(JPL_ITF14,          "itf14",          DIGITS,  13,  13, false, 0) \
    ROW(JPL_EAN14,          "ean14",          DIGITS,  13,  13, false, 0)

#define NAME_ROW(type, name, ...) [type] = {name, type},
#define RULE_ROW(type, name, ...) [type] = {__VA_ARGS__},

const jpl_choice jpl_barcode_names[JPL_BARCODE_TYPE_COUNT + 1] = {TYPES(NAME_ROW)};
const jpl_barcode_rule jpl_barcode_rules[JPL_BARCODE_TYPE_COUNT] = {TYPES(RULE_ROW)};
/* clang-format on */
