/* Has libzint encode a barcode, QR or PDF417 command. */
#ifndef JPLSIM_SYMBOLOGY_H
#define JPLSIM_SYMBOLOGY_H

#include "tools/jplsim/canvas.h"

/* Start with {0}, and free the modules afterwards. */
typedef struct {
    canvas modules;   /* one dot each; a postal code has two rows, for its tall and short bars */
    char legend[256]; /* a barcode's digits, in ASCII */
    char problem[160];
} symbol;

/* The command must have passed jpl_check(). False with `problem` set. */
bool symbol_encode(symbol *result, const jpl_command *command);

#endif
