/* The CUPS filter from raster to JPL. */
#include "spooler/arguments.h"
#include "spooler/cancel.h"
#include "spooler/filter.h"
#include "spooler/queue.h"

#include <stdlib.h>

int main(int argc, char *argv[])
{
    arguments given;
    if (!arguments_parse(argc, argv, "rastertojpl", &given))
        return EXIT_FAILURE;
    cancel_on_signals();

    /* If there is a filter before us, it has made the copies or put their number in the header. */
    if (!given.file || !filter_job_is_raster())
        given.copies = 1;
    int raster = arguments_copies_allowed(&given) ? arguments_open(&given) : -1;
    if (raster < 0)
        return EXIT_FAILURE;

    job_options options = options_open(getenv("PPD"), given.options, &queue_log);
    settings chosen = options_settings(&options);
    chosen.origin = filter_raster_origin();
    conversion asked = {.descriptor = raster,
                        .chosen = &chosen,
                        .copies = (int)given.copies,
                        .collate = given.copies > 1 && options_collate(&options)};
    options_close(&options);
    return filter_convert(asked) ? EXIT_SUCCESS : EXIT_FAILURE;
}
