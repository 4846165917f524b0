/*
 * The CUPS filter for "Print Test Page" and banner pages. CUPS's own would shrink an A4 design
 * beyond reading, so this draws one for the label, and prints it with all the job's options.
 */
#include "document/scratch.h"
#include "document/test_page.h"
#include "imaging/page.h"
#include "spooler/arguments.h"
#include "spooler/filter.h"
#include "spooler/log.h"
#include "spooler/options.h"
#include "spooler/queue.h"

#include <math.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>

static bool print(const settings *chosen, long job)
{
    char remark[32];
    snprintf(remark, sizeof remark, "Job %ld", job);
    failure why = {0};
    int raster = scratch_open(getenv("TMPDIR"), &why);
    bool drawn = test_page_write(raster, chosen, remark);
    if (!drawn)
        log_line("ERROR", "There is no memory or temporary file for the test page");
    return drawn &&
           filter_convert((conversion){.descriptor = raster, .chosen = chosen, .copies = 1});
}

int main(int argc, char *argv[])
{
    arguments given;
    if (!arguments_parse(argc, argv, "bannertojpl", &given))
        return EXIT_FAILURE;
    /* There is only one label, and a cancel must not cut one of its commands short. */
    signal(SIGTERM, SIG_IGN);
    signal(SIGPIPE, SIG_IGN);

    job_options options = options_open(getenv("PPD"), given.options, &queue_log);
    settings chosen = options_settings(&options);
    options_close(&options);
    if (!(chosen.stock_width_mm >= 1 && chosen.stock_height_mm >= 1 &&
          fmax(chosen.stock_width_mm, chosen.stock_height_mm) <= MAX_PAGE_LONG_MM)) {
        log_line("ERROR", "The test page needs a PPD and a label size up to %d mm",
                 MAX_PAGE_LONG_MM);
        return EXIT_FAILURE;
    }
    return print(&chosen, given.job) ? EXIT_SUCCESS : EXIT_FAILURE;
}
