/* The ReportStatus command. */
#ifndef FILTER_COMMANDTOJPL_STATUS_H
#define FILTER_COMMANDTOJPL_STATUS_H

#include "jpl/jpl.h"

/* Brings the queue's state reasons up to date. False, with errno set, if the output failed. */
bool report_status(const jpl_model *model);

#endif
