/* Dots to draw on, and a pen that moves, turns and enlarges what is drawn with it. */
#ifndef JPLSIM_CANVAS_H
#define JPLSIM_CANVAS_H

#include "jpl/jpl.h"

/* One byte a dot, 1 for black. Start with {0}. */
typedef struct {
    int width, height;
    uint8_t *dots;
} canvas;

/* All white, at a new size. Without memory: false, and the canvas is empty. */
bool canvas_reset(canvas *page, int width, int height);
void canvas_free(canvas *page);

/* Whatever lies off the canvas is left out. */
void canvas_fill(canvas *page, int x, int y, int width, int height, bool black);

/* A shape is enlarged, and then turned clockwise about its top left corner, which stays at x, y. */
typedef struct {
    canvas *page;
    int x, y;
    unsigned turns;
    int scale_x, scale_y;
} pen;

/* With the command's position, rotation and scale. */
pen pen_for(canvas *page, const jpl_command *command);
void pen_fill(const pen *with, int x, int y, int width, int height, bool black);

/* Whether a shape of this size lies wholly on the canvas. */
bool pen_covers(const pen *with, int width, int height);

/* Draws the black dots of `shape` in one colour. */
void pen_stamp(const pen *with, int x, int y, const canvas *shape, bool black);

#endif
