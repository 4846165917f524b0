/* Sets plain text for the label, as a PDF. */
#ifndef DOCUMENT_TEXT_H
#define DOCUMENT_TEXT_H

#include "document/reading.h"

/* docs/limits.md lists this. It is some thousands of labels. */
enum { MOST_TEXT_BYTES = 2 << 20 };

bool text_to_pdf(input *in, const reading *with, int output);

#endif
