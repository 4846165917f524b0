/* Hex as the manuals print it: "1A 5b", "0X00", "C4E3BAC3", and long runs wrapped anywhere. */
#ifndef TEXT_HEX_H
#define TEXT_HEX_H

#include "tools/jplctl/text/words.h"

/* Start with {0}. */
typedef struct {
    bool half; /* the last line ended inside a byte, */
    uint8_t high;
    unsigned line; /* and had this number */
} hex_state;

bool hex_is_word(const word *candidate);

/* Whether a hex word begins with 1A or 1B, as nearly every stream does. */
bool hex_starts_command(const word *hex);

/* Appends the bytes of a line. False after a message. */
bool hex_take_line(hex_state *state, const place *at, span line, jpl_buffer *bytes);

/* False, after a message, if half a byte is left over. */
bool hex_end(const hex_state *state, const char *file);

#endif
