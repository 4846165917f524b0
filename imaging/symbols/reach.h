/* How far a linear symbol reaches along its bars, and what belongs to it at their ends. */
#ifndef IMAGING_SYMBOLS_REACH_H
#define IMAGING_SYMBOLS_REACH_H

#include "imaging/symbols/symbol.h"

/* Takes a symbol whose body is one row, and gives it its body, core, tones and fittings. */
void find_reach(symbol *s);

/* Whether a row has a stroke with both edges where those of stripe i are. */
bool bar_goes_on(const symbol *s, int i, int y);

#endif
