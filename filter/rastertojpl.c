/* The CUPS filter from raster to JPL. */
#include "document/raster_header.h"
#include "spooler/convert.h"
#include "spooler/log.h"
#include "spooler/options.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { ARGUMENT_COPIES = 4, ARGUMENT_OPTIONS, ARGUMENT_FILE };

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

/* The type of the file that the user printed. */
static bool document_is(const char *prefix)
{
    const char *type = getenv("CONTENT_TYPE");
    return type && strncmp(type, prefix, strlen(prefix)) == 0;
}

static bool document_is_raster(void)
{
    return document_is("application/vnd.cups-raster") || document_is("image/pwg-raster") ||
           document_is("image/urf");
}

static page_origin origin_of_pages(void)
{
#ifdef __APPLE__
    return PAGES_AS_GIVEN; /* its renderers are not those of cups-filters */
#else
    if (!getenv("CONTENT_TYPE") || document_is_raster())
        return PAGES_AS_GIVEN;
    return document_is("image/") ? PAGES_FROM_PICTURE : PAGES_FROM_DOCUMENT;
#endif
}

/* If there is a filter before us, it has made the copies or put their number in the header. */
static long copies_to_make(int argc, char *argv[])
{
    bool is_first = argc > ARGUMENT_FILE && document_is_raster();
    return is_first ? strtol(argv[ARGUMENT_COPIES], NULL, 10) : 1;
}

int main(int argc, char *argv[])
{
    if (argc != ARGUMENT_FILE && argc != ARGUMENT_FILE + 1) {
        fputs("Usage: rastertojpl job-id user title copies options [file]\n", stderr);
        return EXIT_FAILURE;
    }
    catch_signals();

    long copies = copies_to_make(argc, argv);
    if (copies > MAX_COPIES) {
        log_line("ERROR", "%ld copies are past the limit of %d", copies, MAX_COPIES);
        return EXIT_FAILURE;
    }
    int raster = argc > ARGUMENT_FILE ? open(argv[ARGUMENT_FILE], O_RDONLY) : STDIN_FILENO;
    if (raster < 0) {
        log_line("ERROR", "%s cannot be opened: %s", argv[ARGUMENT_FILE], strerror(errno));
        return EXIT_FAILURE;
    }

    settings chosen;
    options_read(getenv("PPD"), argv[ARGUMENT_OPTIONS], &chosen);
    chosen.origin = origin_of_pages();
    conversion asked = {.raster = raster,
                        .output = STDOUT_FILENO,
                        .chosen = &chosen,
                        .copies = copies > 1 ? (int)copies : 1,
                        .collate = copies > 1 && options_collate(argv[ARGUMENT_OPTIONS]),
                        .cancelled = &cancelled};
    return convert(&asked) ? EXIT_SUCCESS : EXIT_FAILURE;
}
