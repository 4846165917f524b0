/* The printer application: see jpl-printer-app(1). PAPPL supplies the subcommands. */
#include "app/devices.h"
#include "app/labels.h"
#include "app/numbered.h"
#include "app/server.h"

#include <stdlib.h>
#include <string.h>

/* The server can only answer that the driver does not suit the printer. */
static bool uri_is_good(int argc, char *argv[])
{
    device_uri uri;
    for (int i = 1; i + 1 < argc; i++)
        if (strcmp(argv[i], "-v") == 0 && !devices_parse(argv[i + 1], &uri)) {
            fprintf(stderr, "%s: The device URI is wrong: %s.\n", SERVER_NAME, uri.error);
            return false;
        }
    return true;
}

static bool has_word(int argc, char *argv[], const char *word)
{
    for (int i = 1; i < argc; i++)
        if (strcmp(argv[i], word) == 0)
            return true;
    return false;
}

int main(int argc, char *argv[])
{
    if (argc == 3 && strcmp(argv[0], LABELS_PROGRAM) == 0)
        return labels_main(argv[1], argv[2]);
    if (numbered_run(argc, argv))
        return EXIT_SUCCESS;
    if (!uri_is_good(argc, argv))
        return EXIT_FAILURE;
    devices_register();
    return papplMainloop(argc, argv, PACKAGE_VERSION, NULL, 0, NULL, devices_guess_model, NULL,
                         NULL, NULL, has_word(argc, argv, "server") ? server_new : server_for_lists,
                         NULL, NULL);
}
