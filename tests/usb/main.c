/*
 * A umockdev testbed of USB printers. It prints the testbed's folder, then obeys lines on standard
 * input, answers each with "ok", and prints what the host does to the devices.
 *
 *     PORT NAME=VALUE    a setting of the printer on that port, with C's escapes
 *     PORT NAME          removes the setting
 *     PORT plug | unplug
 *
 * Before plugging: vendor, product_id, simulator (jplsim's port on 127.0.0.1), one_way, alternates,
 * unconfigured. At any time: maker, product, serial, id, port_status, busy, empty_reads,
 * stall_reads, loses_counts (of a cancelled transfer, as a Raspberry Pi's host does), and stall_at,
 * full_at, unplug_at and naks_every (with naks_ms), which count the bytes received.
 */
#include "tests/usb/device.h"

#include <arpa/inet.h>
#include <netinet/tcp.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum { PORTS = 8 };

static void add_setting(GString *hex, unsigned alternate, bool two_way)
{
    g_string_append_printf(hex, "0904%02X%02X%02X0701%02X00", INTERFACE, alternate, 1U + two_way,
                           1U + two_way);
    if (two_way)
        g_string_append_printf(hex, "0705%02X02400000", ENDPOINT_IN);
    g_string_append_printf(hex, "0705%02X02400000", ENDPOINT_OUT);
}

/* The first interface is a vendor's own, and the printer's comes second. */
static char *descriptors(const device *d)
{
    g_autoptr(GString) hex = g_string_new("0904000000FF000000");
    bool alternates = device_setting(d, "alternates");
    if (alternates)
        add_setting(hex, 0, false);
    add_setting(hex, alternates, !device_setting(d, "one_way"));
    return g_strdup_printf("1201000200000040%04X%04X0001%02X%02X%02X01"
                           "0902%02zX00020100C032%s",
                           GUINT16_SWAP_LE_BE(device_number(d, "vendor")),
                           GUINT16_SWAP_LE_BE(device_number(d, "product_id")), STRING_MAKER,
                           STRING_PRODUCT, device_setting(d, "serial") ? STRING_SERIAL : 0,
                           9 + hex->len / 2, hex->str);
}

static int connect_to_simulator(long port)
{
    struct sockaddr_in address = {.sin_family = AF_INET, .sin_port = htons((uint16_t)port)};
    address.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
    int fd = socket(AF_INET, SOCK_STREAM, 0);
    setsockopt(fd, IPPROTO_TCP, TCP_NODELAY, &(int){1}, sizeof(int));
    if (connect(fd, (struct sockaddr *)&address, sizeof address) != 0)
        g_error("cannot reach jplsim");
    return fd;
}

/* As in the kernel, a device gets a new address each time. */
static void plug(UMockdevTestbed *testbed, device *d, long port)
{
    static unsigned address = 1;
    g_autofree char *node = g_strdup_printf("/dev/bus/usb/001/%03u", ++address);
    g_autofree char *hex = descriptors(d);
    g_autofree char *record = g_strdup_printf(
        "P: /devices/usb1/1-%ld\nN: %s\nE: SUBSYSTEM=usb\nE: DEVTYPE=usb_device\nE: DEVNAME=%s\n"
        "A: busnum=1\\n\nA: devnum=%u\\n\nA: speed=12\\n\nA: bConfigurationValue=%s\n"
        "H: descriptors=%s\n",
        port, node + strlen("/dev/"), node, address,
        device_setting(d, "unconfigured") ? "" : "1\\n", hex);
    if (d->simulator < 0 && device_setting(d, "simulator"))
        d->simulator = connect_to_simulator(device_number(d, "simulator"));
    d->gone = d->halted = d->usblp_detached = false;

    g_autoptr(UMockdevIoctlBase) handler = umockdev_ioctl_base_new();
    g_signal_connect(handler, "handle-ioctl", G_CALLBACK(device_handle_ioctl), d);
    if (!umockdev_testbed_attach_ioctl(testbed, node, handler, NULL) ||
        !umockdev_testbed_add_from_string(testbed, record, NULL))
        g_error("cannot add the device");
}

static void unplug(UMockdevTestbed *testbed, device *d, long port)
{
    g_autofree char *path = g_strdup_printf("/sys/devices/usb1/1-%ld", port);
    d->gone = true;
    umockdev_testbed_remove_device(testbed, path);
}

static void obey(UMockdevTestbed *testbed, device *d, long port, const char *command)
{
    g_auto(GStrv) words = g_strsplit(command, "=", 2);
    g_mutex_lock(&d->lock);
    if (strcmp(command, "plug") == 0)
        plug(testbed, d, port);
    else if (strcmp(command, "unplug") == 0)
        unplug(testbed, d, port);
    else if (words[1])
        g_hash_table_insert(d->settings, g_strdup(words[0]), g_strcompress(words[1]));
    else
        g_hash_table_remove(d->settings, words[0]);
    g_mutex_unlock(&d->lock);
}

int main(void)
{
    static device devices[PORTS];
    for (device *d = devices; d < devices + PORTS; d++) {
        d->settings = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
        d->simulator = -1;
    }
    setvbuf(stdout, NULL, _IOLBF, 0);
    UMockdevTestbed *testbed = umockdev_testbed_new();
    puts(g_getenv("UMOCKDEV_DIR"));
    for (char line[1024]; fgets(line, sizeof line, stdin); puts("ok")) {
        char *command;
        long port = strtol(line, &command, 10) % PORTS;
        obey(testbed, &devices[port], port, g_strstrip(command));
    }
    g_object_unref(testbed);
    /* GLib frees little at exit, which a leak checker would report. */
    _exit(0);
}
