/* Rare options, which CUPS's pdftopdf and texttopdf already know how to obey. */
#ifndef SPOOLER_DETOURS_H
#define SPOOLER_DETOURS_H

#include "document/convert.h"
#include "spooler/options.h"

/* Sets a detour only if the job has an option that needs it. */
void detours_choose(job_options *from, conversion *asked);

#endif
