#include "spooler/cancel.h"

#include <signal.h>
#include <stddef.h>

static volatile sig_atomic_t requested;

static void request(int signal_number)
{
    (void)signal_number;
    requested = 1;
}

/* One that the parent has set to be ignored, as nohup does, stays so. */
static void catch_unless_ignored(int signal_number, const struct sigaction *action)
{
    struct sigaction before;
    if (sigaction(signal_number, NULL, &before) == 0 && before.sa_handler != SIG_IGN)
        sigaction(signal_number, action, NULL);
}

void cancel_on_signals(void)
{
    struct sigaction action = {.sa_handler = request};
    sigemptyset(&action.sa_mask);
    sigaction(SIGTERM, &action, NULL);
    catch_unless_ignored(SIGINT, &action);
    catch_unless_ignored(SIGHUP, &action);
    signal(SIGPIPE, SIG_IGN);
}

bool cancel_requested(void)
{
    return requested;
}

bool cancel_attend(void *context)
{
    (void)context;
    return !cancel_requested();
}
