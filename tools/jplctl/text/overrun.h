/* Text that runs off the label, where the printer cuts it without a word. */
#ifndef TEXT_OVERRUN_H
#define TEXT_OVERRUN_H

#include "jpl/jpl.h"
#include "tools/jplctl/text/place.h"

/* Says nothing of other commands. `page` has accepted this one. */
void warn_of_overrun(const place *at, const jpl_checker *page, const jpl_command *command,
                     jpl_encoding encoding);

#endif
