/* A job's options and its queue's PPD, as settings. */
#ifndef SPOOLER_OPTIONS_H
#define SPOOLER_OPTIONS_H

#include "imaging/settings.h"

/* `ppd_path` may be NULL. Whatever is wrong gets a WARNING, and takes its default. */
void options_read(const char *ppd_path, const char *job_options, settings *chosen);

/* Whether the job asks for its copies a whole document at a time. */
bool options_collate(const char *job_options);

/* False if the name, in a PPD's or IPP's spelling, is no media type of ours. */
bool options_media_type(const char *name, media_type *media);

#endif
