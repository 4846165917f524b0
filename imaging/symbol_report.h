/* What the symbols stage tells its caller of each barcode that it finds. */
#ifndef IMAGING_SYMBOL_REPORT_H
#define IMAGING_SYMBOL_REPORT_H

#include "imaging/rect.h"

#include <stddef.h>

typedef enum {
    SYMBOL_LINEAR,
    SYMBOL_PDF417,
    SYMBOL_QR,
    SYMBOL_DATA_MATRIX,
    SYMBOL_AZTEC,
    SYMBOL_HAN_XIN
} symbol_kind;

typedef enum {
    SYMBOL_ALIGNED,
    SYMBOL_LEFT_ALIGNMENT_OFF,
    SYMBOL_LEFT_NO_ROOM,
    SYMBOL_LEFT_ENTANGLED, /* it cannot be moved whole without changing something else */
    SYMBOL_LEFT_DOT_BY_DOT
} symbol_outcome;

typedef struct {
    symbol_kind kind;
    rect place;                         /* in the dots that render_page() gives */
    double module_before, module_after; /* in dots; the same if it was left */
    symbol_outcome outcome;
    bool should_scan;    /* false if its modules are too fine for the head */
    int needed_width_mm; /* of a label on which they would not be; 0 if it should scan */
    bool needs_length;   /* its bars lie across the head, so that figure is the label's length */
} symbol_report;

/* `found` may be NULL. The report lasts only for the call. */
typedef struct {
    void (*found)(void *context, const symbol_report *report);
    void *context;
} symbol_listener;

/* Such as "QR code". */
const char *symbol_kind_name(symbol_kind kind);

/* Such as "left as drawn: there is no room to resize it". */
const char *symbol_outcome_words(symbol_outcome outcome);

enum { SYMBOL_WARNING_SIZE = 200 };

/* Words the warning, with its cure, for a symbol that should not scan. Pages count from 1. */
void symbol_warning(const symbol_report *report, long long page_number,
                    char text[SYMBOL_WARNING_SIZE]);

#endif
