/* The folder that printed labels land in, as PNG files. */
#ifndef JPLSIM_TRAY_H
#define JPLSIM_TRAY_H

#include "jpl/buffer.h"
#include "tools/jplsim/canvas.h"

typedef struct {
    const char *folder;
    uint64_t last_number;
    jpl_buffer png;
} label_tray;

/* Each is false, after a message, on failure. */

/* Makes the folder, and numbers on from the labels that it already holds. */
bool tray_open(label_tray *tray, const char *folder);

/* Compresses a picture once, for all its copies. */
bool tray_prepare(label_tray *tray, const canvas *picture, unsigned dots_per_mm);

/* Adds the prepared picture. The file appears whole, and never replaces another. */
bool tray_add(label_tray *tray);

void tray_close(label_tray *tray);

#endif
