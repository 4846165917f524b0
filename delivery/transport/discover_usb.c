#include "delivery/transport/discover.h"
#include "delivery/transport/usb_printer.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

typedef struct {
    unsigned vendor, product;
    char port[USB_PORT_SIZE];
    char serial[DEVICE_NAME_SIZE];
    char usb_maker[DEVICE_NAME_SIZE], usb_model[DEVICE_NAME_SIZE];
    device_id id;
} candidate;

/*
 * A claim takes a printer from its driver, and from any job that it is printing, so only those that
 * may be ours are claimed. Linux gives the ID of a nameless one without a claim.
 */
static void ask_about(usb_printer *printer, candidate *c)
{
    usb_printer_string(printer, printer->device.iManufacturer, c->usb_maker);
    bool ours = device_may_speak_jpl(c->vendor, c->product, c->usb_maker);
    if (!ours && !device_maker_is_unnamed(c->usb_maker))
        return;
    usb_printer_serial(printer, c->serial);
    usb_printer_string(printer, printer->device.iProduct, c->usb_model);
    if (!ours || usb_printer_claim(printer) == 0)
        usb_printer_identify(printer, &c->id);
}

/* A printer that is busy or closed to us is still listed, with what can be learnt. */
static bool examine(libusb_device *device, candidate *c)
{
    usb_printer printer;
    if (!usb_printer_describe(device, &printer))
        return false;
    *c = (candidate){.vendor = printer.device.idVendor, .product = printer.device.idProduct};
    usb_port_name(device, c->port);
    if (libusb_open(device, &printer.handle) == 0) {
        ask_about(&printer, c);
        usb_printer_close(&printer);
    }
    return device_may_speak_jpl(c->vendor, c->product, c->id.maker) ||
           device_may_speak_jpl(c->vendor, c->product, c->usb_maker);
}

static bool serial_tells_apart(const candidate *c, const candidate *all, size_t count)
{
    for (const candidate *other = all; other < all + count; other++)
        if (other != c && other->vendor == c->vendor && other->product == c->product &&
            strcmp(other->serial, c->serial) == 0)
            return false;
    return *c->serial != '\0';
}

static void write_name(const candidate *c, found_printer *found)
{
    const char *maker = *c->id.maker ? c->id.maker : c->usb_maker;
    const char *model = *c->id.model ? c->id.model : c->usb_model;
    if (strncasecmp(model, maker, strlen(maker)) == 0)
        maker = "";
    snprintf(found->name, sizeof found->name, "%s%s%s", maker, *maker && *model ? " " : "",
             *maker || *model ? model : "Unknown");
}

static void describe(const candidate *c, bool by_serial, found_printer *found)
{
    char serial[3 * DEVICE_NAME_SIZE + 1];
    by_serial = by_serial && uri_escape(c->serial, serial, sizeof serial);
    *found = (found_printer){.kind = URI_USB};
    snprintf(found->uri, sizeof found->uri, URI_SCHEME ":/usb/%04x:%04x?%s=%s", c->vendor,
             c->product, by_serial ? "serial" : "port", by_serial ? serial : c->port);
    snprintf(found->place, sizeof found->place, "USB port %s", c->port);
    memcpy(found->device_id, c->id.text, sizeof found->device_id);
    write_name(c, found);
}

static size_t gather(libusb_context *usb, candidate *candidates)
{
    libusb_device **devices;
    if (libusb_get_device_list(usb, &devices) < 0)
        return 0;
    size_t count = 0;
    for (size_t i = 0; devices[i] && count < DISCOVER_MAX_PRINTERS; i++)
        count += examine(devices[i], &candidates[count]);
    libusb_free_device_list(devices, 1);
    return count;
}

void discover_usb(found_handler *handler, void *context)
{
    libusb_context *usb;
    if (libusb_init(&usb) != 0)
        return;
    candidate *candidates = calloc(DISCOVER_MAX_PRINTERS, sizeof *candidates);
    size_t count = candidates ? gather(usb, candidates) : 0;
    libusb_exit(usb);
    for (size_t i = 0; i < count; i++) {
        found_printer found;
        describe(&candidates[i], serial_tells_apart(&candidates[i], candidates, count), &found);
        handler(context, &found);
    }
    free(candidates);
}
