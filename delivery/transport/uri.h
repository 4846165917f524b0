/* The device URIs of docs/connections.md. */
#ifndef DELIVERY_TRANSPORT_URI_H
#define DELIVERY_TRANSPORT_URI_H

#include "jpl/jpl.h"

#define URI_SCHEME "jpl"
#define URI_MAX_LENGTH 1023 /* CUPS's own limit */
#define URI_MAX_PART 255

typedef enum { URI_TCP, URI_USB, URI_SERIAL } uri_kind;
typedef enum { FLOW_NONE, FLOW_SOFT, FLOW_HARD, FLOW_DTRDSR } uri_flow;

/* All false is the default. */
typedef struct {
    bool no_status;
    bool confirm_job;
    bool reprint_doubtful;
} delivery_options;

typedef struct {
    uri_kind kind;
    char address[URI_MAX_PART + 1]; /* a host, or the path of a terminal */
    unsigned tcp_port;
    unsigned vendor, product;
    char usb_serial[URI_MAX_PART + 1], usb_port[URI_MAX_PART + 1]; /* "" matches any */
    unsigned baud;
    uri_flow flow;
    delivery_options options;
    const jpl_model *model; /* or NULL */
    char error[200];        /* after a refusal: one line of ASCII */
} device_uri;

bool uri_parse(const char *text, device_uri *uri);

const char *uri_flow_name(uri_flow flow);

/* The model that is `known` from elsewhere; if that is NULL the URI's, or else the default. */
const jpl_model *uri_model(const device_uri *uri, const jpl_model *known);

/* Writes text as an option's value. False if it does not fit. */
bool uri_escape(const char *text, char *escaped, size_t size);

#endif
