#include "document/scratch.h"

#include "delivery/output.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

int scratch_open(const char *folder, failure *why)
{
    char path[PATH_MAX];
    folder = folder ? folder : "/tmp";
    snprintf(path, sizeof path, "%s/jpl-XXXXXX", folder);
    int file = mkostemp(path, O_CLOEXEC);
    if (file >= 0)
        unlink(path);
    else
        fail_with(why, "A temporary file cannot be made in %.100s: %s", folder, strerror(errno));
    return file;
}

static bool copy_rest(input *in, int file, failure *why)
{
    uint8_t bytes[16384];
    size_t total = 0;
    for (size_t count; (count = input_read(in, bytes, sizeof bytes)) > 0;) {
        if ((total += count) > MOST_SCRATCH_BYTES)
            return fail_with(why, "The input is past the limit of %d MiB",
                             MOST_SCRATCH_BYTES >> 20);
        if (!write_all(file, bytes, count))
            return fail_with(why, "A temporary file cannot be written: %s", strerror(errno));
    }
    return input_is_readable(in, why);
}

int scratch_copy(input *in, const char *folder, failure *why)
{
    int file = scratch_open(folder, why);
    if (file < 0 || copy_rest(in, file, why))
        return file;
    close(file);
    return -1;
}
