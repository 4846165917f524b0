/* The commands of ESC/POS, the receipt printers' language, that programs mix into JPL streams. */
#ifndef JPL_ESCPOS_H
#define JPL_ESCPOS_H

#include "jpl/jpl.h"

typedef struct {
    const char *opcode;
    size_t opcode_length, length;
    const char *purpose;
} jpl_escpos;

/*
 * The command that the bytes begin, or NULL. While they are too few to tell, it is one that they
 * may begin, which is then longer than `length`.
 */
const jpl_escpos *jpl_escpos_find(const uint8_t *bytes, size_t length);

#endif
