/* How much data the two-dimensional symbols hold. */
#ifndef JPL_CAPACITY_H
#define JPL_CAPACITY_H

#include "jpl/jpl.h"

#define JPL_MAX_QR_VERSION 20

/* The command's fields must be in range. Both count bytes of data like the command's own. */
size_t jpl_qr_capacity(const jpl_command *qr);
size_t jpl_pdf417_capacity(const jpl_command *pdf417);

/* No encoder can fit the data and its correction into fewer columns, given at most 90 rows. */
uint32_t jpl_pdf417_least_columns(const jpl_command *pdf417);

#endif
