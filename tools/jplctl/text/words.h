/* Splits a line into words: `bold`, `size=24`, `"Green tea"`. */
#ifndef TEXT_WORDS_H
#define TEXT_WORDS_H

#include "tools/jplctl/text/source.h"

typedef struct {
    span name;  /* empty for a word without = */
    span value; /* without its quotes, but with its escapes */
    bool quoted, unclosed;
    bool literal; /* the user's own text, quoted or after data= or file= */
} word;

/* Takes the first word off `rest`. False at the end of the line, or at a comment. */
bool words_next(span *rest, word *next);

/* The line with ASCII for all that is full-width and not literal. False without memory. */
bool words_narrow(span *line, jpl_buffer *room);

void words_skip_blanks(span *rest);

static inline size_t span_length(span text)
{
    return (size_t)(text.end - text.start);
}

/* Letter case, hyphens and underscores make no difference. */
bool span_is(span text, const char *name);

/* For "%.*s": the start of a span, in whole characters. */
#define SHOWN(text) span_shown_length(text), (text).start
int span_shown_length(span text);

/* -1 if it is none. */
int hex_digit(char digit);

#endif
