/* What the page is told: a line a record, with tabs between its fields. web/print.js reads them. */
#ifndef APP_RECORDS_H
#define APP_RECORDS_H

#include <stdio.h>

/*
 * `types` has a letter for each field: s for text, i for an int, f for a double. Text may be NULL,
 * and its control characters become spaces.
 */
void record(FILE *to, const char *kind, const char *types, ...);

#endif
