/* The size of the loaded labels. */
#ifndef SPOOLER_STOCK_H
#define SPOOLER_STOCK_H

#include "spooler/ppd.h"

typedef struct {
    double width_mm, height_mm; /* 0 if unknown */
} stock_size;

/* From a name such as 56x40mm, Custom.2.25x1.25in, 4x6.Borderless or oe_4x6-label_4x6in. */
stock_size stock_named(const char *name);

/* By a job's PageSize and media, and else the marked PPD's size. Any of the three may be NULL. */
stock_size stock_choose(ppd_file_t *ppd, const char *page_size, const char *media,
                        const host *listener);

#endif
