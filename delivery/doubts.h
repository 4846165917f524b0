/* The labels of a job that may not have printed. They are numbered from 1, copies included. */
#ifndef DELIVERY_DOUBTS_H
#define DELIVERY_DOUBTS_H

#include <stddef.h>
#include <stdint.h>

/* As many as one line of cupsd's log can name. */
#define DOUBTS_MAX_SPANS 16
#define DOUBTS_TEXT_SIZE 400

typedef struct {
    uint64_t first, last;
} label_span;

/* In rising order. When they run out the closest two are joined, so none is ever left out. */
typedef struct {
    label_span spans[DOUBTS_MAX_SPANS + 1];
    size_t count;
} label_doubts;

/* The span must not start before the last one does. Returns how many of its labels are new. */
uint64_t doubts_add(label_doubts *doubts, label_span span);

/* As in "Label 3" or "Labels 3, 7 to 9 and 12". */
void doubts_name(const label_doubts *doubts, char text[DOUBTS_TEXT_SIZE]);

#endif
