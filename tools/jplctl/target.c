#include "tools/jplctl/target.h"

#include "tools/cli.h"
#include "tools/jplctl/queue_ppd.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define HEX_DIGITS "0123456789abcdefABCDEF"
#define SOCKET_SCHEME "socket"

static bool starts_with(const char *text, const char *start)
{
    return strncasecmp(text, start, strlen(start)) == 0;
}

bool uri_is_ours(const char *uri)
{
    return starts_with(uri, URI_SCHEME ":");
}

/* As lsusb prints them. A host's name that is four hex digits seldom starts with a number. */
static bool is_usb_id(const char *text)
{
    return isdigit((unsigned char)*text) && strspn(text, HEX_DIGITS) == 4 && text[4] == ':' &&
           strspn(text + 5, HEX_DIGITS) == 4;
}

static bool is_bare_ipv6(const char *text)
{
    return strchr(text, ':') != strrchr(text, ':') && !strpbrk(text, "[/?");
}

/* A lone word is far more often a mistyped queue than a host. */
static bool is_host(const char *text)
{
    return strpbrk(text, ".:") || strcasecmp(text, "localhost") == 0;
}

static bool join(target *found, const char *before, const char *typed, const char *after)
{
    snprintf(found->uri, sizeof found->uri, "%s%.*s%s", before, URI_MAX_LENGTH + 1, typed, after);
    return true;
}

static bool enclose_ipv6(target *found, const char *typed)
{
    join(found, URI_SCHEME "://[", typed, "]");
    char *zone = strchr(found->uri, '%');
    if (zone)
        *zone = '+';
    return true;
}

/*
 * "192.168.1.87", "printer.local:9100", "fd00::5", "/dev/ttyUSB0", "4b43:3538" or any URI, which
 * stays as it is.
 */
static bool take_address(const char *typed, target *found)
{
    *found = (target){0};
    if (strstr(typed, ":/") || uri_is_ours(typed))
        return join(found, "", typed, "");
    if (starts_with(typed, "/dev/"))
        return join(found, URI_SCHEME ":", typed, "");
    if (is_bare_ipv6(typed))
        return enclose_ipv6(found, typed);
    if (is_usb_id(typed))
        return join(found, URI_SCHEME ":/usb/", typed, "");
    if (is_host(typed))
        return join(found, URI_SCHEME "://", typed, "");
    return !cli_fail("\"%.80s\" is neither a URI nor a JPL queue, nor an address like 192.168.1.87 "
                     "or /dev/ttyUSB0. A host of that name is " URI_SCHEME "://%.80s",
                     typed, typed);
}

static bool take_queue(const queue_entry *queue, target *found)
{
    queue_ppd ppd;
    if (!queue_ppd_open(&ppd, scheduler_queue_ppd(queue->name)))
        return false;
    *found = (target){.model = ppd.model};
    queue_ppd_close(&ppd);
    if (!found->model && !uri_is_ours(queue->uri))
        return !cli_fail("the queue %s belongs to another driver", queue->name);
    memcpy(found->queue, queue->name, sizeof found->queue);
    return join(found, "", queue->uri, "");
}

bool target_find(const char *typed, target *found)
{
    queue_list queues = {0};
    /* A queue's name cannot hold a slash, and an address needs no cupsd. */
    bool may_be_queue = !strchr(typed, '/') && (!is_host(typed) || scheduler_answers());
    if (may_be_queue && !scheduler_list(&queues))
        return take_address(typed, found);
    const queue_entry *queue = queue_named(&queues, typed);
    bool known = queue ? take_queue(queue, found) : take_address(typed, found);
    free(queues.entries);
    return known;
}

bool target_reach_directly(target *found)
{
    if (starts_with(found->uri, SOCKET_SCHEME "://")) {
        target old = *found;
        old.uri[strcspn(old.uri, "?")] = '\0';
        return join(found, URI_SCHEME, old.uri + strlen(SOCKET_SCHEME), "");
    }
    return !*found->queue || uri_is_ours(found->uri) ||
           !cli_fail("only CUPS can reach the printer of %s, at %s", found->queue, found->uri);
}
