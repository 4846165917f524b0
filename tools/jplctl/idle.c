#include "tools/jplctl/idle.h"

#include "tools/cli.h"
#include "tools/jplctl/scheduler.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { LOOKS_A_SECOND = 5 };

static bool is_stranded(const idle_request *request, const queue_entry *queue)
{
    return request->new_address && queue->has_job && queue->connecting &&
           strcmp(queue->name, request->queue) == 0;
}

/* `busy` gets the name of a queue whose job is in the way, or "". */
static bool look(const idle_request *request, char busy[QUEUE_NAME_SIZE], bool *stranded)
{
    queue_list queues = {0};
    if (!scheduler_list(&queues))
        return false;
    *busy = '\0';
    *stranded = false;
    for (size_t i = 0; i < queues.count; i++) {
        const queue_entry *queue = &queues.entries[i];
        if (is_stranded(request, queue))
            *stranded = true;
        else if (queue->has_job &&
                 (request->every_queue || strcmp(queue->name, request->queue) == 0))
            memcpy(busy, queue->name, QUEUE_NAME_SIZE);
    }
    free(queues.entries);
    return true;
}

bool await_idle(const idle_request *request)
{
    char busy[QUEUE_NAME_SIZE];
    bool stranded;
    for (unsigned looks = 0; look(request, busy, &stranded); looks++) {
        if (!*busy && stranded)
            puts("The job that waits for the printer starts again, from its first label.");
        if (!*busy)
            return true;
        if (looks == request->seconds * LOOKS_A_SECOND)
            return !cli_fail("nothing was changed: the job on %s would have started again from its "
                             "first page. Let it end or cancel it, or give a longer --wait",
                             busy);
        if (!looks)
            cli_say("waiting up to %u s for the job on %s to end", request->seconds, busy);
        usleep(1000000 / LOOKS_A_SECOND);
    }
    return false;
}
