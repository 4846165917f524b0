/* A URI is refused in one line, or gives parts that are safe to use and that survive escaping. */
#include "delivery/transport/uri.h"

#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void require(bool holds)
{
    if (!holds)
        abort();
}

static void require_one_line(const char *text)
{
    require(*text);
    for (; *text; text++)
        require((unsigned char)*text >= ' ');
}

static void require_serial_survives(const char *serial)
{
    char text[URI_MAX_LENGTH + 1] = URI_SCHEME ":/usb/1:2?serial=";
    device_uri again;
    require(uri_escape(serial, text + strlen(text), sizeof text - strlen(text)));
    require(uri_parse(text, &again) && strcmp(again.usb_serial, serial) == 0);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    device_uri uri;
    char *text = strndup((const char *)data, size);
    if (!uri_parse(text, &uri))
        require_one_line(uri.error);
    else if (uri.kind == URI_USB)
        require_serial_survives(uri.usb_serial);
    else
        require_one_line(uri.address);
    if (!*uri.error && uri.kind == URI_SERIAL)
        require(strncmp(uri.address, "/dev/", 5) == 0 && !strstr(uri.address, "/../"));
    free(text);
    return 0;
}
