/* A queue's PPD, in which cupsd keeps the queue's model and defaults. */
#ifndef JPLCTL_QUEUE_PPD_H
#define JPLCTL_QUEUE_PPD_H

#include "jpl/jpl.h"
#include "tools/jplctl/label_size.h"

#include <cups/ppd.h>

typedef struct {
    FILE *text;
    ppd_file_t *parsed;
    const jpl_model *model; /* NULL for another driver's PPD, or none */
} queue_ppd;

/* Takes the file. False if that is NULL. */
bool queue_ppd_open(queue_ppd *ppd, FILE *text);
void queue_ppd_close(queue_ppd *ppd);

/* "" if there is no such option. */
const char *queue_ppd_default(const queue_ppd *ppd, const char *option);
label_size queue_ppd_size(const queue_ppd *ppd);

/* The stock size's name, or else "Custom.WxHmm". False after a message if the model cannot. */
bool queue_ppd_name_size(const queue_ppd *ppd, label_size size, char name[PPD_MAX_NAME]);
bool size_is_custom(const char *name);

/* A temporary copy with these defaults. NULL after a message. */
FILE *queue_ppd_with(const queue_ppd *ppd, const char *page_size, const char *media_type);

#endif
