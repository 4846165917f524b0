#include "delivery/machine.h"

#include <assert.h>

typedef enum {
    ANY, /* in the table: whichever state gives the event */
    CONNECTING,
    READING,
    GREETING,
    LEARNING,
    BEFORE_DRAWING,
    DRAWING,
    CHECKING,
    BEFORE_PRINTING,
    PRINTING,
    BEFORE_COMMAND,
    COMMANDING,
    BEFORE_PASSING,
    PASSING,
    STOPPED,
    UNANSWERED,
    RESENDING,
    DOUBTING,
    FINISHING,
    CLOSING,
    CANCELLING,
    ENDED
} state;

/* clang-format off */
static event (*const work[ENDED])(delivery *) = {
    [CONNECTING]      = state_connecting,
    [READING]         = state_reading,
    [GREETING]        = state_greeting,
    [LEARNING]        = state_learning,
    [BEFORE_DRAWING]  = state_before_drawing,
    [DRAWING]         = state_drawing,
    [CHECKING]        = state_checking,
    [BEFORE_PRINTING] = state_before_printing,
    [PRINTING]        = state_printing,
    [BEFORE_COMMAND]  = state_before_command,
    [COMMANDING]      = state_commanding,
    [BEFORE_PASSING]  = state_finishing,
    [PASSING]         = state_passing,
    [STOPPED]         = state_stopped,
    [UNANSWERED]      = state_unanswered,
    [RESENDING]       = state_resending,
    [DOUBTING]        = state_doubting,
    [FINISHING]       = state_finishing,
    [CLOSING]         = state_closing,
    [CANCELLING]      = state_cancelling,
};

/* READING keeps a step until it has been dealt with, so every detour can lead back there. */
static const struct {
    state from;
    event on;
    state to;
} transitions[] = {
    {CONNECTING,      EVENT_DONE,         READING},
    {CONNECTING,      EVENT_UNREACHABLE,  ENDED},
    {READING,         EVENT_STRANGER,     GREETING},
    {GREETING,        EVENT_DONE,         READING},

    /* A label */
    {READING,         EVENT_LABEL,        BEFORE_DRAWING},
    {BEFORE_DRAWING,  EVENT_DONE,         DRAWING},
    {DRAWING,         EVENT_DONE,         CHECKING},
    {CHECKING,        EVENT_DONE,         BEFORE_PRINTING},
    {BEFORE_PRINTING, EVENT_DONE,         PRINTING},
    {BEFORE_PRINTING, EVENT_PAGE_LOST,    BEFORE_DRAWING},
    {PRINTING,        EVENT_DONE,         READING},

    /* A feed, a cut or the like */
    {READING,         EVENT_COMMAND,      BEFORE_COMMAND},
    {BEFORE_COMMAND,  EVENT_DONE,         COMMANDING},
    {COMMANDING,      EVENT_DONE,         READING},

    /* The end of the job, or of the part that can be read */
    {READING,         EVENT_END,          FINISHING},
    {FINISHING,       EVENT_DONE,         CLOSING},
    {CLOSING,         EVENT_DONE,         ENDED},
    {READING,         EVENT_FOREIGN,      BEFORE_PASSING},
    {BEFORE_PASSING,  EVENT_DONE,         PASSING},
    {PASSING,         EVENT_DONE,         ENDED},

    /* Detours */
    {ANY,             EVENT_FIRST_ANSWER, LEARNING},
    {LEARNING,        EVENT_DONE,         READING},
    {ANY,             EVENT_NOT_READY,    STOPPED},
    {STOPPED,         EVENT_DONE,         READING},
    {ANY,             EVENT_NO_ANSWER,    UNANSWERED},
    {UNANSWERED,      EVENT_DONE,         READING},
    {ANY,             EVENT_REFUSED,      RESENDING},
    {RESENDING,       EVENT_DONE,         READING},
    {ANY,             EVENT_DOUBT,        DOUBTING},
    {DOUBTING,        EVENT_DONE,         READING},
    {ANY,             EVENT_LINK_LOST,    CONNECTING},

    /* An early end */
    {ANY,             EVENT_CANCELLED,    CANCELLING},
    {CANCELLING,      EVENT_DONE,         ENDED},
    {ANY,             EVENT_FAILED,       ENDED},
};
/* clang-format on */

static state next_state(state from, event on)
{
    for (size_t i = 0; i < JPL_COUNT(transitions); i++)
        if (transitions[i].on == on && (transitions[i].from == from || transitions[i].from == ANY))
            return transitions[i].to;
    assert(!"a state gave an event that the table has no row for");
    return ENDED;
}

void machine_run(delivery *d)
{
    for (state now = CONNECTING; now != ENDED;)
        now = next_state(now, work[now](d));
}
