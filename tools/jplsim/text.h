/* Text in fixed cells: half as wide as high for a one-byte character, square for any other. */
#ifndef JPLSIM_TEXT_H
#define JPLSIM_TEXT_H

#include "tools/jplsim/canvas.h"

/* The one size that every model has. */
#define USUAL_FONT_SIZE 24

/* Draws at x, y of the pen. A character that cannot be drawn is reported and leaves a gap. */
void draw_text(const pen *with, int x, int y, const jpl_item *text, jpl_encoding encoding);

#endif
