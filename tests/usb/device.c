#include "tests/usb/device.h"

#include <errno.h>
#include <linux/usbdevice_fs.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/socket.h>

enum { SETUP_LENGTH = 8, IDLE_US = 1000, GET_DESCRIPTOR = 6 };
enum { GET_DEVICE_ID = 0xA100, GET_PORT_STATUS = 0xA101, SOFT_RESET = 0x2102 };

typedef struct {
    UMockdevIoctlData *head, *buffer;
    struct usbdevfs_urb *urb;
    bool done;
} request;

const char *device_setting(const device *d, const char *name)
{
    return g_hash_table_lookup(d->settings, name);
}

long device_number(const device *d, const char *name)
{
    const char *value = device_setting(d, name);
    return value ? strtol(value, NULL, 0) : 0;
}

/* Returns 0, for success. */
static int tell(const char *event)
{
    puts(event);
    return 0;
}

static void finish(request *r, int error)
{
    r->urb->status = -error;
    r->done = true;
}

/* ---- Control requests: these return the length of the reply, or -1 to stall ---- */

static int string_descriptor(const device *d, unsigned index, uint8_t *reply)
{
    const char *const strings[] = {"\x09", device_setting(d, "maker"), device_setting(d, "product"),
                                   device_setting(d, "serial")};
    if (index >= G_N_ELEMENTS(strings) || !strings[index])
        return -1;
    int length = 2;
    for (const char *c = strings[index]; *c; c++, length += 2)
        reply[length] = (uint8_t)*c;
    reply[0] = (uint8_t)length;
    reply[1] = 3;
    return length;
}

static int class_request(const device *d, const uint8_t *setup, uint8_t *reply)
{
    unsigned what = (unsigned)setup[0] << 8U | setup[1];
    const char *id = device_setting(d, "id");
    if (what == GET_DEVICE_ID && id && setup[5] == INTERFACE) {
        if (!d->usblp_detached)
            puts("id without a claim");
        reply[1] = (uint8_t)(2 + g_strlcpy((char *)reply + 2, id, 250));
        return reply[1];
    }
    if (what == GET_PORT_STATUS && setup[4] == INTERFACE) {
        puts("port status");
        reply[0] = (uint8_t)device_number(d, "port_status");
        return device_setting(d, "port_status") ? 1 : -1;
    }
    if (what == SOFT_RESET && setup[4] == INTERFACE)
        return tell("soft reset");
    return -1;
}

static void control(const device *d, request *r)
{
    uint8_t reply[256] = {0};
    uint8_t *setup = r->buffer->data;
    int length = setup[1] == GET_DESCRIPTOR ? string_descriptor(d, setup[2], reply)
                                            : class_request(d, setup, reply);
    r->urb->actual_length = CLAMP(length, 0, r->urb->buffer_length - SETUP_LENGTH);
    memcpy(setup + SETUP_LENGTH, reply, (size_t)r->urb->actual_length);
    finish(r, length < 0 ? EPIPE : 0);
}

/* ---- Bulk transfers ---- */

static bool strikes(device *d, const char *fault)
{
    if (!device_setting(d, fault) || d->received < device_number(d, fault))
        return false;
    puts(fault);
    return g_hash_table_remove(d->settings, fault);
}

static long room_before(const device *d, const char *fault, long room)
{
    return device_setting(d, fault) ? MIN(room, device_number(d, fault) - d->received) : room;
}

/* As a printer whose buffer fills while each label prints. */
static long room_before_naks(const device *d, long room)
{
    long every = device_number(d, "naks_every");
    if (g_get_monotonic_time() < d->naks_until)
        return 0;
    return every ? MIN(room, every - d->received % every) : room;
}

static void note_progress(device *d, long sent)
{
    long every = device_number(d, "naks_every");
    d->received += sent;
    if (sent && every && d->received % every == 0)
        d->naks_until = g_get_monotonic_time() + device_number(d, "naks_ms") * 1000;
    if (sent && device_setting(d, "full_at") && d->received == device_number(d, "full_at"))
        puts("full");
}

static void bulk_out(device *d, request *r)
{
    struct usbdevfs_urb *urb = r->urb;
    long room = room_before_naks(d, d->halted ? 0 : urb->buffer_length - urb->actual_length);
    room = room_before(d, "stall_at", room_before(d, "unplug_at", room_before(d, "full_at", room)));
    ssize_t sent = send(d->simulator, r->buffer->data + urb->actual_length, (size_t)room,
                        MSG_DONTWAIT | MSG_NOSIGNAL);
    urb->actual_length += (int)MAX(sent, 0);
    note_progress(d, MAX(sent, 0));
    d->halted |= strikes(d, "stall_at");
    d->gone |= strikes(d, "unplug_at");
    if (urb->actual_length == urb->buffer_length || d->halted)
        finish(r, urb->actual_length == urb->buffer_length ? 0 : EPIPE);
}

