/* A small font of capitals and digits, so that a test label needs none from the printer or host. */
#ifndef IMAGING_PATTERN_FONT_H
#define IMAGING_PATTERN_FONT_H

#include <stdbool.h>

/* The width includes the space after a letter. */
enum { GLYPH_WIDTH = 6, GLYPH_HEIGHT = 7 };

/* Small letters show as capitals, and unknown ones as a space. */
bool glyph_has_ink(char letter, int x, int y);

#endif
