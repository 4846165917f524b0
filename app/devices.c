#include "app/devices.h"

#include "delivery/transport/discover.h"

#include <pappl/pappl.h>
#include <string.h>

#define SOCKET_SCHEME "socket"

/* PAPPL 1.4 keeps that scheme for itself, and would hold the printer's one port during a job. */
static bool sockets_are_ours;

typedef struct {
    pappl_device_cb_t show;
    void *data;
    bool is_enough;
} listing;

static void list_printer(void *context, const found_printer *found)
{
    listing *list = context;
    char info[sizeof found->name + sizeof found->place + sizeof " ()"];
    snprintf(info, sizeof info, "%s (%s)", found->name, found->place);
    list->is_enough = list->is_enough || list->show(info, found->uri, found->device_id, list->data);
}

static bool list_printers(pappl_device_cb_t show, void *data, pappl_deverror_cb_t complain,
                          void *complaint_data)
{
    listing list = {show, data, false};
    discover_usb(list_printer, &list);
    if (!list.is_enough)
        discover_network(list_printer, &list);
    return list.is_enough;
}

/* PAPPL opens a device around each job. Ours is empty: deliver() makes the real connection. */
static bool open_nothing(pappl_device_t *device, const char *uri, const char *job_name)
{
    return true;
}

static void close_nothing(pappl_device_t *device)
{
}

void devices_register(void)
{
    papplDeviceAddScheme(URI_SCHEME, PAPPL_DEVTYPE_USB | PAPPL_DEVTYPE_CUSTOM_NETWORK,
                         list_printers, open_nothing, close_nothing, NULL, NULL, NULL, NULL);
    sockets_are_ours = !papplDeviceIsSupported(SOCKET_SCHEME "://localhost");
    papplDeviceAddScheme(SOCKET_SCHEME, PAPPL_DEVTYPE_SOCKET, NULL, open_nothing, close_nothing,
                         NULL, NULL, NULL, NULL);
}

bool devices_parse(const char *text, device_uri *uri)
{
    char ours[URI_MAX_LENGTH + 2];
    if (!sockets_are_ours || strncmp(text, SOCKET_SCHEME ":", sizeof SOCKET_SCHEME) != 0)
        return uri_parse(text, uri);
    snprintf(ours, sizeof ours, URI_SCHEME "%s", text + strlen(SOCKET_SCHEME));
    return uri_parse(ours, uri);
}

const char *devices_guess_model(const char *info, const char *text, const char *id, void *data)
{
    device_uri uri;
    return text && devices_parse(text, &uri) ? uri_model(&uri, NULL)->name : NULL;
}
