#include "delivery/transport/uri.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define DIGITS "0123456789"
#define HEX_DIGITS DIGITS "abcdefABCDEF"
#define UNRESERVED DIGITS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ-._"

enum { DEFAULT_PORT = 9100, MAX_PORT = 65535, DEFAULT_BAUD = 115200, MAX_BAUD = 4000000 };

__attribute__((format(printf, 2, 3))) static bool refuse(device_uri *uri, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(uri->error, sizeof uri->error, format, arguments);
    va_end(arguments);
    for (char *c = uri->error; *c; c++)
        if (*c < ' ' || *c > '~')
            *c = '?';
    return false;
}

static bool made_of(const char *text, const char *allowed)
{
    return *text && !text[strspn(text, allowed)];
}

/* Ends the text at the first of the separators, and returns what follows it, or NULL. */
static char *split(char *text, const char *separators)
{
    char *at = strpbrk(text, separators);
    if (at)
        *at++ = '\0';
    return at;
}

static bool unescape(device_uri *uri, const char *text, char part[URI_MAX_PART + 1])
{
    size_t length = 0;
    for (; *text; text++) {
        unsigned long c = (unsigned char)*text;
        if (c == '%') {
            if (strspn(text + 1, HEX_DIGITS) < 2)
                return refuse(uri, "a %% must be followed by two hex digits");
            c = strtoul((char[]){text[1], text[2], '\0'}, NULL, 16);
            text += 2;
        }
        if (c < ' ' || c == 0x7F)
            return refuse(uri, "it holds a control character");
        if (length == URI_MAX_PART)
            return refuse(uri, "a part of it is longer than %d bytes", URI_MAX_PART);
        part[length++] = (char)c;
    }
    part[length] = '\0';
    return true;
}

static bool parse_number(device_uri *uri, const char *name, const char *text, unsigned most,
                         unsigned *number)
{
    unsigned long value = made_of(text, DIGITS) ? strtoul(text, NULL, 10) : 0;
    if (value < 1 || value > most)
        return refuse(uri, "the %s must be a number from 1 to %u, not \"%s\"", name, most, text);
    *number = (unsigned)value;
    return true;
}

/* ---- Where the printer is ---- */

static bool parse_ipv6(device_uri *uri, char *text, char **port)
{
    char *rest = split(text, "]");
    if (!rest || (*rest && *rest != ':'))
        return refuse(uri, "an IPv6 address is written as in " URI_SCHEME "://[fd00::5]:9100");
    *port = *rest ? rest + 1 : NULL;

    /* CUPS writes an address with a zone as [v1.fe80::1+eth0], others as [fe80::1%25eth0]. */
    if (!unescape(uri, strncmp(text, "v1.", 3) == 0 ? text + 3 : text, uri->address))
        return false;
    char *zone = strchr(uri->address, '+');
    if (zone)
        *zone = '%';
    return true;
}

static bool parse_tcp(device_uri *uri, char *text)
{
    uri->kind = URI_TCP;
    const char *path = split(text, "/");
    if (path && *path)
        return refuse(uri, "a network printer has no path; options follow \"/?\"");

    char *port = NULL;
    if (*text == '[') {
        if (!parse_ipv6(uri, text + 1, &port))
            return false;
    } else {
        port = split(text, ":");
        if (port && strchr(port, ':'))
            return refuse(uri, "an IPv6 address goes in square brackets");
        if (!unescape(uri, text, uri->address))
            return false;
    }
    if (!made_of(uri->address, UNRESERVED ":%"))
        return refuse(uri, "\"%s\" is not a host name or address", uri->address);
    return !port || parse_number(uri, "port", port, MAX_PORT, &uri->tcp_port);
}

static bool parse_usb_id(const char *text, unsigned *id)
{
    if (!text || !made_of(text, HEX_DIGITS) || strlen(text) > 4)
        return false;
    *id = (unsigned)strtoul(text, NULL, 16);
    return true;
}

static bool parse_usb(device_uri *uri, char *text)
{
    uri->kind = URI_USB;
    const char *product = split(text, ":");
    return (parse_usb_id(text, &uri->vendor) && parse_usb_id(product, &uri->product)) ||
           refuse(uri,
                  "a USB printer is named by two hex ids, as in " URI_SCHEME ":/usb/4b43:3538");
}

static bool parse_serial(device_uri *uri, const char *text)
{
    uri->kind = URI_SERIAL;
    return unescape(uri, text, uri->address) &&
           (!strstr(uri->address, "/..") ||
            refuse(uri, "a serial port's path may not hold \"..\""));
}

