/* For a build that links only the system's libraries, as on macOS. */
#include "document/open.h"

bool open_document(input *in, const conversion *asked, const reading *with, book *opened)
{
    (void)in;
    (void)asked;
    (void)opened;
    return fail_with(with->why, "This build of the driver reads only rasters. Print it with lp");
}
