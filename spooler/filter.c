#include "spooler/filter.h"

#include "delivery/output.h"
#include "spooler/arguments.h"
#include "spooler/cancel.h"
#include "spooler/log.h"
#include "spooler/queue.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

bool filter_job_is_raster(void)
{
    return document_type_is("application/vnd.cups-raster") ||
           document_type_is("image/pwg-raster") || document_type_is("image/urf");
}

page_origin filter_raster_origin(void)
{
#ifdef __APPLE__
    return PAGES_AS_GIVEN; /* its renderers are not those of cups-filters */
#else
    if (!getenv("CONTENT_TYPE") || filter_job_is_raster())
        return PAGES_AS_GIVEN;
    return document_type_is("image/") ? PAGES_FROM_PICTURE : PAGES_FROM_DOCUMENT;
#endif
}

static bool write_output(void *context, const uint8_t *bytes, size_t length, failure *why)
{
    (void)context;
    return write_all(STDOUT_FILENO, bytes, length) ||
           fail_with(why, "The output cannot be written: %s", strerror(errno));
}

static void count_print(void *context, int copies)
{
    long long *prints = context;
    log_line("PAGE", "%lld %d", ++*prints, copies);
}

bool filter_convert(conversion asked)
{
    long long prints = 0;
    asked.listener = &(host){.attend = cancel_attend, .message = queue_say};
    asked.scratch_folder = getenv("TMPDIR");
    asked.media_type_named = options_media_type;
    asked.send = write_output;
    asked.sent = count_print;
    asked.context = &prints;

    failure why = {0};
    log_line("INFO", "Preparing the labels");
    if (convert(&asked, &why))
        return true;
    if (why.message[0])
        log_line("ERROR", "%s", why.message);
    else
        log_line("INFO", "The job was cancelled");
    return !why.message[0] && prints;
}
