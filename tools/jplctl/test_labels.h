/* The labels of "jplctl testpage". docs/troubleshooting.md says what to set from each. */
#ifndef JPLCTL_TEST_LABELS_H
#define JPLCTL_TEST_LABELS_H

#include "jpl/jpl.h"
#include "tools/jplctl/label_size.h"
#include "tools/jplctl/remote.h"

enum { TEST_RULER = 1, TEST_DARKNESS = 2, TEST_ENCODING = 4, TEST_ALL = 7 };

/* The commonest stock, and it fits under every head. */
static const label_size test_labels_usual_size = {40, 30};

typedef struct {
    unsigned parts;
    const jpl_model *model;
    bool model_guessed; /* so the head may be no wider than the label */
    label_size size;
    const char *align, *media, *page_end; /* choices of the PPD's options, or NULL */
} test_order;

/* For the printer's own model. Returns an exit code, as remote_send() does. */
int test_labels_send(remote *printer, test_order order);

/* What the order leaves at 0 is the queue's. False after a message. */
bool test_labels_print_on_queue(const char *queue, test_order order);

#endif
