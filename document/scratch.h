/* Files that have no name, and so vanish when they are closed. */
#ifndef DOCUMENT_SCRATCH_H
#define DOCUMENT_SCRATCH_H

#include "document/input.h"
#include "imaging/failure.h"

/* docs/limits.md lists this. */
enum { MOST_SCRATCH_BYTES = 1 << 30 };

/* -1 with a message. A NULL folder is /tmp, where cupsd's sandbox would not let us write. */
int scratch_open(const char *folder, failure *why);

/* A file with the rest of the input, for readers that must seek. -1 with a message. */
int scratch_copy(input *in, const char *folder, failure *why);

#endif
