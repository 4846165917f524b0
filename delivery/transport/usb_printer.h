/* A USB device's printer interface, and the requests of the printer class. */
#ifndef DELIVERY_TRANSPORT_USB_PRINTER_H
#define DELIVERY_TRANSPORT_USB_PRINTER_H

#include "delivery/transport/device_id.h"

#include <libusb.h>

#define USB_PORT_SIZE 40

typedef struct {
    libusb_device_handle *handle; /* NULL until opened */
    struct libusb_device_descriptor device;
    uint8_t configuration_index, configuration;
    uint8_t interface, alternate;
    bool has_alternates;
    uint8_t out, in; /* the bulk endpoints; `in` is 0 on a one-way printer */
    bool claimed, lacks_status;
} usb_printer;

/* Reads only what the system has cached. False if the device is no printer. */
bool usb_printer_describe(libusb_device *device, usb_printer *printer);

/* The bus and the chain of ports, as in "1-1.4". */
void usb_port_name(libusb_device *device, char name[USB_PORT_SIZE]);

/* The rest need printer->handle to be open. */

/* Takes the interface from the kernel's driver, if that has it. Returns a libusb result. */
int usb_printer_claim(usb_printer *printer);

/* Gives the interface back to the kernel's driver, and closes the handle. */
void usb_printer_close(usb_printer *printer);

/* A string descriptor, or "". */
void usb_printer_string(const usb_printer *printer, uint8_t index, char text[DEVICE_NAME_SIZE]);

/* The serial number, or "" if there is none or it is not plain text. */
void usb_printer_serial(const usb_printer *printer, char serial[DEVICE_NAME_SIZE]);

/* These need the interface to be claimed, but for the first on Linux. */
bool usb_printer_identify(const usb_printer *printer, device_id *id);
bool usb_printer_out_of_paper(usb_printer *printer);
bool usb_printer_reset(const usb_printer *printer);

#endif
