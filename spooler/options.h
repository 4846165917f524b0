/* A job's options and its queue's PPD, as settings. */
#ifndef SPOOLER_OPTIONS_H
#define SPOOLER_OPTIONS_H

#include "imaging/settings.h"
#include "spooler/option_table.h"
#include "spooler/ppd.h"

/* Whatever is wrong in them gets a warning, and takes its default. */
typedef struct {
    ppd_file_t *ppd; /* NULL for none. The job may then name the model, as jplModel */
    int count;
    cups_option_t *job;
    const jpl_model *model;
    const host *listener;
} job_options;

/* `text` is as cupsd or lp writes options. `ppd_path` may be NULL. */
job_options options_open(const char *ppd_path, const char *text, const host *listener);
void options_close(job_options *from);

/* The job's option as it was written, or NULL. */
const char *options_text(const job_options *from, const char *name);

/* The job's option, or else IPP's spelling of it, or else the PPD's default, or else the table's.
 */
double options_value(const job_options *from, option_id id);

/* The same for an option that has only choices. */
int options_choice(const job_options *from, option_id id);

settings options_settings(const job_options *from);

/* Whether the job asks for its copies a whole document at a time. */
bool options_collate(const job_options *from);

/* False if the name, in a PPD's or IPP's spelling, is no media type of ours. */
bool options_media_type(const char *name, media_type *media);

#endif
