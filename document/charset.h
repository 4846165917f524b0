/* A text file as people save it, turned into UTF-8. */
#ifndef DOCUMENT_CHARSET_H
#define DOCUMENT_CHARSET_H

#include "imaging/failure.h"

#include <stddef.h>
#include <stdint.h>

typedef struct {
    char *utf8; /* the caller's to free. It ends with a NUL, and has no byte order mark */
    size_t length;
    const char *saved_as; /* "UTF-8", "UTF-16LE", "GB18030" (which includes GBK) and so on */
    bool is_guess;        /* an old encoding, and the bytes do not prove which */
} decoded_text;

/* The name of the UTF-16 or UTF-32 that a file's first bytes are in, or NULL for neither. */
const char *charset_wide(const uint8_t *bytes, size_t length);

/*
 * Takes UTF-8, UTF-16 and UTF-32, then GBK, then Windows-1252, and makes every line end an LF.
 * Valid UTF-8 is always read as that.
 */
bool charset_to_utf8(const uint8_t *bytes, size_t length, decoded_text *text, failure *why);

#endif