static void bulk_in(const device *d, request *r)
{
    ssize_t got = recv(d->simulator, r->buffer->data, (size_t)r->urb->buffer_length, MSG_DONTWAIT);
    r->urb->actual_length = (int)MAX(got, 0);
    if (device_setting(d, "stall_reads"))
        finish(r, EPIPE);
    else if (got > 0 || device_setting(d, "empty_reads"))
        finish(r, 0);
}

static void advance(device *d, request *r)
{
    if (d->gone)
        finish(r, ESHUTDOWN);
    else if (r->urb->type == USBDEVFS_URB_TYPE_CONTROL)
        control(d, r);
    else if (r->urb->endpoint == ENDPOINT_OUT)
        bulk_out(d, r);
    else if (r->urb->endpoint == ENDPOINT_IN && !device_setting(d, "one_way"))
        bulk_in(d, r);
    else
        finish(r, EPROTO);
}

/* ---- The ioctls: these return 0 or an errno value ---- */

static int submit(device *d, UMockdevIoctlData *argument)
{
    request *r = g_new0(request, 1);
    r->head = umockdev_ioctl_data_resolve(argument, 0, sizeof *r->urb, NULL);
    r->urb = (struct usbdevfs_urb *)r->head->data;
    r->buffer = umockdev_ioctl_data_resolve(r->head, offsetof(struct usbdevfs_urb, buffer),
                                            (gsize)r->urb->buffer_length, NULL);
    r->urb->actual_length = 0;
    g_queue_push_tail(&d->urbs, r);
    return 0;
}

static int hand_back(device *d, request *r, UMockdevIoctlData *argument)
{
    g_autoptr(UMockdevIoctlData) slot =
        umockdev_ioctl_data_resolve(argument, 0, sizeof(void *), NULL);
    umockdev_ioctl_data_set_ptr(slot, 0, r->head);
    g_queue_remove(&d->urbs, r);
    g_object_unref(r->buffer);
    g_object_unref(r->head);
    g_free(r);
    return 0;
}

static int reap(device *d, UMockdevIoctlData *argument)
{
    for (GList *link = d->urbs.head; link; link = link->next) {
        request *r = link->data;
        if (!r->done)
            advance(d, r);
        if (r->done)
            return hand_back(d, r, argument);
    }
    return d->gone ? ENODEV : EAGAIN;
}

static int discard(device *d, const UMockdevIoctlData *argument)
{
    gulong address;
    memcpy(&address, argument->data, sizeof address);
    for (GList *link = d->urbs.head; link; link = link->next) {
        request *r = link->data;
        if (r->head->client_addr != address || r->done)
            continue;
        if (r->urb->endpoint == ENDPOINT_OUT && r->urb->actual_length)
            puts("partial write");
        if (device_setting(d, "loses_counts"))
            r->urb->actual_length = 0;
        finish(r, ENOENT);
        return 0;
    }
    return EINVAL;
}

static int claim(device *d, bool detach)
{
    if (device_setting(d, "busy") || !(detach || d->usblp_detached))
        return EBUSY;
    d->usblp_detached = true;
    return tell("claim");
}

static int driver_request(device *d, UMockdevIoctlData *argument)
{
    g_autoptr(UMockdevIoctlData) data =
        umockdev_ioctl_data_resolve(argument, 0, sizeof(struct usbdevfs_ioctl), NULL);
    d->usblp_detached = ((struct usbdevfs_ioctl *)data->data)->ioctl_code != (int)USBDEVFS_CONNECT;
    return tell(d->usblp_detached ? "detach usblp" : "attach usblp");
}

static int serve(device *d, gulong what, UMockdevIoctlData *argument)
{
    if (d->gone && what != USBDEVFS_REAPURBNDELAY)
        return ENODEV;
    switch (what) {
    case USBDEVFS_SUBMITURB: return submit(d, argument);
    case USBDEVFS_REAPURBNDELAY: return reap(d, argument);
    case USBDEVFS_DISCARDURB: return discard(d, argument);
    case USBDEVFS_CLAIMINTERFACE: return claim(d, false);
    case USBDEVFS_DISCONNECT_CLAIM: return claim(d, true);
    case USBDEVFS_RELEASEINTERFACE: return tell("release");
    case USBDEVFS_IOCTL: return driver_request(d, argument);
    case USBDEVFS_SETCONFIGURATION: return tell("set configuration");
    case USBDEVFS_SETINTERFACE: return tell("set alternate");
    case USBDEVFS_CLEAR_HALT: d->halted = false; return tell("clear halt");
    default: return ENOTTY;
    }
}

gboolean device_handle_ioctl(UMockdevIoctlBase *handler, UMockdevIoctlClient *client, device *d)
{
    (void)handler;
    g_mutex_lock(&d->lock);
    int error =
        serve(d, umockdev_ioctl_client_get_request(client), umockdev_ioctl_client_get_arg(client));
    g_mutex_unlock(&d->lock);
    /* The device node is always ready for poll(), so libusb would ask without a pause. */
    if (error == EAGAIN)
        g_usleep(IDLE_US);
    umockdev_ioctl_client_complete(client, error ? -1 : 0, error);
    return TRUE;
}
