/* A job from its file to the printer, and how it is told in IPP. */
#ifndef APP_PRINTING_H
#define APP_PRINTING_H

#include "imaging/failure.h"
#include "jpl/jpl.h"

#include <pappl/pappl.h>

#define JPL_MIME_TYPE "application/vnd.jpl"
#define RASTER_MIME_TYPE "application/vnd.cups-raster"
#define ANY_MIME_TYPE "application/octet-stream"

/* docs/limits.md lists these. */
enum { MOST_FILE_BYTES = 64 << 20, MOST_SPOOLED_BYTES = 256 << 20 };

enum { JOB_MESSAGE_SIZE = 1000 };

/* Every format but PWG and Apple raster, which PAPPL reads itself: see app/raster.h. */
void printing_add_formats(pappl_system_t *system);

/* False, with a message, for a file of more bytes than we take. */
bool printing_takes_size(long long bytes, failure *why);

/* Whether the file's start shows it to be the printer's own language. */
bool printing_is_jpl(int file, const jpl_model *model);

/* The caller holds the station, and keeps the file. If it fails, the job's message says why. */
bool printing_run(pappl_job_t *printed, int file);

/* Ends a job whose file is of no use. Always false. */
bool printing_refuse(pappl_job_t *printed, const failure *why);

/* Copies a job's message, which PAPPL would free under the reader when it changes. */
void printing_message(pappl_job_t *printed, char text[JOB_MESSAGE_SIZE]);

/* PAPPL's callback. Makes a temporary file, and returns its path or NULL. */
const char *printing_test_page(pappl_printer_t *printer, char *path, size_t size);

#endif
