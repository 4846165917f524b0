#include "app/turns.h"

#include <pthread.h>

static bool is_held_by_us(pappl_job_t *queued)
{
    pappl_jreason_t holds = PAPPL_JREASON_JOB_QUEUED | PAPPL_JREASON_JOB_HOLD_UNTIL_SPECIFIED;
    return papplJobGetState(queued) == IPP_JSTATE_HELD &&
           (papplJobGetReasons(queued) & holds) == PAPPL_JREASON_JOB_QUEUED;
}

static void find_oldest(pappl_job_t *queued, void *data)
{
    pappl_job_t **oldest = data;
    if ((papplJobGetState(queued) == IPP_JSTATE_PENDING || is_held_by_us(queued)) &&
        (!*oldest || papplJobGetID(queued) < papplJobGetID(*oldest)))
        *oldest = queued;
}

static void hold_unless(pappl_job_t *queued, void *spared)
{
    if (queued != spared && papplJobGetState(queued) == IPP_JSTATE_PENDING &&
        papplJobHold(queued, NULL, NULL, 0))
        papplJobSetReasons(queued, PAPPL_JREASON_JOB_QUEUED, PAPPL_JREASON_NONE);
}

void turns_keep(pappl_printer_t *printer, void *data)
{
    static pthread_mutex_t one_at_a_time = PTHREAD_MUTEX_INITIALIZER;
    pappl_job_t *oldest = NULL;
    pthread_mutex_lock(&one_at_a_time);
    papplPrinterIterateActiveJobs(printer, find_oldest, &oldest, 1, 0);
    if (oldest)
        papplPrinterIterateActiveJobs(printer, hold_unless, oldest, 1, 0);
    if (oldest && is_held_by_us(oldest)) {
        papplJobSetReasons(oldest, PAPPL_JREASON_NONE, PAPPL_JREASON_JOB_QUEUED);
        papplJobRelease(oldest, NULL);
    }
    pthread_mutex_unlock(&one_at_a_time);
}

void turns_restore(pappl_printer_t *printer, void *data)
{
    papplPrinterIterateActiveJobs(printer, hold_unless, NULL, 1, 0);
}
