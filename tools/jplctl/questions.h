/* What jplctl setup asks when a flag is missing. Each asks again after a wrong answer. */
#ifndef JPLCTL_QUESTIONS_H
#define JPLCTL_QUESTIONS_H

#include "delivery/transport/uri.h"
#include "tools/jplctl/label_size.h"

/* These fail, after a message that names the flag, at the end of the input. */
const jpl_model *ask_for_model(void);
bool ask_for_size(label_size *size);

/* Looks on USB and the network. Takes the only printer, or else asks and sets `asked`. */
bool find_printer(char uri[URI_MAX_LENGTH + 1], bool *asked);

/* The end of the input is no. */
bool ask_whether(const char *question);

#endif
