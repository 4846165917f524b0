/* What the user has chosen, free of PPDs and option strings. docs/options.md explains each. */
#ifndef IMAGING_SETTINGS_H
#define IMAGING_SETTINGS_H

#include "imaging/encode.h"
#include "jpl/jpl.h"

typedef enum { MEDIA_GAP, MEDIA_MARK, MEDIA_CONTINUOUS } media_type;
typedef enum { ALIGN_LEFT, ALIGN_CENTER, ALIGN_RIGHT } alignment;

typedef enum { CROP_NONE, CROP_AUTO, CROP_LABEL } crop_rule;

typedef enum {
    HALFTONE_AUTO,
    HALFTONE_THRESHOLD,
    HALFTONE_ORDERED,
    HALFTONE_DIFFUSION
} halftone_method;

/* What made the raster. Each of CUPS's renderers misstates the page in its own way. */
typedef enum { PAGES_AS_GIVEN, PAGES_FROM_DOCUMENT, PAGES_FROM_PICTURE } page_origin;

enum { MAX_COPIES = 9999 };                 /* of a job: cupsd's own default limit */
enum { PRINTER_DEFAULT = -1 };              /* for density, speed and tear_mm: send nothing */
enum { CUT_NEVER = 0, CUT_AFTER_JOB = -1 }; /* for cut_every */

typedef struct {
    jpl_model model; /* a copy, which also takes any command that an installable option adds */
    double stock_width_mm, stock_height_mm; /* the loaded labels; 0 if unknown */
    page_origin origin;
    media_type media;
    bool media_from_job; /* so a page's own media type does not override it */

    crop_rule crop;
    bool draft; /* a document is drawn at one sample a dot */
    halftone_method halftone;
    bool align_symbols;

    alignment alignment;
    bool rotate180;
    double offset_x_mm, offset_y_mm;

    encoding encoding;
    bool page_end;
    int density, speed;
    int cut_every; /* labels */
    bool partial_cut;
    double tear_mm;
} settings;

#endif
