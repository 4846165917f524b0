/* A job's options for documents, which CUPS's own filters would otherwise have acted on. */
#ifndef SPOOLER_PAGE_OPTIONS_H
#define SPOOLER_PAGE_OPTIONS_H

#include "document/convert.h"
#include "spooler/options.h"

/*
 * Fills in the pages, the collation and the detours. The options must outlive the conversion.
 * False, with a message, for page-ranges that make no sense: printing every page instead would
 * waste stock.
 */
bool options_for_document(job_options *from, conversion *asked, failure *why);

#endif
