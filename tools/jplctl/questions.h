/* What jplctl setup asks when a flag is missing. After a wrong answer each says why, and asks
 * again. */
#ifndef JPLCTL_QUESTIONS_H
#define JPLCTL_QUESTIONS_H

#include "jpl/jpl.h"

typedef struct {
    bool (*take)(void *context, const char *answer); /* false after a message */
    void *context;
} answer_taker;

/* These fail, after a message that names the flag, at the end of the input. */
const jpl_model *ask_for_model(void);
bool ask_for_size(answer_taker taker);

/* Looks on USB and the network. Takes the only printer, or else asks and sets `asked`. */
bool find_printer(answer_taker taker, bool *asked);

/* The end of the input is no. */
bool ask_whether(const char *question);

#endif
