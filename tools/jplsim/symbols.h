/* Barcodes with their digits, QR codes and PDF417. */
#ifndef JPLSIM_SYMBOLS_H
#define JPLSIM_SYMBOLS_H

#include "tools/jplsim/canvas.h"

/* The command must have passed jpl_check(). What cannot be encoded is reported and left out. */
void draw_symbol(canvas *page, const jpl_item *item, jpl_digits digits);

#endif
