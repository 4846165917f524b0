/* The CUPS filter from PDF, pictures and plain text to JPL. It lays out the page itself. */
#include "document/open.h"
#include "spooler/arguments.h"
#include "spooler/cancel.h"
#include "spooler/filter.h"
#include "spooler/log.h"
#include "spooler/page_options.h"
#include "spooler/queue.h"

#include <stdlib.h>

int main(int argc, char *argv[])
{
    arguments given;
    if (!arguments_parse(argc, argv, "documenttojpl", &given))
        return EXIT_FAILURE;
    cancel_on_signals();
    int file = arguments_copies_allowed(&given) ? arguments_open(&given) : -1;
    if (file < 0)
        return EXIT_FAILURE;

    job_options options = options_open(getenv("PPD"), given.options, &queue_log);
    settings chosen = options_settings(&options);
    /* cups-filters 2 sends a raster even where cupsd has planned for a PDF. */
    if (!given.file)
        chosen.origin = filter_raster_origin();
    conversion asked = {
        .descriptor = file, .chosen = &chosen, .copies = (int)given.copies, .open = open_document};
    failure why = {0};
    bool printed = options_for_document(&options, &asked, &why) && filter_convert(asked);
    if (why.message[0])
        log_line("ERROR", "%s", why.message);
    options_close(&options);
    return printed ? EXIT_SUCCESS : EXIT_FAILURE;
}
