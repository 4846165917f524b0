/* Serial ports, USB serial adapters and Bluetooth's rfcomm: 8 bits, no parity, 1 stop bit. */
#include "delivery/transport/transport.h"

#include "jpl/table.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <termios.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/sysmacros.h>
#endif

enum {
    BITS_PER_BYTE = 10,
    DSR_CHUNK = 32, /* the most that is sent before DSR is looked at again */
    DSR_POLL_MS = 1
};

static const struct {
    unsigned baud;
    speed_t speed;
} speeds[] = {
    {1200, B1200},     {2400, B2400},     {4800, B4800},     {9600, B9600},     {19200, B19200},
    {38400, B38400},   {57600, B57600},   {115200, B115200}, {230400, B230400},
#ifdef B921600
    {460800, B460800}, {921600, B921600},
#endif
};

static speed_t speed_of(unsigned baud)
{
    for (size_t i = 0; i < JPL_COUNT(speeds); i++)
        if (speeds[i].baud == baud)
            return speeds[i].speed;
    return B0;
}

/* Merely opening some devices does harm (a watchdog starts), so Linux is asked first. */
static bool may_be_terminal(const struct stat *file)
{
#ifdef __linux__
    char path[64];
    char target[256] = "";
    snprintf(path, sizeof path, "/sys/dev/char/%u:%u/subsystem", major(file->st_rdev),
             minor(file->st_rdev));
    const char *name = readlink(path, target, sizeof target - 1) > 0 ? strrchr(target, '/') : NULL;
    if (name && strcmp(name, "/tty") != 0)
        return false;
#endif
    return S_ISCHR(file->st_mode);
}

static transport_result fail_to(transport *t, const char *verb)
{
    return transport_fail(t, errno == EBUSY ? TRANSPORT_BUSY : TRANSPORT_AWAY, "cannot %s %s: %s",
                          verb, t->uri.address, strerror(errno));
}

static transport_result no_terminal(transport *t)
{
    return transport_fail(t, TRANSPORT_UNUSABLE, "%s is not a serial port (a terminal device)",
                          t->uri.address);
}

static transport_result no_such_baud(transport *t)
{
    return transport_fail(t, TRANSPORT_UNUSABLE, "%s cannot be set to %u baud", t->uri.address,
                          t->uri.baud);
}

static transport_result configure(transport *t)
{
    struct termios line;
    if (!isatty(t->fd))
        return no_terminal(t);
    if (flock(t->fd, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
        return transport_fail(t, TRANSPORT_BUSY, "another program is using %s", t->uri.address);
    if (tcgetattr(t->fd, &line) != 0)
        return fail_to(t, "set up");

    cfmakeraw(&line);
    /*
     * The connection obeys XOFF by itself. With IXON, USB serial and Bluetooth ports swallow the
     * byte and go on sending, and any port swallows a JQ's status 11. IXOFF would put bytes into a
     * bitmap.
     */
    line.c_iflag = 0;
    line.c_cflag &= ~(tcflag_t)(CSTOPB | CRTSCTS);
    line.c_cflag |= CLOCAL | CREAD | (t->uri.flow == FLOW_HARD ? CRTSCTS : 0);
    speed_t speed = speed_of(t->uri.baud);
    cfsetispeed(&line, speed);
    cfsetospeed(&line, speed);
    if (tcsetattr(t->fd, TCSANOW, &line) != 0 || tcgetattr(t->fd, &line) != 0)
        return fail_to(t, "set up");
    /* tcsetattr() succeeds if it could make any one of the changes. */
    if (cfgetospeed(&line) != speed)
        return no_such_baud(t);

    int ready = TIOCM_DTR;
    ioctl(t->fd, TIOCMBIS, &ready);
    t->bytes_per_second = t->uri.baud / BITS_PER_BYTE;
    return TRANSPORT_OK;
}

static size_t serial_backlog(transport *t)
{
    int count = 0;
    return ioctl(t->fd, TIOCOUTQ, &count) == 0 && count > 0 ? (size_t)count : 0;
}

/* The line stays raw: with its old settings it might echo the printer's answers back to it. */
static void serial_close(transport *t)
{
    /* close() would wait half a minute for a printer that has stopped the flow. */
    if (serial_backlog(t))
        tcflush(t->fd, TCOFLUSH);
    close(t->fd);
    t->fd = -1;
}

static transport_result serial_open(transport *t, const host *h)
{
    (void)h;
    struct stat file;
    if (speed_of(t->uri.baud) == B0)
        return no_such_baud(t);
    if (stat(t->uri.address, &file) != 0)
        return fail_to(t, "open");
    if (!may_be_terminal(&file))
        return no_terminal(t);
    t->fd = open(t->uri.address, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    if (t->fd < 0)
        return fail_to(t, "open");

    transport_result result = configure(t);
    if (result != TRANSPORT_OK) {
        close(t->fd);
        t->fd = -1;
    }
    return result;
}

/* The printer's DTR arrives as DSR. A port without modem lines has nothing to wait for. */
static bool printer_is_ready(transport *t)
{
    int lines = 0;
    return !serial_backlog(t) && (ioctl(t->fd, TIOCMGET, &lines) != 0 || (lines & TIOCM_DSR));
}

/* Linux has no DTR/DSR flow control, so it is done here, a few bytes at a time. */
static transport_result serial_write(transport *t, const uint8_t *bytes, size_t length,
                                     int timeout_ms, size_t *moved)
{
    if (t->uri.flow != FLOW_DTRDSR)
        return fd_write(t, bytes, length, timeout_ms, moved);
    *moved = 0;
    for (int waited = 0; !printer_is_ready(t); waited += DSR_POLL_MS) {
        if (waited >= timeout_ms)
            return TRANSPORT_OK;
        poll(NULL, 0, DSR_POLL_MS);
    }
    return fd_write(t, bytes, length < DSR_CHUNK ? length : DSR_CHUNK, timeout_ms, moved);
}

static transport_result serial_read(transport *t, uint8_t *bytes, size_t size, int timeout_ms,
                                    size_t *moved)
{
    transport_result result = fd_read(t, bytes, size, timeout_ms, moved);
    return result == TRANSPORT_ENDED ? transport_fail(t, TRANSPORT_AWAY, "the line was hung up")
                                     : result;
}

const transport_ops serial_transport = {
    .open = serial_open,
    .close = serial_close,
    .write = serial_write,
    .read = serial_read,
    .backlog = serial_backlog,
    .serial_line = true,
    .keeps_answers = true,
};
