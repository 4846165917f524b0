/*
 * A transport with all the waiting that it needs: to connect, to send and to close. Every wait
 * attends to the host, and ends on a cancel.
 */
#ifndef DELIVERY_CONNECTION_H
#define DELIVERY_CONNECTION_H

#include "delivery/clock.h"
#include "delivery/transport/transport.h"
#include "jpl/jpl.h"

#define CONNECTION_TRY_ONCE 1

/* For a printer to close its end, if it has confirmed nothing, and if it has. */
#define CONNECTION_LINGER_MS 10000
#define CONNECTION_SHORT_LINGER_MS 1000

/* Start with the first three members set, and the next three if wanted. */
typedef struct {
    transport *transport;
    const host *host;
    const jpl_model *model;
    int patience_ms; /* how long to go on trying to connect; 0 is for ever */
    size_t owed;     /* 00 bytes that complete a command which the printer may have only part of */

    int64_t give_up_at; /* if not 0, the time at which it cancels itself */

    /* The host may read these. */
    bool up;
    bool stalled; /* the printer has taken nothing for a while */
    bool resumed; /* such a while has ended. Whoever acts on that clears it */
    bool cancelled;
    bool unusable; /* the transport's error will not pass */
    bool busy;     /* that error is that another program has the printer */
    unsigned conditions;

    /* The host sets this, and delivery clears it once all the input so far has left. */
    bool drain_wanted;

    /* Gets what the printer says, and is also called with nothing after each quiet wait. */
    void (*listener)(void *context, const uint8_t *bytes, size_t length);
    void *listener_context;
    unsigned links;       /* opened so far: what was heard on an earlier one no longer holds */
    bool told_to_stop;    /* the listener sets this from XOFF to XON; only flow=soft obeys it */
    bool expects_answers; /* so the end of the printer's output means that it has gone */
    size_t longest;       /* of the job's commands so far */
    size_t unproven;      /* bytes of the job that no answer has come after */

    bool open, ended, end_checked, reported;
    int retry_ms;
    int64_t opened_at, moved_at, cancelled_at;
    int64_t line_free_at_us; /* by the line's speed, when all that was written will have passed */
} connection;

/* Connects, and sends what is owed. False after a cancel or when patience ends. */
bool connection_open(connection *c);

/* Attends to the host. False if the link is down or the job cancelled. */
bool connection_alive(connection *c);

/*
 * Sends whole commands, and returns how many bytes left. That is fewer only if the link went down,
 * or after a cancel, which finishes the command under way unless the printer takes nothing more.
 */
size_t connection_send(connection *c, const uint8_t *bytes, size_t length);

/* The same for a query, which is no part of the job. True if all of it left. */
bool connection_ask(connection *c, const uint8_t *bytes, size_t length);

/* When all that was sent should have arrived, at the least speed of the transport. */
int64_t connection_arrival(const connection *c);

/* An answer has come to a query that followed so many of the unproven bytes. */
void connection_note_answer(connection *c, size_t covered);

/* The printer may have stopped reading, so a bare line may have lost some of the unproven bytes. */
void connection_suspect_overrun(connection *c);

/* The printer may be anywhere in any command, and is owed the zeros that get it out. */
void connection_suspect_cut(connection *c);

/* Sends them. False if the connection is no longer alive. */
bool connection_pay_debt(connection *c);

/* Waits at most one slice for the printer to say something, and passes it to the listener. */
bool connection_listen(connection *c, int64_t timeout_ms);

/* Listens for the whole time. False if the connection is no longer alive. */
bool connection_pause(connection *c, int ms);

size_t connection_backlog(connection *c);

/* Listens for a moment, and tells the host if the system has long been unable to send. */
void connection_await_backlog(connection *c, int64_t timeout_ms);

/* Waits until the system holds at most `most` bytes. False if the connection is no longer alive. */
bool connection_flush(connection *c, size_t most);

/* What the port itself tells, which on USB is whether there is paper. */
unsigned connection_port_conditions(connection *c);

/* Tells the host, if anything has changed. */
void connection_report(connection *c, unsigned conditions);

/* Gives the link up for lost. */
void connection_drop(connection *c, const char *reason);

/*
 * Lets everything leave, and gives the printer `linger_ms` to close its end. False if the link
 * failed first, so that bytes may be lost. Harmless on a closed connection.
 */
bool connection_close(connection *c, int linger_ms);

#endif
