/* A stream as label text that builds back into the same bytes. */
#ifndef TEXT_LISTING_H
#define TEXT_LISTING_H

#include "jpl/jpl.h"

#include <stdio.h>

#define BYTES_A_LINE 16

/* Start with {.to = file, .checker.model = model}. */
typedef struct {
    FILE *to;
    jpl_checker checker;
    jpl_encoding encoding;

    /* Bytes outside any command gather here into a line. */
    uint8_t loose[BYTES_A_LINE];
    size_t loose_count;
    jpl_item_kind loose_kind;
    uint64_t loose_offset;
} listing;

void listing_add(listing *list, const jpl_item *item);
void listing_end(listing *list);

#endif
