#include "delivery/transport/transport.h"
#include "delivery/transport/usb_printer.h"

#include <poll.h>
#include <stdlib.h>
#include <string.h>

enum {
    WRITE_SIZE = 4096,
    READ_SIZE = 1024, /* a multiple of every packet size, so that no answer can overflow it */
    EMPTY_ANSWER_PAUSE_MS = 5,
    MAX_STALLS = 3
};

typedef struct {
    struct libusb_transfer *transfer;
    bool submitted;
    int done;
    unsigned stalls; /* since bytes last moved */
    uint8_t bytes[WRITE_SIZE];
} pipe_state;

/*
 * Transfers have no time-out, and stay submitted between calls until they end or the port closes.
 * The hosts of Raspberry Pi 0 to 3 give a cancelled one back without the count of bytes it moved.
 */
typedef struct {
    libusb_context *context;
    usb_printer printer;
    pipe_state out, in;
    size_t unsent;            /* at the start of out.bytes */
    size_t unread_at, unread; /* of in.bytes */
} usb_state;

static transport_result away(transport *t, const char *what, int error)
{
    return transport_fail(t, error == LIBUSB_ERROR_BUSY ? TRANSPORT_BUSY : TRANSPORT_AWAY,
                          "%s USB printer %04x:%04x: %s", what, t->uri.vendor, t->uri.product,
                          libusb_strerror(error));
}

/* ---- Transfers ---- */

static void LIBUSB_CALL mark_done(struct libusb_transfer *transfer)
{
    *(int *)transfer->user_data = 1;
}

static int submit(usb_state *usb, pipe_state *pipe, uint8_t endpoint, size_t length)
{
    libusb_fill_bulk_transfer(pipe->transfer, usb->printer.handle, endpoint, pipe->bytes,
                              (int)length, mark_done, &pipe->done, 0);
    pipe->done = 0;
    int result = libusb_submit_transfer(pipe->transfer);
    pipe->submitted = result == 0;
    return result;
}

/* Returns as soon as either transfer ends. */
static void handle_events(usb_state *usb, int timeout_ms)
{
    struct timeval time = {.tv_sec = timeout_ms / 1000, .tv_usec = timeout_ms % 1000 * 1000};
    libusb_handle_events_timeout_completed(usb->context, &time, NULL);
}

static bool is_under_way(const pipe_state *pipe)
{
    return pipe->submitted && !pipe->done;
}

/* Judges a transfer that is done. One that stalled may still have moved bytes. */
static int conclude(usb_state *usb, pipe_state *pipe)
{
    pipe->submitted = false;
    if (pipe->transfer->actual_length)
        pipe->stalls = 0;
    switch (pipe->transfer->status) {
    case LIBUSB_TRANSFER_COMPLETED: return 0;
    case LIBUSB_TRANSFER_STALL:
        pipe->stalls++;
        return libusb_clear_halt(usb->printer.handle, pipe->transfer->endpoint);
    case LIBUSB_TRANSFER_NO_DEVICE: return LIBUSB_ERROR_NO_DEVICE;
    default: return LIBUSB_ERROR_IO;
    }
}

/* Counts a write that has ended, and submits whatever a stall has left of it. */
static int tend_output(usb_state *usb, int timeout_ms)
{
    pipe_state *out = &usb->out;
    if (!out->submitted || !out->done)
        return 0;
    int error = conclude(usb, out);
    size_t moved = error ? 0 : (size_t)out->transfer->actual_length;
    usb->unsent -= moved;
    memmove(out->bytes, out->bytes + moved, usb->unsent);
    /* A printer may go on stalling until it has paper again. */
    if (out->stalls > MAX_STALLS)
        poll(NULL, 0, timeout_ms);
    return error || !usb->unsent ? error : submit(usb, out, usb->printer.out, usb->unsent);
}

static transport_result usb_write(transport *t, const uint8_t *bytes, size_t length, int timeout_ms,
                                  size_t *moved)
{
    usb_state *usb = t->state;
    *moved = 0;
    if (is_under_way(&usb->out))
        handle_events(usb, timeout_ms);
    int error = tend_output(usb, timeout_ms);
    if (!error && !usb->unsent) {
        length = length < WRITE_SIZE ? length : WRITE_SIZE;
        memcpy(usb->out.bytes, bytes, length);
        error = submit(usb, &usb->out, usb->printer.out, length);
        *moved = usb->unsent = error ? 0 : length;
    }
    return error ? away(t, "cannot write to", error) : TRANSPORT_OK;
}

static size_t usb_backlog(transport *t)
{
    return ((usb_state *)t->state)->unsent;
}

static int receive(usb_state *usb, bool two_way, int timeout_ms)
{
    int error =
        usb->in.submitted || !two_way ? 0 : submit(usb, &usb->in, usb->printer.in, READ_SIZE);
    if (!error && (is_under_way(&usb->in) || !usb->in.submitted))
        handle_events(usb, timeout_ms);
    if (error || !usb->in.submitted || !usb->in.done)
        return error;
    usb->unread_at = 0;
    usb->unread = (size_t)usb->in.transfer->actual_length;
    /* With nothing to say, some printers send an empty packet at once, again and again. */
    if (!usb->unread)
        poll(NULL, 0, timeout_ms < EMPTY_ANSWER_PAUSE_MS ? timeout_ms : EMPTY_ANSWER_PAUSE_MS);
    return conclude(usb, &usb->in);
}

