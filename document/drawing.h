/* A page that can be looked at first, and then drawn at any place and scale. */
#ifndef DOCUMENT_DRAWING_H
#define DOCUMENT_DRAWING_H

#include "document/region.h"
#include "imaging/layout.h"
#include "imaging/page.h"

/* One label's worth of a page, before it is turned. */
typedef struct {
    region window;     /* what the label covers */
    region shown;      /* the page is white outside this */
    int width, height; /* of the window, in dots */
} view;

/* Which way a page turns to lie as the stock does. */
typedef enum { TURNS_ANTICLOCKWISE, TURNS_CLOCKWISE, TURNS_ONLY_AS_ASKED } turning;

/* Both functions give rows that are good until either is called again. */
typedef struct {
    region paper;
    bool is_exact;            /* its pixels are the label's dots */
    bool has_no_size;         /* it is a picture, and was given whatever size suits the label */
    bool may_be_shrunk_sheet; /* CUPS may have fitted an office sheet to the stock already */
    turning turns;

    /* The whole page, finely enough to tell bars apart. An axis's margin is where it starts. */
    bool (*look)(void *source, page *pixels);
    bool (*draw)(void *source, const view *seen, page *pixels, layout *plan);
    void *source;
} drawing;

/* A file's pages, in any order. A drawing is good until the next one is asked for. */
typedef struct {
    int count;
    bool (*open_page)(void *source, int index, drawing *opened);
    void (*close)(void *source);
    void *source;
} book;

#endif
