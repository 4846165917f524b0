/* Looks for symbols, each kind in its own way. */
#ifndef IMAGING_SYMBOLS_FIND_H
#define IMAGING_SYMBOLS_FIND_H

#include "imaging/symbols/grid.h"

enum { LEVELS = 4, MOST_EYES = 3 * MOST_SYMBOLS };

/* The finder patterns of QR codes, which are seen one by one and then put together. */
typedef struct {
    struct {
        rect place;
        bool inverted;
    } items[MOST_EYES];
    int count;
} eye_list;

typedef struct {
    symbol_list symbols;
    bitmap cuts[LEVELS]; /* which the symbols' views refer to */
    eye_list eyes;
} findings;

/* NULL without memory. */
findings *find_symbols(const samples *detail);
void findings_free(findings *found);

void find_eyes(const view *v, const scanline *line, const symbol_list *list, eye_list *eyes);
void find_qr_codes(const view *v, const eye_list *eyes, symbol_list *list);

/* `tried` has a bit a dot, for black ink and for white. A large pattern that failed is marked
 * there. */
void find_matrix_symbols(const view *v, const scanline *line, bitmap tried[2], symbol_list *list);
void find_symbol_at_eye(view v, rect eye, symbol_list *list);
bool find_symbol_on_island(const grid *piece, symbol_list *list);
void find_stacked_symbols(const view *v, const scanline *line, symbol_list *list);
void find_linear_symbols(const view *v, const scanline *line, symbol_list *list);

#endif
