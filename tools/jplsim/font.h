/* Glyphs from the system's fonts, which are looked for only when the first is needed. */
#ifndef JPLSIM_FONT_H
#define JPLSIM_FONT_H

#include "tools/jplsim/canvas.h"

/* Fits the character into a white cell, as a printer's fixed-pitch font does. False if no
 * font has it. */
bool font_draw(canvas *cell, uint32_t character);

void font_close(void);

#endif
