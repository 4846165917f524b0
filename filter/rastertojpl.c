/* The CUPS filter from raster to JPL. */
#include "spooler/arguments.h"
#include "spooler/convert.h"
#include "spooler/options.h"
#include "spooler/queue.h"

#include <stdlib.h>
#include <unistd.h>

/*
 * libcups loads GnuTLS, which would take a twentieth of a label's time to start, and no filter
 * uses. This is what GnuTLS's own GNUTLS_SKIP_GLOBAL_INIT expands to. Without GnuTLS it does
 * nothing.
 */
/* NOLINTBEGIN(bugprone-reserved-identifier) */
int _gnutls_global_init_skip(void);
int _gnutls_global_init_skip(void)
{
    return 1;
}
/* NOLINTEND(bugprone-reserved-identifier) */

static volatile sig_atomic_t cancelled;

static void note_cancel(int signal_number)
{
    (void)signal_number;
    cancelled = 1;
}

static void catch_signals(void)
{
    struct sigaction action = {.sa_handler = note_cancel};
    sigemptyset(&action.sa_mask);
    sigaction(SIGTERM, &action, NULL);
    signal(SIGPIPE, SIG_IGN);
}

static bool document_is_raster(void)
{
    return document_type_is("application/vnd.cups-raster") ||
           document_type_is("image/pwg-raster") || document_type_is("image/urf");
}

static page_origin origin_of_pages(void)
{
#ifdef __APPLE__
    return PAGES_AS_GIVEN; /* its renderers are not those of cups-filters */
#else
    if (!getenv("CONTENT_TYPE") || document_is_raster())
        return PAGES_AS_GIVEN;
    return document_type_is("image/") ? PAGES_FROM_PICTURE : PAGES_FROM_DOCUMENT;
#endif
}

int main(int argc, char *argv[])
{
    arguments given;
    if (!arguments_parse(argc, argv, "rastertojpl", &given))
        return EXIT_FAILURE;
    catch_signals();

    /* If there is a filter before us, it has made the copies or put their number in the header. */
    if (!given.file || !document_is_raster())
        given.copies = 1;
    int raster = arguments_copies_allowed(&given) ? arguments_open(&given) : -1;
    if (raster < 0)
        return EXIT_FAILURE;

    job_options options = options_open(getenv("PPD"), given.options, &queue_log);
    settings chosen = options_settings(&options);
    chosen.origin = origin_of_pages();
    conversion asked = {.raster = raster,
                        .output = STDOUT_FILENO,
                        .chosen = &chosen,
                        .copies = (int)given.copies,
                        .collate = given.copies > 1 && options_collate(&options),
                        .cancelled = &cancelled};
    options_close(&options);
    return convert(&asked) ? EXIT_SUCCESS : EXIT_FAILURE;
}
