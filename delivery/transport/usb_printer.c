#include "delivery/transport/usb_printer.h"

#include <stdio.h>
#include <string.h>

/* From the USB Device Class Definition for Printing Devices 1.1. */
enum { SUBCLASS_PRINTER = 1, PROTOCOL_ONE_WAY = 1, PROTOCOL_TWO_WAY = 2 };
enum { GET_DEVICE_ID, GET_PORT_STATUS, SOFT_RESET };
enum { PORT_PAPER_EMPTY = 0x20 };

enum {
    CLASS_IN = LIBUSB_ENDPOINT_IN | LIBUSB_REQUEST_TYPE_CLASS | LIBUSB_RECIPIENT_INTERFACE,
    CLASS_OUT = LIBUSB_REQUEST_TYPE_CLASS | LIBUSB_RECIPIENT_INTERFACE,
    CLASS_OUT_1_0 = LIBUSB_REQUEST_TYPE_CLASS | LIBUSB_RECIPIENT_OTHER,
    REQUEST_MS = 500,
    MAX_PORT_DEPTH = 7
};

static uint8_t bulk_endpoint(const struct libusb_interface_descriptor *setting, unsigned direction)
{
    for (size_t i = 0; i < setting->bNumEndpoints; i++) {
        const struct libusb_endpoint_descriptor *endpoint = &setting->endpoint[i];
        if ((endpoint->bmAttributes & LIBUSB_TRANSFER_TYPE_MASK) == LIBUSB_TRANSFER_TYPE_BULK &&
            (endpoint->bEndpointAddress & LIBUSB_ENDPOINT_DIR_MASK) == direction)
            return endpoint->bEndpointAddress;
    }
    return 0;
}

/* Takes the setting if it is the first that can print, or the first that can also answer. */
static bool consider(usb_printer *printer, const struct libusb_interface_descriptor *setting)
{
    bool two_way = setting->bInterfaceProtocol == PROTOCOL_TWO_WAY;
    uint8_t out = bulk_endpoint(setting, LIBUSB_ENDPOINT_OUT);
    uint8_t in = two_way ? bulk_endpoint(setting, LIBUSB_ENDPOINT_IN) : 0;
    if (setting->bInterfaceClass != LIBUSB_CLASS_PRINTER ||
        setting->bInterfaceSubClass != SUBCLASS_PRINTER ||
        (!two_way && setting->bInterfaceProtocol != PROTOCOL_ONE_WAY) || !out || printer->in ||
        (printer->out && !in))
        return false;
    printer->interface = setting->bInterfaceNumber;
    printer->alternate = setting->bAlternateSetting;
    printer->out = out;
    printer->in = in;
    return true;
}

static void search_configuration(usb_printer *printer, libusb_device *device, uint8_t index)
{
    struct libusb_config_descriptor *configuration;
    if (libusb_get_config_descriptor(device, index, &configuration) != 0)
        return;
    for (size_t i = 0; i < configuration->bNumInterfaces; i++) {
        const struct libusb_interface *interface = &configuration->interface[i];
        for (int j = 0; j < interface->num_altsetting; j++)
            if (consider(printer, &interface->altsetting[j]))
                printer->has_alternates = interface->num_altsetting > 1;
    }
    printer->configuration_index = index;
    printer->configuration = configuration->bConfigurationValue;
    libusb_free_config_descriptor(configuration);
}

bool usb_printer_describe(libusb_device *device, usb_printer *printer)
{
    *printer = (usb_printer){0};
    if (libusb_get_device_descriptor(device, &printer->device) != 0)
        return false;
    for (uint8_t i = 0; i < printer->device.bNumConfigurations && !printer->out; i++)
        search_configuration(printer, device, i);
    return printer->out != 0;
}

void usb_port_name(libusb_device *device, char name[USB_PORT_SIZE])
{
    uint8_t ports[MAX_PORT_DEPTH];
    int depth = libusb_get_port_numbers(device, ports, MAX_PORT_DEPTH);
    snprintf(name, USB_PORT_SIZE, "%u", libusb_get_bus_number(device));
    for (int i = 0; i < depth; i++) {
        size_t used = strlen(name);
        snprintf(name + used, USB_PORT_SIZE - used, "%c%u", i ? '.' : '-', ports[i]);
    }
}

