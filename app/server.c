#include "app/server.h"

#include "app/devices.h"
#include "app/driver.h"
#include "app/printing.h"
#include "app/state.h"
#include "app/turns.h"
#include "app/web.h"
#include "spooler/cancel.h"

#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/resource.h>
#include <unistd.h>

enum { DEFAULT_PORT = 8631, LAST_PORT = 65535, MOST_ENDED_JOBS = 100 };

typedef struct {
    int count;
    cups_option_t *given;
} server_options;

static const char *option(server_options from, const char *name, const char *otherwise)
{
    const char *value = cupsGetOption(name, from.count, from.given);
    return value ? value : otherwise;
}

/* The value's place in a list that ends with NULL, or -1 with a message. */
static int choice(server_options from, const char *name, const char *otherwise,
                  const char *const *choices, failure *why)
{
    const char *value = option(from, name, otherwise);
    for (int i = 0; choices[i]; i++)
        if (strcasecmp(value, choices[i]) == 0)
            return i;
    fail_with(why, "%s cannot be \"%.100s\"", name, value);
    return -1;
}

static int read_port(server_options from, failure *why)
{
    const char *text = option(from, "server-port", NULL);
    char *end = NULL;
    long port = text ? strtol(text, &end, 10) : DEFAULT_PORT;
    if (port < 1 || port > LAST_PORT || (end && *end))
        fail_with(why, "server-port cannot be \"%.100s\"", text);
    return (int)port;
}

/* Where to listen besides loopback: "*" for everywhere, or NULL. */
static const char *read_sharing(server_options from, failure *why)
{
    static const char *const answers[] = {"false", "true", "no", "yes", "off", "on", NULL};
    bool shares = choice(from, "share", "no", answers, why) % 2 == 1;
    const char *name = option(from, "listen-hostname", shares ? "*" : "localhost");
    return strcmp(name, "localhost") == 0 || strcmp(name, SERVER_LOOPBACK) == 0 ? NULL : name;
}

static bool listen_on(pappl_system_t *system, const char *shared, const char *socket, failure *why)
{
    bool is_everywhere = shared && strcmp(shared, "*") == 0;
    if (!papplSystemAddListeners(system, is_everywhere ? "0.0.0.0" : SERVER_LOOPBACK) ||
        (shared && !is_everywhere && !papplSystemAddListeners(system, shared)))
        return fail_with(why, "It cannot listen on port %d: %s", papplSystemGetHostPort(system),
                         cupsLastErrorString());
    papplSystemAddListeners(system, is_everywhere ? "[::]" : "[::1]"); /* IPv6 may be off */
    return !socket || papplSystemAddListeners(system, socket) ||
           fail_with(why, "It cannot listen on %.100s: %s", socket, cupsLastErrorString());
}

/* ---- Printers ---- */

static bool is_shared(pappl_system_t *system)
{
    char name[256];
    return papplSystemGetDNSSDName(system, name, sizeof name);
}

static void announce(pappl_printer_t *printer, void *data)
{
    bool wanted = is_shared(papplPrinterGetSystem(printer));
    papplPrinterSetDNSSDName(printer, wanted ? papplPrinterGetName(printer) : NULL);
}

static void welcome(pappl_printer_t *printer, void *data)
{
    papplPrinterSetMaxCompletedJobs(printer, 0); /* see forget_jobs() */
    web_add_printer(printer);
    announce(printer, NULL);
}

static void share(pappl_system_t *system, bool wanted)
{
    papplSystemSetDNSSDName(system, wanted ? SERVER_NAME : NULL);
    papplSystemIteratePrinters(system, announce, NULL);
    web_lock_administration(system, wanted);
}

/*
 * PAPPL's own limit keeps the oldest jobs, and acts only on an idle printer. With these values it
 * forgets all but the very first and the last minute's.
 */
static void forget_jobs(pappl_printer_t *printer, void *data)
{
    if (papplPrinterGetNumberOfCompletedJobs(printer) <= MOST_ENDED_JOBS)
        return;
    papplPrinterSetMaxCompletedJobs(printer, 1);
    papplPrinterSetMaxPreservedJobs(printer, 1);
    papplSystemCleanJobs(papplPrinterGetSystem(printer));
    papplPrinterSetMaxCompletedJobs(printer, 0);
    papplPrinterSetMaxPreservedJobs(printer, 0);
}

