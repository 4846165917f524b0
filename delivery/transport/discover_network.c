/* The printers answer the discovery probe of Epson's receipt printers. */
#include "delivery/transport/discover.h"
#include "delivery/transport/transport.h"

#include <arpa/inet.h>
#include <ifaddrs.h>
#include <net/if.h>
#include <netinet/in.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

enum { PROBE_PORT = 3289, ROUNDS = 2, ROUND_MS = 500 };
enum { ANSWER_LENGTH = 184, MAC_AT = 14, NAME_AT = 56 };

static const char probe[] = "EPSONQ\x03\x00\x00\x01\x00\x00\x00\x00";
static const char answer_start[] = "EPSONq";

typedef struct {
    int fd;
    found_handler *handler;
    void *context;
    in_addr_t seen[DISCOVER_MAX_PRINTERS];
    size_t count;
} search;

static void send_probe(int fd, in_addr_t address)
{
    struct sockaddr_in to = {.sin_family = AF_INET, .sin_port = htons(PROBE_PORT)};
    to.sin_addr.s_addr = address;
    sendto(fd, probe, sizeof probe - 1, 0, (const struct sockaddr *)&to, sizeof to);
}

static in_addr_t address_in(const struct sockaddr *address)
{
    struct sockaddr_in ipv4;
    memcpy(&ipv4, address, sizeof ipv4);
    return ipv4.sin_addr.s_addr;
}

/* The general broadcast leaves by one interface only, so each network gets its own as well. */
static void broadcast(int fd)
{
    struct ifaddrs *interfaces;
    send_probe(fd, htonl(INADDR_BROADCAST));
    if (getifaddrs(&interfaces) != 0)
        return;
    for (const struct ifaddrs *i = interfaces; i; i = i->ifa_next)
        if (i->ifa_addr && i->ifa_netmask && i->ifa_addr->sa_family == AF_INET &&
            (i->ifa_flags & IFF_UP) && (i->ifa_flags & IFF_BROADCAST))
            send_probe(fd, address_in(i->ifa_addr) | ~address_in(i->ifa_netmask));
    freeifaddrs(interfaces);
}

static bool is_new(search *s, in_addr_t address)
{
    for (size_t i = 0; i < s->count; i++)
        if (s->seen[i] == address)
            return false;
    if (s->count == DISCOVER_MAX_PRINTERS)
        return false;
    s->seen[s->count++] = address;
    return true;
}

static void report(const search *s, const uint8_t answer[ANSWER_LENGTH], struct in_addr from)
{
    found_printer found = {.kind = URI_TCP};
    char address[INET_ADDRSTRLEN];
    const uint8_t *mac = answer + MAC_AT;
    inet_ntop(AF_INET, &from, address, sizeof address);
    snprintf(found.uri, sizeof found.uri, URI_SCHEME "://%s", address);
    snprintf(found.place, sizeof found.place, "%s, MAC %02x:%02x:%02x:%02x:%02x:%02x", address,
             mac[0], mac[1], mac[2], mac[3], mac[4], mac[5]);
    device_text(answer + NAME_AT, ANSWER_LENGTH - NAME_AT, found.name, sizeof found.name);
    if (!*found.name)
        snprintf(found.name, sizeof found.name, "Unknown");
    s->handler(s->context, &found);
}

static void receive(search *s)
{
    uint8_t answer[ANSWER_LENGTH] = {0};
    struct sockaddr_in from = {0};
    socklen_t size = sizeof from;
    ssize_t length =
        recvfrom(s->fd, answer, sizeof answer, MSG_DONTWAIT, (struct sockaddr *)&from, &size);
    if (length > NAME_AT && memcmp(answer, answer_start, sizeof answer_start - 1) == 0 &&
        is_new(s, from.sin_addr.s_addr))
        report(s, answer, from.sin_addr);
}

void discover_network(found_handler *handler, void *context)
{
    const host clock = {0};
    const int on = 1;
    search s = {.fd = socket(AF_INET, SOCK_DGRAM, 0), .handler = handler, .context = context};
    if (s.fd < 0)
        return;
    setsockopt(s.fd, SOL_SOCKET, SO_BROADCAST, &on, sizeof on);
    for (int round = 0; round < ROUNDS; round++) {
        broadcast(s.fd);
        for (int64_t end = host_now(&clock) + ROUND_MS; host_now(&clock) < end;)
            if (fd_ready(s.fd, POLLIN, HOST_SLICE_MS))
                receive(&s);
    }
    close(s.fd);
}
