/* The size of a raster's page in dots, with what each of CUPS's renderers misstates put right. */
#ifndef DOCUMENT_RASTER_LAYOUT_H
#define DOCUMENT_RASTER_LAYOUT_H

#include "imaging/layout.h"
#include "imaging/page.h"
#include "imaging/settings.h"

/* At true size. */
layout layout_page(const page *sheet, const settings *chosen);

#endif
