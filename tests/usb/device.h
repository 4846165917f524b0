/* A USB printer as usbfs shows it. Its bulk endpoints lead to a jplsim. */
#ifndef TESTS_USB_DEVICE_H
#define TESTS_USB_DEVICE_H

#include <stdbool.h>
#include <umockdev.h>

/* Not the usual 01 and 81, so that only a program which reads the descriptors finds them. */
enum { INTERFACE = 1, ENDPOINT_OUT = 0x02, ENDPOINT_IN = 0x83 };
enum { STRING_MAKER = 1, STRING_PRODUCT, STRING_SERIAL };

typedef struct {
    GMutex lock;          /* requests come on umockdev's thread */
    GHashTable *settings; /* see main.c */
    GQueue urbs;
    long received;
    gint64 naks_until;
    int simulator; /* a socket, or -1 */
    bool halted, usblp_detached, gone;
} device;

/* NULL and 0 for one that is not set. */
const char *device_setting(const device *d, const char *name);
long device_number(const device *d, const char *name);

gboolean device_handle_ioctl(UMockdevIoctlBase *handler, UMockdevIoctlClient *client, device *d);

#endif
