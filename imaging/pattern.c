#include "imaging/pattern.h"

#include "imaging/encode/area.h"
#include "imaging/pattern_font.h"
#include "imaging/pattern_symbols.h"

#include <stdio.h>
#include <string.h>

enum { MARGIN_MM = 2, NUMBER_EVERY_MM = 5 };

/* Where drawing may go. */
typedef struct {
    bitmap *dots;
    rect clip;
    int mm;     /* in dots */
    int stroke; /* of lines and letters */
} pen;

static pen pen_inside_margin(const pattern_label *label)
{
    int margin = MARGIN_MM * label->dots_per_mm;
    rect clip = {label->left + margin, margin, label->right - margin, label->dots->height - margin};
    return (pen){label->dots, clip, label->dots_per_mm, label->dots_per_mm / 4};
}

static void fill(const pen *p, int left, int top, int width, int height)
{
    for (int y = greater(top, p->clip.top); y < lesser(top + height, p->clip.bottom); y++)
        for (int x = greater(left, p->clip.left); x < lesser(left + width, p->clip.right); x++)
            bitmap_set(p->dots, x, y);
}

/* ---- Text ---- */

static int text_width(const pen *p, size_t letters)
{
    return ((int)letters * GLYPH_WIDTH - 1) * p->stroke;
}

static int text_height(const pen *p)
{
    return GLYPH_HEIGHT * p->stroke;
}

static void draw_letter(const pen *p, int left, int top, char letter)
{
    for (int y = 0; y < GLYPH_HEIGHT; y++)
        for (int x = 0; x < GLYPH_WIDTH; x++)
            if (glyph_has_ink(letter, x, y))
                fill(p, left + x * p->stroke, top + y * p->stroke, p->stroke, p->stroke);
}

static int line_pitch(const pen *p)
{
    return text_height(p) + 3 * p->stroke;
}

/* Only whole lines: a number without its last digit would mislead. Returns the next line's top. */
static int draw_text(const pen *p, int left, int top, const char *text)
{
    for (; *text; top += line_pitch(p)) {
        size_t length = strcspn(text, "\n");
        bool fits = left >= p->clip.left && left + text_width(p, length) <= p->clip.right &&
                    top + text_height(p) <= p->clip.bottom;
        for (size_t i = 0; fits && i < length; i++)
            draw_letter(p, left + (int)i * GLYPH_WIDTH * p->stroke, top, text[i]);
        text += length + (text[length] == '\n');
    }
    return top;
}

/* Breaks a sentence between words. Half of one would mislead too, so it is all or nothing. */
static void draw_sentence(const pen *p, int left, int top, const char *sentence)
{
    char text[100];
    snprintf(text, sizeof text, "%s", sentence);
    int bottom = top + text_height(p);
    for (char *line = text, *word = text; *word; word += *word == ' ') {
        char *end = word + strcspn(word, " ");
        if (word > line && left + text_width(p, (size_t)(end - line)) > p->clip.right) {
            word[-1] = '\n';
            line = word;
            bottom += line_pitch(p);
        }
        if (left + text_width(p, (size_t)(end - line)) > p->clip.right || bottom > p->clip.bottom)
            return;
        word = end;
    }
    draw_text(p, left, top, text);
}

/* ---- The ruler ---- */

static void draw_frame(const pen *p)
{
    rect box = p->clip;
    fill(p, box.left, box.top, area_width(box), p->stroke);
    fill(p, box.left, box.bottom - p->stroke, area_width(box), p->stroke);
    fill(p, box.left, box.top, p->stroke, area_height(box));
    fill(p, box.right - p->stroke, box.top, p->stroke, area_height(box));
}

static int tick_length(const pen *p, int mm)
{
    return mm % NUMBER_EVERY_MM ? p->mm : 3 * p->mm / 2;
}

/* Stands on the frame's lower side. Returns the top of its numbers. */
static int draw_ruler_across(pen p)
{
    int base = p.clip.bottom;
    int top = base - 2 * p.mm - text_height(&p);
    p.clip.left = 0;
    p.clip.right = p.dots->width;
    fill(&p, 0, base - p.stroke, p.dots->width, p.stroke);
    for (int mm = 0; mm * p.mm < p.dots->width; mm++) {
        fill(&p, mm * p.mm, base - tick_length(&p, mm), p.stroke, tick_length(&p, mm));
        char number[12];
        int width = text_width(&p, (size_t)snprintf(number, sizeof number, "%d", mm));
        if (mm % NUMBER_EVERY_MM == 0)
            draw_text(&p, mm * p.mm - width / 2, top, number);
    }
    return top;
}

