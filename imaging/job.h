/* A job's labels as JPL: the settings, pages, copies, cuts and feeds. */
#ifndef IMAGING_JOB_H
#define IMAGING_JOB_H

#include "imaging/place.h"

typedef struct {
    /* Gets whole commands. False stops the job: the output has failed, or the job is cancelled. */
    bool (*send)(void *context, const uint8_t *bytes, size_t length);
    void (*printed)(void *context, int copies);
    void *context;
} job_output;

typedef struct job job;

/* Sends nothing until there is a label. NULL without memory. The settings must outlive it. */
job *job_new(const settings *chosen, job_output output, failure *why);
void job_free(job *self);

/* Takes the label's dots, and holds them back in case the next label is the same. */
bool job_add(job *self, label *next, int copies);

/* Call while the input is slow, so that a label that is held back does not wait long. */
bool job_waited(job *self, double seconds);

/* Sends what is held back, then the last cut and feed. */
bool job_finish(job *self);

#endif
