/* PDF, pictures and text. They need libraries that a program for rasters alone does without. */
#ifndef DOCUMENT_OPEN_H
#define DOCUMENT_OPEN_H

#include "document/convert.h"

/* Refuses any other format by name, and every format in a build without HAVE_DOCUMENTS. */
document_opener open_document;

#endif
