/* A queue's PPD, and the model that it names. */
#ifndef SPOOLER_PPD_H
#define SPOOLER_PPD_H

#include "delivery/host.h"
#include "jpl/jpl.h"

#include <cups/ppd.h>

/* CUPS 2 marks its PPD interface deprecated, yet a driver has no other. */
#pragma GCC diagnostic ignored "-Wdeprecated-declarations"

/* NULL without a path, as on a raw queue, and after a warning if it cannot be read. */
ppd_file_t *ppd_open(const char *path, const host *listener);

/* The value of a line such as *jplModel, or NULL. Here and below `ppd` may be NULL. */
const char *ppd_text(ppd_file_t *ppd, const char *keyword);

/* NULL if it names none, and after a warning if it names one that we do not know. */
const jpl_model *ppd_model(ppd_file_t *ppd, const host *listener);

#endif
