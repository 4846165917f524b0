#include "delivery/inquiry.h"

#include "delivery/printer.h"

/* Unlike a job, an inquiry has nothing better to do than wait for a slow answer. */
enum { PROBE_MS = 1000, LINGER_MS = 200 };

/* A printer that has stopped the flow takes no query. */
enum { MOST_MS = 5000 };

printer_status inquire(connection *c)
{
    printer p;
    printer_status status = {0};
    printer_init(&p, c);
    p.probe_ms = PROBE_MS;
    if (printer_connect(&p)) {
        c->give_up_at = host_now(c->host) + MOST_MS;
        if (c->transport->ops->identify)
            c->transport->ops->identify(c->transport, &status.id);
        printer_probe(&p);
        status.answers = printer_glance(&p) && p.answers;
        status.reached = c->up || c->cancelled;
        status.family = p.family;
        status.conditions = c->conditions;
    }
    connection_close(c, LINGER_MS);
    c->listener = NULL;
    return status;
}
