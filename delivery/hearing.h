/* The half of printer.h that takes in what the printer says. */
#ifndef DELIVERY_HEARING_H
#define DELIVERY_HEARING_H

#include "delivery/printer.h"

/* The connection's listener. Its context is the printer. */
void hearing_take(void *context, const uint8_t *bytes, size_t length);

/* When the open round ends, unless more is heard. */
int64_t hearing_round_ends_at(const printer *p);

/* Ends the open round, as answered or as missed. */
void hearing_end_round(printer *p);

/* Makes these the printer's conditions, and tells the host. */
void hearing_note_conditions(printer *p, unsigned conditions, uint64_t number, int64_t asked_at);

#endif
