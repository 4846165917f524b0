/* A text file as people save it, turned into lines of UTF-8. */
#ifndef TEXT_SOURCE_H
#define TEXT_SOURCE_H

#include "jpl/buffer.h"
#include "tools/jplctl/text/place.h"

#define MAX_TEXT_BYTES (64UL << 20U)
#define MAX_LINE_BYTES (1UL << 20U)

typedef struct {
    const char *start, *end;
} span;

/*
 * `encoding` is a name for iconv, or NULL to tell from the bytes; a byte-order mark overrules it.
 * False after a message.
 */
bool source_decode(const char *file, const jpl_buffer *saved, const char *encoding,
                   jpl_buffer *text, bool *taken_for_gbk);

/* Takes the first line off `rest`. False if it is empty. */
bool source_next_line(span *rest, span *line);

/* False, after a message, for a line that is too long or holds a control character. */
bool source_check_line(const place *at, span line);

#endif