/* ---- Stopping ---- */

static void pause_printer(pappl_printer_t *printer, void *is_printing)
{
    papplPrinterPause(printer);
    *(bool *)is_printing |= papplPrinterGetState(printer) == IPP_PSTATE_PROCESSING;
}

/*
 * PAPPL would wait a minute for the waiting jobs, and then free what its threads still use. They
 * are kept for the next start instead, once those that are printing have been cut off cleanly.
 */
static void stop_when_idle(pappl_system_t *system, void *state)
{
    bool is_printing = false;
    raise(SIGTERM);
    papplSystemIteratePrinters(system, pause_printer, &is_printing);
    if (!is_printing)
        _exit(state_save(system, state) ? EXIT_SUCCESS : EXIT_FAILURE);
}

/* This also wakes PAPPL's loop, which saves a changed setting only when it is awake. */
static bool each_second(pappl_system_t *system, void *state)
{
    cancel_on_signals(); /* in place of the handlers that papplSystemRun() sets */
    if (cancel_requested() || papplSystemIsShutdown(system))
        stop_when_idle(system, state);
    else
        papplSystemIteratePrinters(system, turns_keep, NULL);
    papplSystemIteratePrinters(system, forget_jobs, NULL);
    return true;
}

/* ---- Starting ---- */

/* PAPPL spools whatever a client sends. This makes its write fail before the disk is full. */
static void limit_files(void)
{
    struct rlimit most = {MOST_SPOOLED_BYTES, MOST_SPOOLED_BYTES};
    signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &most);
}

static void add_drivers(pappl_system_t *system)
{
    pappl_pr_driver_t *drivers;
    int count = driver_list(&drivers);
    papplSystemSetPrinterDrivers(system, count, drivers, devices_guess_model, welcome,
                                 driver_describe, NULL);
}

static void furnish(pappl_system_t *system, state_folder *state, bool is_to_share)
{
    char name[256];
    cupsSetServerCredentials(state->path, papplSystemGetHostName(system, name, sizeof name), true);
    limit_files();
    printing_add_formats(system);
    add_drivers(system);
    web_add_site(system);
    state_load(system, state);
    share(system, is_to_share);
    papplSystemIteratePrinters(system, turns_restore, NULL);
    papplSystemAddTimerCallback(system, time(NULL), 1, each_second, state);
}

static pappl_system_t *create(server_options from, state_folder *state, bool is_to_share,
                              failure *why)
{
    static const char *const levels[] = {"debug", "info", "warn", "error", "fatal", NULL};
    int level = choice(from, "log-level", "warn", levels, why);
    int port = read_port(from, why);
    if (why->message[0] || !state_find(state, option(from, "state-directory", NULL), why))
        return NULL;
    pappl_soptions_t kind = PAPPL_SOPTIONS_MULTI_QUEUE | PAPPL_SOPTIONS_WEB_INTERFACE |
                            (is_to_share ? 0 : PAPPL_SOPTIONS_NO_TLS);
    return papplSystemCreate(kind, SERVER_NAME, port, "_print,_universal",
                             option(from, "spool-directory", state->spool),
                             option(from, "log-file", "-"), (pappl_loglevel_t)level, NULL, false);
}

pappl_system_t *server_new(int count, cups_option_t *options, void *data)
{
    static state_folder state;
    server_options from = {count, options};
    failure why = {0};
    const char *shared = read_sharing(from, &why);
    pappl_system_t *system = create(from, &state, shared, &why);
    if (system && listen_on(system, shared, option(from, "socket", NULL), &why)) {
        furnish(system, &state, shared);
        return system;
    }
    if (why.message[0])
        fprintf(stderr, "%s: %s.\n", SERVER_NAME, why.message);
    papplSystemDelete(system);
    return NULL;
}

pappl_system_t *server_for_lists(int count, cups_option_t *options, void *data)
{
    pappl_system_t *system =
        papplSystemCreate(PAPPL_SOPTIONS_NONE, SERVER_NAME, 0, NULL, papplGetTempDir(), "-",
                          PAPPL_LOGLEVEL_FATAL, NULL, false);
    add_drivers(system);
    return system;
}
