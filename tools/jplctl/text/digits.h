/* A barcode's data as people copy it from a packet: "6 901234 567892". */
#ifndef TEXT_DIGITS_H
#define TEXT_DIGITS_H

#include "jpl/buffer.h"
#include "jpl/jpl.h"
#include "tools/jplctl/text/place.h"

/*
 * Leaves an EAN or UPC as the printer takes it: without blanks, hyphens and its check digit.
 * Other types stay as they are. False after a message.
 */
bool digits_for_printer(const place *at, jpl_barcode_type type, jpl_buffer *data);

#endif
