#include "app/station.h"

#include "app/order.h"
#include "delivery/delivery.h"
#include "delivery/inquiry.h"

#include <stdlib.h>

/* A client waits while the printer is asked, so one that is slow to answer is asked seldom. */
enum { LONGEST_VISIT_MS = 3000, LEAST_REST_MS = 2000, REST_PER_VISIT = 10 };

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
        pthread_mutex_init(&self->in_use, NULL);
    }
    return self;
}

void station_free(pappl_printer_t *printer, pappl_pr_driver_data_t *data)
{
    station *self = data->extension;
    pthread_mutex_destroy(&self->in_use);
    free(self);
}

station *station_of(pappl_printer_t *printer)
{
    pappl_pr_driver_data_t data;
    papplPrinterGetDriverData(printer, &data);
    return data.extension;
}

void station_show(pappl_printer_t *printer, unsigned conditions)
{
    if (atomic_exchange(&station_of(printer)->conditions, conditions) == conditions)
        return;
    pappl_preason_t present = PAPPL_PREASON_NONE;
    for (size_t i = 0; i < sizeof reasons / sizeof *reasons; i++)
        present |= conditions & reasons[i].conditions ? reasons[i].reason : 0;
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
    return host_now(&(host){0}) - *(int64_t *)start < LONGEST_VISIT_MS;
}

static void inquire_now(pappl_printer_t *printer, station *self, int64_t start)
{
    const host hurried = {.context = &start, .attend = is_in_time};
    job_order usual = order_for(printer, NULL);
    connection link = station_connect(self, &usual.chosen.model, &hurried, CONNECTION_TRY_ONCE);
    printer_status status = inquire(&link);
    self->owed = link.owed;
    if (!link.busy)
        station_show(printer, status.reached ? status.conditions : JPL_OFFLINE);
    self->next_inquiry_at = start + LEAST_REST_MS + REST_PER_VISIT * (host_now(&hurried) - start);
}

bool station_inquire(pappl_printer_t *printer)
{
    station *self = station_of(printer);
    int64_t now = host_now(&(host){0});
    if (!papplSystemIsRunning(papplPrinterGetSystem(printer)) ||
        pthread_mutex_trylock(&self->in_use) != 0)
        return true;
    if (now >= self->next_inquiry_at)
        inquire_now(printer, self, now);
    pthread_mutex_unlock(&self->in_use);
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
    int64_t start = host_now(&(host){0});
    short_command feed = command_bytes(self->model, &(jpl_command){.op = JPL_FEED});
    memory_source source = {feed.bytes, feed.length, 0};
    job_input bytes = input_from_memory(&source, 1);
    const host hurried = {.context = &start, .attend = is_in_time};
    connection link = station_connect(self, self->model, &hurried, CONNECTION_TRY_ONCE);
    deliver(&link, &bytes);
    self->owed = link.owed;
    pthread_mutex_unlock(&self->in_use);
}
