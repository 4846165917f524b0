/* Our URIs and our discovery, as PAPPL's devices. */
#ifndef APP_DEVICES_H
#define APP_DEVICES_H

#include "delivery/transport/uri.h"

/* Call before anything else of PAPPL's. */
void devices_register(void);

/* As uri_parse(), but also takes the socket://HOST/ that PAPPL's "Add Printer" page writes. */
bool devices_parse(const char *text, device_uri *uri);

/* For the driver "auto". No printer tells its model, so it is the URI's or the default. */
const char *devices_guess_model(const char *info, const char *text, const char *id, void *data);

#endif
