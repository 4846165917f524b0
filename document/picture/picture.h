/* A PNG, JPEG or GIF file as a book of one page. */
#ifndef DOCUMENT_PICTURE_PICTURE_H
#define DOCUMENT_PICTURE_PICTURE_H

#include "document/format.h"
#include "document/reading.h"

bool picture_open(input *in, format_id format, const reading *with, book *opened);

#endif
