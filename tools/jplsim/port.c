#include "tools/jplsim/port.h"

#include "tools/cli.h"
#include "tools/jplsim/report.h"

#include <errno.h>
#include <fcntl.h>
#include <netdb.h>
#include <netinet/in.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <termios.h>
#include <unistd.h>

#define HOST_SIZE 256

/* Returns the port. */
static const char *split_address(const char *address, char host[HOST_SIZE])
{
    const char *colon = strrchr(address, ':');
    int length = colon ? (int)(colon - address) : 0;
    if (!length)
        snprintf(host, HOST_SIZE, "127.0.0.1");
    else if (address[0] == '[' && colon[-1] == ']')
        snprintf(host, HOST_SIZE, "%.*s", length - 2, address + 1);
    else
        snprintf(host, HOST_SIZE, "%.*s", length, address);
    return colon ? colon + 1 : address;
}

static bool is_loopback(const struct addrinfo *place)
{
    const void *address = place->ai_addr;
    if (place->ai_family == AF_INET6)
        return IN6_IS_ADDR_LOOPBACK(&((const struct sockaddr_in6 *)address)->sin6_addr);
    return ntohl(((const struct sockaddr_in *)address)->sin_addr.s_addr) >> 24U == 127;
}

static bool announce(int listener)
{
    struct sockaddr_storage bound = {0};
    socklen_t size = sizeof bound;
    char host[HOST_SIZE];
    char port[8];
    if (getsockname(listener, (struct sockaddr *)&bound, &size) != 0 ||
        getnameinfo((struct sockaddr *)&bound, size, host, sizeof host, port, sizeof port,
                    NI_NUMERICHOST | NI_NUMERICSERV) != 0)
        return false;
    report_event(strchr(host, ':') ? "listening [%s]:%s" : "listening %s:%s", host, port);
    return true;
}

static int listen_at(const struct addrinfo *place, const char *address)
{
    int listener = socket(place->ai_family, SOCK_STREAM, 0);
    if (listener >= 0 &&
        setsockopt(listener, SOL_SOCKET, SO_REUSEADDR, &(int){1}, sizeof(int)) == 0 &&
        bind(listener, place->ai_addr, place->ai_addrlen) == 0 &&
        listen(listener, SOMAXCONN) == 0 && fcntl(listener, F_SETFL, O_NONBLOCK) == 0 &&
        announce(listener))
        return listener;
    cli_say("cannot listen on %s: %s", address, strerror(errno));
    if (listener >= 0)
        close(listener);
    return -1;
}

/* "localhost" may give ::1 first, yet most clients that are told of it try 127.0.0.1. */
static const struct addrinfo *prefer_ipv4(const struct addrinfo *places)
{
    for (const struct addrinfo *place = places; place; place = place->ai_next)
        if (place->ai_family == AF_INET)
            return place;
    return places;
}

int port_listen(const char *address, bool allow_remote)
{
    char host[HOST_SIZE];
    const char *port = split_address(address, host);
    if (!cli_number(port, UINT16_MAX, &(uint64_t){0})) {
        cli_say("cannot listen on %s: give HOST:PORT, with a port from 0 to 65535", address);
        return -1;
    }
    struct addrinfo hints = {.ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICSERV};
    struct addrinfo *places;
    int error = getaddrinfo(host, port, &hints, &places);
    if (error) {
        cli_say("cannot listen on %s: %s", address, gai_strerror(error));
        return -1;
    }
    int listener = -1;
    if (allow_remote || is_loopback(prefer_ipv4(places)))
        listener = listen_at(prefer_ipv4(places), address);
    else
        cli_say("%s is not loopback; add --allow-remote to let other machines fill the folder",
                host);
    freeaddrinfo(places);
    return listener;
}

/* The slave side stays open for good: without that, the master would hang up between jobs. */
static bool hold_slave(const char *path)
{
    struct termios settings;
    int slave = path ? open(path, O_RDWR | O_NOCTTY) : -1;
    if (slave < 0 || tcgetattr(slave, &settings) != 0)
        return false;
    cfmakeraw(&settings);
    return tcsetattr(slave, TCSANOW, &settings) == 0;
}

int port_open_terminal(void)
{
    int master = posix_openpt(O_RDWR | O_NOCTTY);
    if (master >= 0 && grantpt(master) == 0 && unlockpt(master) == 0 &&
        hold_slave(ptsname(master)) && fcntl(master, F_SETFL, O_NONBLOCK) == 0) {
        report_event("listening %s", ptsname(master));
        return master;
    }
    cli_say("cannot open a pseudo-terminal: %s", strerror(errno));
    if (master >= 0)
        close(master);
    return -1;
}
