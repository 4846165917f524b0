/* A PDF's pages as a viewer shows them, drawn by Ghostscript. */
#ifndef DOCUMENT_PDF_PDF_H
#define DOCUMENT_PDF_PDF_H

#include "document/reading.h"

/* docs/limits.md lists these. The second is twice what the format allows without UserUnit. */
enum { MOST_PDF_PAGES = 100000, MOST_PDF_SIDE_MM = 10000 };

/* The descriptor must be a file. It may be closed afterwards. */
bool pdf_open(int file, const reading *with, book *opened);

#endif