/* Setting the configuration or the only alternate again resets a device, and some then hang. */
int usb_printer_claim(usb_printer *printer)
{
    int active = 0;
    int result = libusb_get_configuration(printer->handle, &active);
    if (result == 0 && active != printer->configuration)
        result = libusb_set_configuration(printer->handle, printer->configuration);
    if (result != 0)
        return result;

    libusb_set_auto_detach_kernel_driver(printer->handle, 1);
    result = libusb_claim_interface(printer->handle, printer->interface);
    printer->claimed = result == 0;
    if (result == 0 && printer->has_alternates)
        result = libusb_set_interface_alt_setting(printer->handle, printer->interface,
                                                  printer->alternate);
    return result;
}

void usb_printer_close(usb_printer *printer)
{
    if (printer->claimed)
        libusb_release_interface(printer->handle, printer->interface);
    if (printer->handle)
        libusb_close(printer->handle);
    printer->handle = NULL;
    printer->claimed = false;
}

/* libusb turns what is not ASCII into '?'. */
static size_t read_string(const usb_printer *printer, uint8_t index, uint8_t raw[DEVICE_NAME_SIZE])
{
    int length =
        index ? libusb_get_string_descriptor_ascii(printer->handle, index, raw, DEVICE_NAME_SIZE)
              : 0;
    return length > 0 ? (size_t)length : 0;
}

void usb_printer_string(const usb_printer *printer, uint8_t index, char text[DEVICE_NAME_SIZE])
{
    uint8_t raw[DEVICE_NAME_SIZE];
    device_text(raw, read_string(printer, index, raw), text, DEVICE_NAME_SIZE);
}

void usb_printer_serial(const usb_printer *printer, char serial[DEVICE_NAME_SIZE])
{
    uint8_t raw[DEVICE_NAME_SIZE];
    size_t length = read_string(printer, printer->device.iSerialNumber, raw);
    while (length && !raw[length - 1])
        length--;
    for (size_t i = 0; i < length; i++)
        if (raw[i] < ' ' || raw[i] > '~' || raw[i] == '?')
            length = 0;
    device_text(raw, length, serial, DEVICE_NAME_SIZE);
}

bool usb_printer_identify(const usb_printer *printer, device_id *id)
{
    uint8_t reply[DEVICE_ID_SIZE - 1] = {0};
    uint16_t where = (uint16_t)((unsigned)printer->interface << 8U | printer->alternate);
    int length = libusb_control_transfer(printer->handle, CLASS_IN, GET_DEVICE_ID,
                                         printer->configuration_index, where, reply, sizeof reply,
                                         REQUEST_MS);
    device_id_parse(reply, length > 0 ? (size_t)length : 0, id);
    return length >= 0;
}

/*
 * A device that ignores the request would cost a time-out for each label, so it is asked no more.
 * One that does not care may answer FF, or 00, which is why the byte's other bits are left alone.
 */
bool usb_printer_out_of_paper(usb_printer *printer)
{
    uint8_t status = 0;
    printer->lacks_status =
        printer->lacks_status ||
        libusb_control_transfer(printer->handle, CLASS_IN, GET_PORT_STATUS, 0, printer->interface,
                                &status, 1, REQUEST_MS) != 1;
    return status != 0xFF && (status & PORT_PAPER_EMPTY);
}

static bool request_reset(const usb_printer *printer, uint8_t type)
{
    return libusb_control_transfer(printer->handle, type, SOFT_RESET, 0, printer->interface, NULL,
                                   0, REQUEST_MS) >= 0;
}

/* Version 1.0 of the class named another recipient. */
bool usb_printer_reset(const usb_printer *printer)
{
    return request_reset(printer, CLASS_OUT) || request_reset(printer, CLASS_OUT_1_0);
}
