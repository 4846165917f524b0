/* The status decoder must give the same answers wherever its input is split. */
#include "jpl/status.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

typedef struct {
    jpl_family family;
    uint64_t digest;
    size_t count;
} summary;

static void note(void *context, const jpl_answer *answer)
{
    summary *seen = context;
    unsigned conditions = jpl_status_conditions(seen->family, seen->count % 2,
                                                (unsigned)(seen->count % 6), answer->byte);
    /* Leaving out the vague conditions must never make a printer ready. */
    if (!(conditions & JPL_NOT_READY) != !(jpl_status_causes(conditions) & JPL_NOT_READY))
        abort();
    seen->digest = ((seen->digest * 31 + answer->kind) * 31 + answer->byte) * 31 + answer->id;
    seen->digest += answer->printed;
    seen->count++;
}

static summary decode(jpl_family family, const uint8_t *bytes, size_t length, size_t piece)
{
    summary seen = {.family = family};
    jpl_decoder decoder = {.family = family};
    for (size_t at = 0; at < length; at += piece) {
        jpl_decode(&decoder, bytes + at, length - at < piece ? length - at : piece, note, &seen);
        if (decoder.length >= sizeof decoder.held)
            abort();
    }
    return seen;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    for (jpl_family family = JPL_FAMILY_CAYSN; family <= JPL_FAMILY_JQ; family++) {
        summary whole = decode(family, data, size, size);
        if (whole.count > size || whole.digest != decode(family, data, size, 1).digest)
            abort();
    }
    return 0;
}
