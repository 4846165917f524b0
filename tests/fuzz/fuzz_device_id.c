/* Whatever a device says about itself must come out as printable ASCII. */
#include "delivery/transport/device_id.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void require_printable(const char *text)
{
    for (; *text; text++)
        if (*text < ' ' || *text > '~')
            abort();
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    device_id id;
    device_id_parse(data, size, &id);
    require_printable(id.text);
    require_printable(id.maker);
    require_printable(id.model);
    device_may_speak_jpl(0, 0, id.maker);
    return 0;
}
