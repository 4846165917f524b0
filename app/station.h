/* What the application keeps for each of PAPPL's printers, and its talk with one between jobs. */
#ifndef APP_STATION_H
#define APP_STATION_H

#include "delivery/connection.h"

#include <pappl/pappl.h>
#include <pthread.h>
#include <stdatomic.h>

typedef struct {
    const jpl_model *model;
    device_uri uri;
    atomic_int holders;     /* the printer, which may be deleted, and whoever talks to it */
    atomic_uint conditions; /* of jpl/status.h, as last heard */
    atomic_uint shown;      /* papplPrinterGetReasons() would call station_inquire() */

    pthread_mutex_t in_use; /* for the two below */
    transport way;
    size_t owed; /* see delivery/connection.h */

    atomic_bool is_asking; /* whoever sets it has the two below */
    jpl_model fitted;
    int64_t next_inquiry_at;

    /* PAPPL keeps only pointers to these. */
    char size_names[PAPPL_MAX_MEDIA][40];
} station;

/* NULL without memory. */
station *station_new(const jpl_model *model, const device_uri *uri);
station *station_of(pappl_printer_t *printer);

/* Puts the conditions in printer-state-reasons. */
void station_show(pappl_printer_t *printer);

/* A connection that is not yet open. The caller holds `in_use`, and hands back what is `owed`. */
connection station_connect(station *self, const jpl_model *fitted, const host *caller,
                           int patience_ms);

/* PAPPL's callbacks. The first two do nothing while a job prints. */
bool station_inquire(pappl_printer_t *printer);
void station_identify(pappl_printer_t *printer, pappl_identify_actions_t actions,
                      const char *message);
void station_free(pappl_printer_t *printer, pappl_pr_driver_data_t *data);

#endif