static transport_result usb_read(transport *t, uint8_t *bytes, size_t size, int timeout_ms,
                                 size_t *moved)
{
    usb_state *usb = t->state;
    int error = usb->unread ? 0 : receive(usb, t->two_way, timeout_ms);
    *moved = usb->unread < size ? usb->unread : size;
    memcpy(bytes, usb->in.bytes + usb->unread_at, *moved);
    usb->unread_at += *moved;
    usb->unread -= *moved;
    if (usb->in.stalls > MAX_STALLS)
        t->two_way = false;
    if (error)
        return away(t, "cannot read from", error);
    error = tend_output(usb, timeout_ms);
    return error ? away(t, "cannot write to", error) : TRANSPORT_OK;
}

/* ---- Opening and closing ---- */

static void take_back(usb_state *usb, pipe_state *pipe)
{
    if (is_under_way(pipe))
        libusb_cancel_transfer(pipe->transfer);
    while (is_under_way(pipe))
        handle_events(usb, HOST_SLICE_MS);
}

static void usb_close(transport *t)
{
    usb_state *usb = t->state;
    take_back(usb, &usb->out);
    take_back(usb, &usb->in);
    libusb_free_transfer(usb->in.transfer);
    libusb_free_transfer(usb->out.transfer);
    usb_printer_close(&usb->printer);
    if (usb->context)
        libusb_exit(usb->context);
    free(usb);
    t->state = NULL;
}

static bool has_serial(const usb_printer *printer, const char *wanted)
{
    char serial[DEVICE_NAME_SIZE];
    usb_printer_serial(printer, serial);
    return strcmp(serial, wanted) == 0;
}

/* LIBUSB_ERROR_NO_DEVICE if it is not the one that the URI names. */
static int open_if_named(const device_uri *uri, libusb_device *device, usb_printer *printer)
{
    char port[USB_PORT_SIZE];
    usb_port_name(device, port);
    if (!usb_printer_describe(device, printer) || printer->device.idVendor != uri->vendor ||
        printer->device.idProduct != uri->product ||
        (*uri->usb_port && strcmp(uri->usb_port, port) != 0))
        return LIBUSB_ERROR_NO_DEVICE;
    int error = libusb_open(device, &printer->handle);
    if (error || !*uri->usb_serial || has_serial(printer, uri->usb_serial))
        return error;
    usb_printer_close(printer);
    return LIBUSB_ERROR_NO_DEVICE;
}

static int find(usb_state *usb, const device_uri *uri)
{
    libusb_device **devices;
    ssize_t count = libusb_get_device_list(usb->context, &devices);
    if (count < 0)
        return (int)count;
    int result = LIBUSB_ERROR_NO_DEVICE;
    for (ssize_t i = 0; i < count && result != 0; i++) {
        int error = open_if_named(uri, devices[i], &usb->printer);
        if (error != LIBUSB_ERROR_NO_DEVICE)
            result = error;
    }
    libusb_free_device_list(devices, 1);
    return result;
}

static int attach(usb_state *usb, const device_uri *uri)
{
    usb->in.transfer = libusb_alloc_transfer(0);
    usb->out.transfer = libusb_alloc_transfer(0);
    if (!usb->in.transfer || !usb->out.transfer)
        return LIBUSB_ERROR_NO_MEM;
    libusb_context *context;
    int error = libusb_init(&context);
    if (error)
        return error;
    usb->context = context;
    error = find(usb, uri);
    return error ? error : usb_printer_claim(&usb->printer);
}

/* Each attempt has a new context, which sees a replugged printer even where udev is not running. */
static transport_result usb_open(transport *t, const host *h)
{
    (void)h;
    usb_state *usb = t->state = calloc(1, sizeof *usb);
    if (!usb)
        return away(t, "cannot open", LIBUSB_ERROR_NO_MEM);
    int error = attach(usb, &t->uri);
    if (error) {
        usb_close(t);
        return away(t, "cannot open", error);
    }
    t->two_way = usb->printer.in != 0;
    return TRANSPORT_OK;
}

static usb_printer *printer_of(const transport *t)
{
    return &((usb_state *)t->state)->printer;
}

static bool usb_out_of_paper(transport *t)
{
    return usb_printer_out_of_paper(printer_of(t));
}

static bool usb_identify(transport *t, device_id *id)
{
    return usb_printer_identify(printer_of(t), id);
}

static bool usb_reset(transport *t)
{
    return usb_printer_reset(printer_of(t));
}

const transport_ops usb_transport = {
    .open = usb_open,
    .close = usb_close,
    .write = usb_write,
    .read = usb_read,
    .backlog = usb_backlog,
    .out_of_paper = usb_out_of_paper,
    .identify = usb_identify,
    .reset = usb_reset,
    .keeps_answers = true,
};
