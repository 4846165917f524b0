/* What kind of file some bytes begin. Names and stated types are often wrong, so neither counts. */
#ifndef DOCUMENT_FORMAT_H
#define DOCUMENT_FORMAT_H

#include <stddef.h>
#include <stdint.h>

/* Enough of a file's start to tell by. */
enum { FORMAT_HEAD_SIZE = 1024 };

typedef enum {
    FORMAT_RASTER,
    FORMAT_PDF,
    FORMAT_PNG,
    FORMAT_JPEG,
    FORMAT_GIF,
    FORMAT_TEXT,
    FORMAT_FOREIGN, /* one that we can name, but not read */
    FORMAT_UNKNOWN  /* a JPL stream, among much else */
} format_id;

typedef struct {
    format_id id;
    const char *name; /* to follow "The file is": "a PDF", "a WebP picture" */
} file_format;

file_format format_of(const uint8_t *head, size_t length);

#endif
