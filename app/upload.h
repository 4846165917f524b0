/*
 * A file from the page. PAPPL's forms hold only 2 MB, so the request is one line of fields, written
 * as lp's options are, and then the file's bytes.
 */
#ifndef APP_UPLOAD_H
#define APP_UPLOAD_H

#include "imaging/failure.h"

#include <pappl/pappl.h>

#define UPLOAD_USER "web"

bool upload_has_token(pappl_client_t *client, int count, cups_option_t *fields, failure *why);

/* Each reads the request, and writes records of app/records.h. */
http_status_t upload_preview(FILE *to, pappl_client_t *client, pappl_printer_t *printer,
                             failure *why);
http_status_t upload_print(FILE *to, pappl_client_t *client, pappl_printer_t *printer,
                           failure *why);

#endif
