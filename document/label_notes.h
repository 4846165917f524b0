/* A label's report in words, for whoever shows a label before it prints. */
#ifndef DOCUMENT_LABEL_NOTES_H
#define DOCUMENT_LABEL_NOTES_H

#include "document/labeller.h"

typedef struct {
    char text[256];
} label_note;

/* Such as "Page 1: cut out of the sheet, turned, shrunk to 87%". */
label_note note_on_layout(const label_report *made);

/* Such as "QR code at 3, 5 mm: modules of 4 dots (0.50 mm), aligned; should scan". */
label_note note_on_symbol(const symbol_report *symbol, unsigned dots_per_mm);

#endif
