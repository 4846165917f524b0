#include "delivery/inquiry.h"

#include "delivery/printer.h"

enum {
    LINGER_MS = 200,
    TAKE_UP_MS = 1000, /* for a printer that is reading to see the end, and close */
    MOST_MS = 6000     /* a printer that has stopped the flow takes no query */
};

static void ask(printer *p)
{
    connection *c = p->connection;
    printer_greet(p);
    while (p->can.voice == VOICE_AWAITED && connection_alive(c) && !c->ended)
        printer_listen(p, HOST_SLICE_MS);
    if (p->can.voice != VOICE_HEARD) {
        printer_ask(p);
        return;
    }
    /* No label will come out to show a peeler. */
    if (p->can.sensor == SENSOR_EITHER)
        p->can.sensor = SENSOR_NEAR_END;
    printer_learn_status(p);
}

/*
 * A network printer serves one connection at a time. It leaves another unread, and so does not
 * close its end when we do, or it closes that one at once.
 */
static bool close_and_see_if_busy(connection *c, bool answers)
{
    bool socket = c->transport->ops->end_output != NULL;
    bool turned_away = c->ended || !c->up;
    connection_close(c, answers ? LINGER_MS : TAKE_UP_MS);
    return socket && !answers && !c->cancelled && (turned_away || !c->ended);
}

printer_status inquire(connection *c)
{
    printer p;
    printer_status status = {0};
    printer_init(&p, c);
    if (printer_connect(&p)) {
        c->give_up_at = host_now(c->host) + MOST_MS;
        if (c->transport->ops->identify)
            c->transport->ops->identify(c->transport, &status.id);
        ask(&p);
        status.answers = abilities_answers(&p.can);
        status.reached = c->up || c->cancelled || status.answers;
        status.family = p.can.family;
        status.conditions = p.conditions & ~(unsigned)JPL_PRINTING;
        status.busy = close_and_see_if_busy(c, status.answers || p.can.voice == VOICE_BARRED);
    } else {
        status.busy = c->busy;
        connection_close(c, LINGER_MS);
    }
    c->listener = NULL;
    return status;
}
