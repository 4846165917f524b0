/* The label that "Print Test Page" gives: rulers, a frame and a caption, drawn for the stock. */
#ifndef DOCUMENT_TEST_PAGE_H
#define DOCUMENT_TEST_PAGE_H

#include "imaging/settings.h"

/*
 * Writes it as a raster, for convert(), and goes back to the file's start. `remark` is the
 * caption's last line. False without memory or room.
 */
bool test_page_write(int file, const settings *chosen, const char *remark);

#endif
