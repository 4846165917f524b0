/* The size of a raster's page in dots, with what each of CUPS's renderers misstates put right. */
#ifndef DOCUMENT_RASTER_LAYOUT_H
#define DOCUMENT_RASTER_LAYOUT_H

#include "imaging/layout.h"
#include "imaging/page.h"
#include "imaging/settings.h"

/* At true size. */
layout layout_page(const page *sheet, const settings *chosen);

/* For a length of whole points: the whole millimetres that it was cut down from, if it was. */
double layout_uncut_mm(double length_mm);

#endif
