/* The printer's five encodings, one character at a time, through iconv. */
#ifndef TOOLS_CHARSET_H
#define TOOLS_CHARSET_H

#include "jpl/jpl.h"

#define CHARSET_MAX_BYTES 4

/* The length of the first character, or 0 if the bytes begin none. `length` is at least 1. */
size_t charset_decode(jpl_encoding encoding, const uint8_t *bytes, size_t length,
                      uint32_t *character);

/* The number of bytes, or 0 if the encoding lacks the character. */
size_t charset_encode(jpl_encoding encoding, uint32_t character, uint8_t bytes[CHARSET_MAX_BYTES]);

/* A character that looks the same and that GBK has, such as the full-width yen sign; or 0. */
uint32_t charset_look_alike(uint32_t character);

/*
 * Turns the full-width letters, digits and signs of a Chinese input method into ASCII, in place.
 * Quotes stay. The text is UTF-8. Returns its new length.
 */
size_t charset_narrow(char *text, size_t length);

const char *charset_name(jpl_encoding encoding);

/* The printer's encoding once it has taken the command. It starts as JPL_GBK. */
jpl_encoding charset_after(jpl_encoding encoding, const jpl_command *command);

#endif
