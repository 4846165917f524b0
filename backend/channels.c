#include "backend/channels.h"

#include "jpl/status.h"

#include <cups/cups.h>
#include <cups/sidechannel.h>
#include <poll.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>

enum { BACK_CHANNEL_FD = 3, MOST_REQUESTS_AT_ONCE = 8 };

#define REPLY_SECONDS 0.1

channels channels_find(void)
{
    struct stat side;
    struct stat back;
    return (channels){.side = fstat(CUPS_SC_FD, &side) == 0 && S_ISSOCK(side.st_mode),
                      .back = fstat(BACK_CHANNEL_FD, &back) == 0 && S_ISFIFO(back.st_mode)};
}

static void reply(cups_sc_command_t command, cups_sc_status_t status)
{
    cupsSideChannelWrite(command, status, NULL, 0, REPLY_SECONDS);
}

static void reply_byte(cups_sc_command_t command, unsigned value)
{
    cupsSideChannelWrite(command, CUPS_SC_STATUS_OK, &(char){(char)value}, 1, REPLY_SECONDS);
}

static unsigned state_of(const connection *c)
{
    const unsigned errors = JPL_FAULTS & ~(unsigned)(JPL_MEDIA_EMPTY | JPL_OFFLINE);
    if (!c->up || (c->conditions & JPL_OFFLINE))
        return CUPS_SC_STATE_OFFLINE;
    return CUPS_SC_STATE_ONLINE | (c->conditions & errors ? CUPS_SC_STATE_ERROR : 0) |
           (c->stalled || (c->conditions & JPL_LABEL_WAITING) ? CUPS_SC_STATE_BUSY : 0) |
           (c->conditions & JPL_MEDIA_LOW ? CUPS_SC_STATE_MEDIA_LOW : 0) |
           (c->conditions & JPL_MEDIA_EMPTY ? CUPS_SC_STATE_MEDIA_EMPTY : 0);
}

static void identify(connection *c)
{
    const cups_sc_command_t command = CUPS_SC_CMD_GET_DEVICE_ID;
    device_id id;
    if (!c->transport->ops->identify)
        reply(command, CUPS_SC_STATUS_NOT_IMPLEMENTED);
    else if (!c->up || !c->transport->ops->identify(c->transport, &id))
        reply(command, CUPS_SC_STATUS_IO_ERROR);
    else
        cupsSideChannelWrite(command, CUPS_SC_STATUS_OK, id.text, (int)strlen(id.text),
                             REPLY_SECONDS);
}

/* The printer forgets what it was sent, so delivery goes on as it does after a lost link. */
static cups_sc_status_t reset(connection *c)
{
    if (!c->transport->ops->reset)
        return CUPS_SC_STATUS_NOT_IMPLEMENTED;
    if (!c->up || !c->transport->ops->reset(c->transport))
        return CUPS_SC_STATUS_IO_ERROR;
    connection_drop(c, "a filter asked for a reset");
    return CUPS_SC_STATUS_OK;
}

static void answer(channels *self, connection *c, cups_sc_command_t command)
{
    switch (command) {
    case CUPS_SC_CMD_DRAIN_OUTPUT: self->draining = c->drain_wanted = true; break;
    case CUPS_SC_CMD_GET_BIDI: reply_byte(command, c->transport->two_way); break;
    case CUPS_SC_CMD_GET_CONNECTED: reply_byte(command, c->up); break;
    case CUPS_SC_CMD_GET_STATE: reply_byte(command, state_of(c)); break;
    case CUPS_SC_CMD_GET_DEVICE_ID: identify(c); break;
    case CUPS_SC_CMD_SOFT_RESET: reply(command, reset(c)); break;
    default: reply(command, CUPS_SC_STATUS_NOT_IMPLEMENTED); break;
    }
}

static void take_request(channels *self, connection *c)
{
    char data[2048];
    int length = sizeof data;
    cups_sc_command_t command;
    cups_sc_status_t status;
    /* libcups does not tell the channel's end from a bad message. */
    self->side = recv(CUPS_SC_FD, data, 1, MSG_PEEK) > 0;
    if (self->side && cupsSideChannelRead(&command, &status, data, &length, 0.0) == 0)
        answer(self, c, command);
}

void channels_serve(channels *self, connection *c)
{
    if (self->draining && !c->drain_wanted) {
        self->draining = false;
        reply(CUPS_SC_CMD_DRAIN_OUTPUT, c->cancelled ? CUPS_SC_STATUS_IO_ERROR : CUPS_SC_STATUS_OK);
    }
    for (int i = 0; i < MOST_REQUESTS_AT_ONCE && self->side && fd_ready(CUPS_SC_FD, POLLIN, 0); i++)
        take_request(self, c);
}

void channels_relay(const channels *self, const uint8_t *bytes, size_t length)
{
    if (self->back)
        cupsBackChannelWrite((const char *)bytes, length, 0.0);
}
