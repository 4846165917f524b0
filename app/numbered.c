#include "app/numbered.h"

#include "app/server.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { CONNECT_MS = 30000 };

static http_t *connect_at(const char *path)
{
    return httpConnect2(path, 0, NULL, AF_UNSPEC, HTTP_ENCRYPTION_NEVER, true, CONNECT_MS, NULL);
}

/* As PAPPL does: to the user's own server, or else to root's. */
static http_t *connect_to_server(void)
{
    char path[1024];
    snprintf(path, sizeof path, "%s/%s%d.sock", papplGetTempDir(), SERVER_NAME, (int)getuid());
    http_t *own = getuid() ? connect_at(path) : NULL;
    const char *folder = getenv("SNAP_COMMON");
    snprintf(path, sizeof path, "%s/%s.sock", folder ? folder : "/run", SERVER_NAME);
    return own ? own : connect_at(path);
}

static ipp_t *system_request(ipp_op_t operation)
{
    ipp_t *request = ippNewRequest(operation);
    ippAddString(request, IPP_TAG_OPERATION, IPP_TAG_URI, "system-uri", NULL,
                 "ipp://localhost/ipp/system");
    return request;
}

static int number_of(http_t *server, const char *name)
{
    int number = 0;
    ipp_t *answer =
        cupsDoRequest(server, system_request(IPP_OP_GET_SYSTEM_ATTRIBUTES), "/ipp/system");
    ipp_attribute_t *list = ippFindAttribute(answer, "system-configured-printers", IPP_TAG_ZERO);
    for (int i = 0; i < ippGetCount(list); i++) {
        ipp_t *printer = ippGetCollection(list, i);
        if (ippContainsString(ippFindAttribute(printer, "printer-name", IPP_TAG_ZERO), name))
            number = ippGetInteger(ippFindAttribute(printer, "printer-id", IPP_TAG_INTEGER), 0);
    }
    ippDelete(answer);
    return number;
}

bool numbered_run(int argc, char *argv[])
{
    bool names_one = argc == 4 && strcmp(argv[2], "-d") == 0;
    bool deletes = names_one && strcmp(argv[1], "delete") == 0;
    bool is_ours = deletes || (names_one && strcmp(argv[1], "default") == 0);
    http_t *server = is_ours ? connect_to_server() : NULL;
    int number = server ? number_of(server, argv[3]) : 0;
    if (number) {
        ipp_t *request =
            system_request(deletes ? IPP_OP_DELETE_PRINTER : IPP_OP_SET_SYSTEM_ATTRIBUTES);
        ippAddInteger(request, deletes ? IPP_TAG_OPERATION : IPP_TAG_SYSTEM, IPP_TAG_INTEGER,
                      deletes ? "printer-id" : "system-default-printer-id", number);
        ippDelete(cupsDoRequest(server, request, "/ipp/system"));
    }
    httpClose(server);
    return number && cupsLastError() == IPP_STATUS_OK;
}