/* Along the frame's left side. Returns the right of its numbers. */
static int draw_ruler_down(const pen *p)
{
    int left = p->clip.left + 2 * p->mm;
    size_t digits = 0;
    for (int mm = MARGIN_MM; mm * p->mm < p->clip.bottom; mm++) {
        fill(p, p->clip.left, mm * p->mm, tick_length(p, mm), p->stroke);
        if (mm % NUMBER_EVERY_MM == 0) {
            char number[12];
            digits = (size_t)snprintf(number, sizeof number, "%d", mm);
            draw_text(p, left, mm * p->mm - text_height(p) / 2, number);
        }
    }
    return left + text_width(p, digits);
}

void pattern_ruler(const pattern_label *label, const char *caption)
{
    pen p = pen_inside_margin(label);
    draw_frame(&p);
    p.clip.bottom = draw_ruler_across(p) - p.stroke;
    p.clip.right -= 2 * p.stroke;
    int left = draw_ruler_down(&p) + 3 * p.mm / 2;
    int top = draw_text(&p, left, p.clip.top + p.mm, caption);
    draw_sentence(&p, left, top + p.mm, "The frame should be 2 mm from each edge");
}

/* ---- The shapes, whose sizes are in dots because the firmware's limits are ---- */

enum { CELL = 15, SHAPE_SIZE = 3 * CELL, SPACE = 8 };

/* Four blocks. If the firmware takes Right and Bottom as inclusive, the white cross closes. */
static void draw_window(const pen *p, int left, int top)
{
    int pane = SHAPE_SIZE / 2;
    for (int i = 0; i < 4; i++)
        fill(p, left + i % 2 * (pane + 1), top + i / 2 * (pane + 1), pane, pane);
}

/* Compact sends these at the largest scale factor. */
static void draw_chequers(const pen *p, int left, int top)
{
    for (int y = 0; y < 3; y++)
        for (int x = y % 2; x < 7; x += 2)
            fill(p, left + x * CELL, top + y * CELL, CELL, CELL);
}

/* Bars as wide as their spaces, of 1 to 4 dots. */
static void draw_bars(const pen *p, int left, int top)
{
    for (int width = 1; width <= 4; width++, left += SHAPE_SIZE)
        for (int x = 0; x + width <= SHAPE_SIZE - SPACE; x += 2 * width)
            fill(p, left + x, top, width, SHAPE_SIZE);
}

/* Only if it fits whole. A module is `wide` by `high` dots. */
static bool draw_symbol(const pen *p, int left, int top, const pattern_symbol *symbol, int wide,
                        int high)
{
    if (left + symbol->width * wide > p->clip.right || top + symbol->height * high > p->clip.bottom)
        return false;
    for (int y = 0; y < symbol->height; y++)
        for (int x = 0; x < symbol->width; x++)
            if (symbol->rows[y][x] == '#')
                fill(p, left + x * wide, top + y * high, wide, high);
    return true;
}

/* A QR code, which any phone's camera reads, and fine bars for a scanner. Returns their bottom. */
static int draw_symbols(const pen *p, int top, int below_shapes)
{
    int module = p->mm / 2;
    int quiet = 4 * module;
    int size = pattern_qr.width * module;
    int bottom = below_shapes;
    if (draw_symbol(p, p->clip.left + 4 * SHAPE_SIZE - SPACE + quiet, top, &pattern_qr, module,
                    module))
        bottom = greater(bottom, top + size + quiet);
    else if (draw_symbol(p, p->clip.left, bottom + quiet, &pattern_qr, module, module))
        bottom += size + 2 * quiet;
    if (draw_symbol(p, p->clip.left + p->mm, bottom, &pattern_code128, p->stroke, 4 * p->mm))
        bottom += 4 * p->mm + SPACE;
    return bottom;
}

void pattern_shapes(const pattern_label *label, const char *caption, const char *advice)
{
    pen p = pen_inside_margin(label);
    int top = p.clip.top + text_height(&p) + SPACE;
    draw_text(&p, p.clip.left, p.clip.top, caption);
    draw_window(&p, p.clip.left, top);
    draw_chequers(&p, p.clip.left + SHAPE_SIZE + 2 * SPACE, top);
    draw_bars(&p, p.clip.left, top + SHAPE_SIZE + SPACE);
    draw_sentence(&p, p.clip.left, draw_symbols(&p, top, top + 2 * (SHAPE_SIZE + SPACE)), advice);
}
