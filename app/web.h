/*
 * The page to print from. It takes the place of PAPPL's own home pages, on which anyone may pause
 * a printer. PAPPL's pages for the settings stay.
 */
#ifndef APP_WEB_H
#define APP_WEB_H

#include <pappl/pappl.h>

/* Of two pages at one path PAPPL keeps the first, so these come before it adds its own. */
void web_add_site(pappl_system_t *system);
void web_add_printer(pappl_printer_t *printer);

/* Closes the pages for the settings to all but this computer's browsers. */
void web_lock_administration(pappl_system_t *system, bool locked);

#endif
