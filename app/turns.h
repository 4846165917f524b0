/*
 * Prints jobs in the order in which they came. PAPPL starts the newest waiting job, so all but the
 * oldest are held, with the reason "job-queued".
 */
#ifndef APP_TURNS_H
#define APP_TURNS_H

#include <pappl/pappl.h>

/* Call as a job ends, and now and then in case the one whose turn it was has been cancelled. */
void turns_keep(pappl_printer_t *printer, void *data);

/* Call once the state is loaded: PAPPL does not start the jobs that it finds there. */
void turns_restore(pappl_printer_t *printer, void *data);

#endif