static bool parse_place(device_uri *uri, char *text)
{
    if (strncmp(text, "///", 3) == 0)
        text += 2;
    if (strncmp(text, "//", 2) == 0)
        return parse_tcp(uri, text + 2);
    if (strncasecmp(text, "/usb/", 5) == 0)
        return parse_usb(uri, text + 5);
    if (strncmp(text, "/dev/", 5) == 0)
        return parse_serial(uri, text);
    return refuse(uri, "it must be %s://HOST, %s:/usb/VID:PID or %s:/dev/NAME", URI_SCHEME,
                  URI_SCHEME, URI_SCHEME);
}

/* ---- Options ---- */

static bool parse_switch(device_uri *uri, const char *name, const char *value, const char *off,
                         const char *on, bool *flag)
{
    *flag = strcasecmp(value, on) == 0;
    return *flag || strcasecmp(value, off) == 0 ||
           refuse(uri, "%s must be %s or %s, not \"%s\"", name, off, on, value);
}

const char *uri_flow_name(uri_flow flow)
{
    static const char *const names[] = {
        [FLOW_NONE] = "none", [FLOW_SOFT] = "soft", [FLOW_HARD] = "hard", [FLOW_DTRDSR] = "dtrdsr"};
    return names[flow];
}

static bool parse_flow(device_uri *uri, const char *value)
{
    for (uri_flow flow = FLOW_NONE; flow <= FLOW_DTRDSR; flow++) {
        if (strcasecmp(value, uri_flow_name(flow)) == 0) {
            uri->flow = flow;
            return true;
        }
    }
    return refuse(uri, "flow must be none, soft, hard or dtrdsr, not \"%s\"", value);
}

static bool parse_usb_port(device_uri *uri, const char *value)
{
    return (made_of(value, DIGITS "-.") && unescape(uri, value, uri->usb_port)) ||
           refuse(uri, "port must be a bus and its ports, as in 1-1.4, not \"%s\"", value);
}

static bool parse_model(device_uri *uri, const char *value)
{
    uri->model = jpl_model_find(value);
    return uri->model || refuse(uri, "there is no model \"%s\"", value);
}

static bool parse_option(device_uri *uri, const char *name, const char *value)
{
    delivery_options *options = &uri->options;
    if (strcasecmp(name, "status") == 0)
        return parse_switch(uri, name, value, "auto", "none", &options->no_status);
    if (strcasecmp(name, "confirm") == 0)
        return parse_switch(uri, name, value, "label", "job", &options->confirm_job);
    if (strcasecmp(name, "doubt") == 0)
        return parse_switch(uri, name, value, "warn", "reprint", &options->reprint_doubtful);
    if (strcasecmp(name, "model") == 0)
        return parse_model(uri, value);
    if (uri->kind == URI_USB && strcasecmp(name, "serial") == 0)
        return unescape(uri, value, uri->usb_serial);
    if (uri->kind == URI_USB && strcasecmp(name, "port") == 0)
        return parse_usb_port(uri, value);
    if (uri->kind == URI_SERIAL && strcasecmp(name, "baud") == 0)
        return parse_number(uri, "baud rate", value, MAX_BAUD, &uri->baud);
    if (uri->kind == URI_SERIAL && strcasecmp(name, "flow") == 0)
        return parse_flow(uri, value);
    return refuse(uri, "this kind of connection has no option \"%s\"", name);
}

static bool parse_options(device_uri *uri, char *text)
{
    while (text) {
        char *next = split(text, "&+");
        const char *value = split(text, "=");
        if ((*text || value) && !parse_option(uri, text, value ? value : ""))
            return false;
        text = next;
    }
    return true;
}

bool uri_parse(const char *text, device_uri *uri)
{
    *uri = (device_uri){.tcp_port = DEFAULT_PORT, .baud = DEFAULT_BAUD};
    char copy[URI_MAX_LENGTH + 1];
    size_t length = strnlen(text, sizeof copy);
    if (length > URI_MAX_LENGTH)
        return refuse(uri, "it is longer than %d bytes", URI_MAX_LENGTH);
    memcpy(copy, text, length + 1);

    char *place = split(copy, ":");
    if (!place || strcasecmp(copy, URI_SCHEME) != 0)
        return refuse(uri, "it must start with \"" URI_SCHEME ":\"");
    char *options = split(place, "?");
    return parse_place(uri, place) && parse_options(uri, options);
}

const jpl_model *uri_model(const device_uri *uri, const jpl_model *known)
{
    if (known)
        return known;
    return uri->model ? uri->model : jpl_model_default();
}

bool uri_escape(const char *text, char *escaped, size_t size)
{
    size_t length = 0;
    for (; *text; text++) {
        if (length + sizeof "%00" > size)
            return false;
        if (strchr(UNRESERVED, *text))
            escaped[length++] = *text;
        else
            length +=
                (size_t)snprintf(escaped + length, sizeof "%00", "%%%02X", (unsigned char)*text);
    }
    escaped[length] = '\0';
    return true;
}
