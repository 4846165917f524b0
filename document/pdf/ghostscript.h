/*
 * A Ghostscript that holds a PDF open, and takes a command at a time. It is a process of its own:
 * linking it would put our programs under its licence, and a bad file could take them down with it.
 */
#ifndef DOCUMENT_PDF_GHOSTSCRIPT_H
#define DOCUMENT_PDF_GHOSTSCRIPT_H

#include "document/input.h"
#include "imaging/failure.h"

/* The names under which its PostScript can read the file, and write to us. */
#define GHOSTSCRIPT_INPUT "/dev/fd/3"
#define GHOSTSCRIPT_OUTPUT "/dev/fd/4"

/* docs/limits.md lists this. */
enum { GHOSTSCRIPT_MEMORY_MB = 400 };

typedef struct ghostscript ghostscript;

/* `while_waiting` is told of each wait, as an input's is. NULL with a message. */
ghostscript *ghostscript_start(int file, const char *prelude, patience while_waiting, failure *why);
void ghostscript_stop(ghostscript *self);

/* From now on it may keep us waiting for so long in all. */
void ghostscript_allow(ghostscript *self, double seconds);

/* Sends a command, and gives the line that answers it. Here and below, NULL has a message. */
__attribute__((format(printf, 2, 3))) const char *ghostscript_ask(ghostscript *self,
                                                                  const char *format, ...);

/* The next bytes of a page. The caller may change them. */
uint8_t *ghostscript_read(ghostscript *self, size_t length);

/* Whether the words are among the last that it wrote to its standard output and error. */
bool ghostscript_said(ghostscript *self, const char *words);

/* For its VMerror. Always false. */
bool ghostscript_fail_for_memory(failure *why);

#endif
