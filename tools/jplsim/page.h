/* Holds a stream to the model's manual, and draws its pages. */
#ifndef JPLSIM_PAGE_H
#define JPLSIM_PAGE_H

#include "tools/jplsim/shapes.h"

/* Start with {.checker.model = model}. */
typedef struct {
    jpl_checker checker;
    readings reading;
    jpl_command begin; /* the page's place and rotation */
    canvas drawing;    /* has no dots while no page has begun */
    bool ended, printed;
    jpl_encoding encoding;
    bool chinese;
    bool digits_chosen;
    jpl_digits digits;
    bool lost; /* among unknown bytes, of which only the first is reported */
} page_state;

/* Reports what is wrong with the item, and draws it as far as that can be done. */
void page_take(page_state *page, const jpl_item *item);

/* The page as it lies on the paper. False if none has begun, or without memory. */
bool page_picture(const page_state *page, canvas *picture);

void page_free(page_state *page);

#endif
