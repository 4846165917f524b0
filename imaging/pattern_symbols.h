/* Two fixed symbols for the test labels, so that those need no barcode library. */
#ifndef IMAGING_PATTERN_SYMBOLS_H
#define IMAGING_PATTERN_SYMBOLS_H

/* Rows of modules, with '#' for black. Both hold the text "JPL OK". */
typedef struct {
    int width, height;
    const char *const *rows;
} pattern_symbol;

extern const pattern_symbol pattern_qr, pattern_code128;

#endif
