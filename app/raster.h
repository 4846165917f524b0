/*
 * PWG and Apple raster. PAPPL reads these from the client itself and hands over their lines, which
 * are put together into a raster again and printed like any other file.
 */
#ifndef APP_RASTER_H
#define APP_RASTER_H

#include <pappl/pappl.h>

void raster_set_callbacks(pappl_pr_driver_data_t *data);

#endif
