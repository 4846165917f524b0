/* Lines, boxes, blocks and bitmaps. */
#ifndef JPLSIM_SHAPES_H
#define JPLSIM_SHAPES_H

#include "tools/jplsim/canvas.h"

/* The other answer to each of two questions that the manuals leave open. */
typedef struct {
    bool white_erases;      /* a bitmap's white dots wipe what is under them */
    bool inclusive_corners; /* a box or block includes its x2 and y2 */
} readings;

void draw_line(canvas *page, const jpl_command *command);
void draw_box(canvas *page, const jpl_command *command, readings reading);
void draw_block(canvas *page, const jpl_command *command, readings reading);
void draw_bitmap(canvas *page, const jpl_command *command, readings reading);

#endif
