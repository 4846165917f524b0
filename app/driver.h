/* What PAPPL is told of each model. It all comes from the tables of models and options. */
#ifndef APP_DRIVER_H
#define APP_DRIVER_H

#include <pappl/pappl.h>

/* Returns how many there are. */
int driver_list(pappl_pr_driver_t **drivers);

/* PAPPL's callback for a new printer. */
bool driver_describe(pappl_system_t *system, const char *name, const char *uri, const char *id,
                     pappl_pr_driver_data_t *data, ipp_t **attributes, void *context);

#endif
