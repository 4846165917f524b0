/* A raster's page as labels. */
#ifndef DOCUMENT_RASTER_PAGE_H
#define DOCUMENT_RASTER_PAGE_H

#include "document/labeller.h"

/* `sheet` is from raster_next_page(), and is read to its end. */
bool label_raster_page(labeller *maker, const page *sheet, const settings *chosen);

#endif
