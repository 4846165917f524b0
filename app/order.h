/* A printer's settings and a job's attributes, put into the options of docs/options.md. */
#ifndef APP_ORDER_H
#define APP_ORDER_H

#include "imaging/settings.h"

#include <pappl/pappl.h>

enum { HUNDREDTHS_PER_MM = 100 }; /* IPP's unit */

typedef struct {
    char options[4096]; /* as lp writes them. Of two with one name, the later counts */
    settings chosen;
    int copies;
    double seconds; /* the longest wait for a label */
} job_order;

/* Without a job, the order of one that asks for nothing. */
job_order order_for(pappl_printer_t *printer, pappl_job_t *asking);

#endif
