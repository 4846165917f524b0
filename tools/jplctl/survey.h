/* The experiments of "jplctl report". They send raw bytes, and log what comes back and when. */
#ifndef JPLCTL_SURVEY_H
#define JPLCTL_SURVEY_H

#include "tools/jplctl/remote.h"

typedef enum { FINDING_OPEN, FINDING_YES, FINDING_NO } finding;

typedef struct {
    finding answers_in_page, answers_in_bitmap, answers_while_printing, gives_results;
} survey_findings;

/* The label of survey_label() needs this much, in dots. */
enum { SURVEY_LABEL_WIDTH = 200, SURVEY_LABEL_HEIGHT = 112 };

/* Each is false if the link failed, and the transport's `error` then says why. */

/* Asks every known query, also inside a page and a bitmap. It feeds no paper. */
bool survey_queries(remote *printer, FILE *log, survey_findings *found);

/*
 * Prints two squares on a page of that size in dots, then gives the print command again. The left
 * has white dots drawn over its middle. The right is a block and a bitmap with one dot between.
 */
bool survey_label(remote *printer, unsigned width, unsigned height, FILE *log,
                  survey_findings *found);

#endif
