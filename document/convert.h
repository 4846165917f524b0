/* A file to labels, and the labels to JPL: all that a filter, jplctl or the application needs. */
#ifndef DOCUMENT_CONVERT_H
#define DOCUMENT_CONVERT_H

#include "delivery/host.h"
#include "document/labeller.h"
#include "document/reading.h"

typedef struct conversion conversion;

/* Fills in the book, which is closed whether or not this succeeds. See document/open.h. */
typedef bool document_opener(input *in, const conversion *asked, const reading *with, book *opened);

/* A program of CUPS's to pass the file through, for an option that we leave to it. */
typedef struct {
    bool (*run)(void *context, int input, int output, failure *why); /* NULL for none */
    void *context;
} detour;

struct conversion {
    int descriptor; /* of a file or a pipe */
    const settings *chosen;
    page_options pages; /* for documents. Rasters come with their pages chosen and laid out */
    int copies;         /* a raster's header overrules it, and a renderer has made them already */
    bool collate;

    /* open_document, or NULL for a program that takes only rasters and links no other reader. */
    document_opener *open;
    detour text_to_pdf, pdf_to_pdf;
    const char *scratch_folder;                                    /* NULL for /tmp */
    bool (*media_type_named)(const char *name, media_type *media); /* in a raster; may be NULL */

    const host *listener; /* hears the warnings, and may cancel */

    /* Any may be NULL. Those that return false stop the job, and should say why. */
    bool (*send)(void *context, const uint8_t *bytes, size_t length, failure *why);
    void (*sent)(void *context, int copies); /* after each print command */
    bool (*show)(void *context, const label_report *made, failure *why); /* once, copies or not */
    void *context;
};

/*
 * True if some label was made and nothing went wrong. The labels before a failure are sent. After a
 * cancel, `why` has no message.
 */
bool convert(const conversion *asked, failure *why);

#endif
