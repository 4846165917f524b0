#include "app/station.h"

#include "app/order.h"
#include "delivery/clock.h"
#include "delivery/delivery.h"
#include "delivery/inquiry.h"

#include <stdlib.h>

/* A client waits only so long for the printer's answer, and a later client gets it. */
enum { LONGEST_VISIT_MS = 3000, REST_MS = 2000, CLIENT_WAIT_MS = 300, GLANCE_MS = 5 };

/* PAPPL has a fixed list of reasons. The job's message and the page name each condition. */
static const struct {
    unsigned conditions;
    pappl_preason_t reason;
} reasons[] = {
    {JPL_COVER_OPEN, PAPPL_PREASON_COVER_OPEN},
    {JPL_MEDIA_EMPTY, PAPPL_PREASON_MEDIA_EMPTY},
    {JPL_MEDIA_LOW, PAPPL_PREASON_MEDIA_LOW},
    {JPL_CUTTER_FAULT, PAPPL_PREASON_MEDIA_JAM},
    {JPL_OFFLINE | JPL_CONNECTING, PAPPL_PREASON_OFFLINE},
    {JPL_OVERHEATED | JPL_OTHER_FAULT | JPL_LABEL_WAITING | JPL_BATTERY_LOW, PAPPL_PREASON_OTHER},
};

station *station_new(const jpl_model *model, const device_uri *uri)
{
    station *self = calloc(1, sizeof *self);
    if (self) {
        self->model = model;
        self->uri = *uri;
        self->holders = 1;
        pthread_mutex_init(&self->in_use, NULL);
    }
    return self;
}

static void let_go(station *self)
{
    if (--self->holders)
        return;
    pthread_mutex_destroy(&self->in_use);
    free(self);
}

void station_free(pappl_printer_t *printer, pappl_pr_driver_data_t *data)
{
    let_go(data->extension);
}

station *station_of(pappl_printer_t *printer)
{
    pappl_pr_driver_data_t data;
    papplPrinterGetDriverData(printer, &data);
    return data.extension;
}

void station_show(pappl_printer_t *printer)
{
    station *self = station_of(printer);
    unsigned conditions = self->conditions;
    pappl_preason_t present = PAPPL_PREASON_NONE;
    for (size_t i = 0; i < sizeof reasons / sizeof *reasons; i++)
        present |= conditions & reasons[i].conditions ? reasons[i].reason : 0;
    if (atomic_exchange(&self->shown, present) == present)
        return;
    papplPrinterSetReasons(printer, present, PAPPL_PREASON_DEVICE_STATUS);
    papplSystemAddEvent(papplPrinterGetSystem(printer), printer, NULL,
                        PAPPL_EVENT_PRINTER_STATE_CHANGED, NULL);
}

connection station_connect(station *self, const jpl_model *fitted, const host *caller,
                           int patience_ms)
{
    self->way = transport_for(&self->uri);
    return (connection){.transport = &self->way,
                        .host = caller,
                        .model = fitted,
                        .patience_ms = patience_ms,
                        .owed = self->owed};
}

/* ---- Between jobs ---- */

static bool is_in_time(void *start)
{
    return clock_ms() - *(int64_t *)start < LONGEST_VISIT_MS;
}

static void *ask(void *data)
{
    station *self = data;
    int64_t start = clock_ms();
    const host hurried = {.context = &start, .attend = is_in_time};
    if (pthread_mutex_trylock(&self->in_use) == 0) {
        connection link = station_connect(self, &self->fitted, &hurried, CONNECTION_TRY_ONCE);
        printer_status status = inquire(&link);
        self->owed = link.owed;
        if (!link.busy)
            self->conditions = status.reached ? status.conditions : JPL_OFFLINE;
        pthread_mutex_unlock(&self->in_use);
    }
    self->next_inquiry_at = clock_ms() + REST_MS;
    self->is_asking = false;
    let_go(self);
    return NULL;
}

static bool start_asking(pappl_printer_t *printer, station *self)
{
    if (atomic_exchange(&self->is_asking, true))
        return false;
    if (clock_ms() >= self->next_inquiry_at) {
        pthread_t thread;
        self->holders++;
        self->fitted = order_for(printer, NULL).chosen.model;
        if (pthread_create(&thread, NULL, ask, self) == 0)
            return pthread_detach(thread) == 0;
        self->holders--;
    }
    self->is_asking = false;
    return false;
}

bool station_inquire(pappl_printer_t *printer)
{
    station *self = station_of(printer);
    if (papplSystemIsRunning(papplPrinterGetSystem(printer)) && start_asking(printer, self))
        for (int waited = 0; self->is_asking && waited < CLIENT_WAIT_MS; waited += GLANCE_MS)
            host_sleep(&(host){0}, GLANCE_MS);
    station_show(printer);
    return true;
}

/* JPL has no beep or lamp, so the sound is the motor's. */
void station_identify(pappl_printer_t *printer, pappl_identify_actions_t actions,
                      const char *message)
{
    station *self = station_of(printer);
    if (papplPrinterGetState(printer) == IPP_PSTATE_PROCESSING ||
        pthread_mutex_trylock(&self->in_use) != 0)
        return;
    self->holders++;
    int64_t start = clock_ms();
    short_command feed = command_bytes(self->model, &(jpl_command){.op = JPL_FEED});
    memory_source source = {feed.bytes, feed.length, 0};
    job_input bytes = input_from_memory(&source, 1);
    const host hurried = {.context = &start, .attend = is_in_time};
    connection link = station_connect(self, self->model, &hurried, CONNECTION_TRY_ONCE);
    deliver(&link, &bytes);
    self->owed = link.owed;
    pthread_mutex_unlock(&self->in_use);
    let_go(self);
}
