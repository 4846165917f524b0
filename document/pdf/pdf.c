#include "document/pdf/pdf.h"

#include "document/pdf/ghostscript.h"
#include "document/pixels.h"
#include "imaging/rect.h"
#include "imaging/sample.h"

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

/* A look must tell a barcode's bars apart. A glance need only find out whether there is grey. */
static const double LOOK_PER_MM = 12, GLANCE_PER_MM = 3, MOST_LOOK_PIXELS = 20e6;
static const double SHORTEST_BAND_MM = 15;

/* Ghostscript keeps some 25 KB of every page, so a long job gets a new one now and then. */
enum { PAGES_A_RENDERER = 64 };

/* PostScript's numbers are written in thousandths, which no locale gives a decimal comma. */
static const double THOUSANDTHS = 1000;

/*
 * Each command answers with a line: its results, and then "ok" or the name of an error.
 *
 *   STRICT begin-file                          the number of pages
 *   INDEX describe-page                        MediaBox, CropBox, Rotate, UserUnit, transparency
 *   CLIP MATRIX ADJUST WIDTH HEIGHT GREYS draw-page    nothing, but after "ok" come the pixels
 *
 * After 10.0 a strict Ghostscript refuses to open a file that is cut short, but it can be made
 * strict once the file is open. Without a default halftone, it searches its folders for one at
 * every page.
 */
static const char prelude[] =
    "/out (" GHOSTSCRIPT_OUTPUT ") (w) file def\n"
    "/Default currenthalftone /Halftone defineresource pop\n"
    "/say { out exch 40 string cvs writestring out ( ) writestring } bind def\n"
    "/say-number { 1000 mul -2e9 .max 2e9 .min round cvi say } bind def\n"
    "/answer { stopped dup { $error /errorname get } { /ok } ifelse say\n"
    "  out (\\n) writestring out flushfile /failed exch def clear } bind def\n"
    "/entry { info 2 index known { pop info exch get } { exch pop } ifelse } bind def\n"
    "/begin-file { { /strict exch def /can-change /.PDFSetParams where dup { exch pop } if def\n"
    "  /pdf << /PDFSTOPONERROR strict can-change not and /QUIET true\n"
    "    /Printed false /ShowAnnots true /ShowAcroForm true >> .PDFInit def\n"
    "  (" GHOSTSCRIPT_INPUT ") (r) file pdf .PDFStream pdf .PDFInfo /NumPages get say\n"
    "  can-change strict and { pdf << /PDFSTOPONERROR true >> .PDFSetParams } if\n"
    "  } answer } bind def\n"
    "/describe-page { { /number exch def /info pdf number .PDFPageInfo def\n"
    "  /MediaBox [0 0 612 792] entry dup { say-number } forall\n"
    "  /CropBox exch entry { say-number } forall\n"
    "  /Rotate 0 entry cvi say /UserUnit 1 entry say-number\n"
    "  /UsesTransparency false entry { 1 } { 0 } ifelse say } answer } bind def\n"
    "/draw-page { { /greys exch def 2 array astore /size exch def\n"
    "  << /PageSize size /GrayValues greys\n"
    "     /PageUsesTransparency /UsesTransparency false entry >> setpagedevice\n"
    "  dup .setfilladjust2 exch matrix setmatrix rectclip setmatrix\n"
    "  pdf number .PDFDrawPage } answer failed not { showpage } if } bind def\n";

/* Some rows for Ghostscript to draw. */
typedef struct {
    region window, shown;
    int width, height; /* of the window, in pixels */
    int top, end;      /* the rows */
    bool is_bilevel;
    bool any_part; /* ink in any part of a pixel marks it, and not only ink at its centre */
} order;

typedef struct {
    const reading *with;
    ghostscript *renderer;
    int file, pages_opened;
    char *bytes; /* the file, mapped */
    size_t length;
    int has_masks; /* -1 until it matters */

    region paper;
    double to_paper[6]; /* the matrix from the PDF's coordinates */
    bool is_transparent;
    bool is_surveyed;
    double grey_top, grey_bottom; /* of the page, in mm. Without grey the top lies below */

    order coming; /* its top is the next row */
    bool is_survey;
    int grey_first, grey_end; /* the rows of the window that come as bytes */
    uint8_t *ink;             /* a row that came as bits and is wanted as bytes */
} pdf;

static bool fail_for_answer(pdf *self, const char *answer)
{
    failure *why = self->with->why;
    if (!answer)
        return false;
    if (ghostscript_said(self->renderer, "assword"))
        return fail_with(why, "The PDF is encrypted, and needs a password. Save it without one");
    if (strstr(answer, "VMerror"))
        return ghostscript_fail_for_memory(why);
    const char *error = answer + strspn(answer, "-0123456789 ");
    return fail_with(why, "The PDF is damaged (Ghostscript reports %.*s)", (int)strcspn(error, " "),
                     error);
}

static bool read_numbers(pdf *self, const char *answer, long *numbers, int count)
{
    const char *rest = answer;
    for (int i = 0; rest && i < count; i++) {
        char *end;
        numbers[i] = strtol(rest, &end, 10);
        rest = end == rest ? NULL : end;
    }
    return (rest && strcmp(rest + strspn(rest, " "), "ok ") == 0) || fail_for_answer(self, answer);
}

static bool has_grey(const uint8_t *ink, int width)
{
    uint8_t impure = 0;
    for (int x = 0; x < width; x++)
        impure |= (uint8_t)(ink[x] + 1) & 0xFEU;
    return impure;
}

static void write_matrix(const pdf *self, const order *wanted, char *text, size_t size)
{
    const double *m = self->to_paper;
    double across = wanted->width / region_width(wanted->window);
    double down = wanted->height / region_height(wanted->window);
    double matrix[] = {m[0] * across,
                       m[1] * down,
                       m[2] * across,
                       m[3] * down,
                       (m[4] - wanted->window.left) * across,
                       (m[5] - wanted->window.top) * down - wanted->top};
    for (size_t i = 0, used = 0; i < 6; i++)
        used += (size_t)snprintf(text + used, size - used, "%llde-8 ", llround(matrix[i] * 1e8));
}

static rect clip_of(const order *wanted)
{
    region window = wanted->window;
    region shown = region_intersection(wanted->shown, window);
    double across = wanted->width / region_width(window);
    double down = wanted->height / region_height(window);
    if (region_is_empty(shown))
        return (rect){0};
    return (rect){(int)lround((shown.left - window.left) * across),
                  (int)lround((shown.top - window.top) * down),
                  (int)lround((shown.right - window.left) * across),
                  (int)lround((shown.bottom - window.top) * down)};
}

/* Orders the rows from the next one to where they change between bits and bytes. */
static bool order_band(pdf *self)
{
    order *band = &self->coming;
    band->is_bilevel = band->top < self->grey_first || band->top >= self->grey_end;
    band->end = band->top < self->grey_first ? self->grey_first
                : band->is_bilevel           ? band->height
                                             : self->grey_end;
    char matrix[6 * 26];
    write_matrix(self, band, matrix, sizeof matrix);
    rect clip = clip_of(band);
    const char *answer =
        ghostscript_ask(self->renderer, "[%d %d %d %d] [%s] %s %d %d %d draw-page\n", clip.left,
                        clip.top - band->top, clip.right - clip.left, clip.bottom - clip.top,
                        matrix, band->any_part ? "0.5" : "0", band->width, band->end - band->top,
                        band->is_bilevel ? 2 : 256);
    return read_numbers(self, answer, NULL, 0);
}

static void note_grey(pdf *self, const uint8_t *ink, int y)
{
    double mm_a_row = region_height(self->coming.window) / self->coming.height;
    if (has_grey(ink, self->coming.width)) {
        self->grey_top = fmin(self->grey_top, (y - 1) * mm_a_row);
        self->grey_bottom = (y + 2) * mm_a_row;
    }
}

static const uint8_t *next_row(void *source, row_format format)
{
    pdf *self = source;
    order *band = &self->coming;
    if (band->top == band->end && !order_band(self))
        return NULL;
    size_t width = (size_t)band->width;
    uint8_t *row = ghostscript_read(self->renderer, band->is_bilevel ? (width + 7) / 8 : width);
    if (!row)
        return NULL;
    pixel_format given = {1, band->is_bilevel ? 1 : 8, .additive = !band->is_bilevel};
    const uint8_t *ink = pixels_convert(given, format, row, width, self->ink);
    if (self->is_survey)
        note_grey(self, ink, band->top);
    band->top++;
    return ink;
}

/* The next answer comes after the rows, whether or not anyone wanted them. */
static bool finish_rows(pdf *self)
{
    while (self->coming.top < self->coming.end)
        if (!next_row(self, self->coming.is_bilevel ? ROW_BITS : ROW_INK))
            return false;
    return true;
}

static bool render(pdf *self, order wanted, int grey_first, int grey_end, page *pixels)
{
    if (!finish_rows(self))
        return false;
    self->coming = wanted;
    self->is_survey = false;
    self->grey_first = grey_first;
    self->grey_end = grey_end;
    *pixels = (page){
        .x = {wanted.width, wanted.width / region_width(wanted.window)},
        .y = {wanted.height, wanted.height / region_height(wanted.window)},
        .bilevel = grey_first == grey_end,
        .bilevel_above = grey_first,
        .bilevel_below = wanted.height - grey_end,
        .next_row = next_row,
        .source = self,
    };
    free(self->ink);
    self->ink = malloc((size_t)wanted.width);
    return self->ink ? order_band(self) : fail_for_memory(self->with->why);
}

static bool render_whole(pdf *self, double per_mm, page *pixels)
{
    region paper = self->paper;
    per_mm = fmin(per_mm, sqrt(MOST_LOOK_PIXELS / (paper.right * paper.bottom)));
    order whole = {.shown = region_grown(paper, 0.49 / per_mm),
                   .width = (int)ceil(paper.right * per_mm),
                   .height = (int)ceil(paper.bottom * per_mm),
                   .any_part = true};
    whole.window = (region){0, 0, whole.width / per_mm, whole.height / per_mm};
    return self->is_surveyed = self->is_survey = render(self, whole, 0, whole.height, pixels);
}

static bool look(void *source, page *pixels)
{
    return render_whole(source, LOOK_PER_MM, pixels);
}

/*
 * Marking pixels by their centres keeps bars true to width. But Ghostscript 10.0 then leaves white
 * lines in a picture that has both a /Mask and an /SMask. A picture's keys are never compressed.
 */
static bool may_have_two_masks(pdf *self)
{
    if (self->is_transparent && self->has_masks < 0)
        self->has_masks = memmem(self->bytes, self->length, "/Mask", 5) != NULL;
    return self->is_transparent && self->has_masks;
}

/*
 * Most labels have no grey, or a logo's worth, and a bit a sample moves an eighth of the bytes. But
 * each band means reading the page again, so a short one is not worth it.
 */
static void find_grey_dots(const pdf *self, const view *seen, int *first, int *end)
{
    double per_mm = seen->height / region_height(seen->window);
    double shortest = self->is_transparent ? seen->height : SHORTEST_BAND_MM * per_mm;
    double top = floor((self->grey_top - seen->window.top) * per_mm);
    double bottom = ceil((self->grey_bottom - seen->window.top) * per_mm);
    bool has_any = top < bottom && top < seen->height && bottom > 0;
    *first = has_any && top > shortest ? (int)top : 0;
    *end = !has_any ? 0 : seen->height - bottom > shortest ? (int)bottom : seen->height;
}

static bool draw(void *source, const view *seen, page *pixels, layout *plan)
{
    pdf *self = source;
    bool is_draft = self->with->chosen->draft;
    int per_dot = is_draft ? 1 : SAMPLES_PER_DOT;
    int grey_first = 0;
    int grey_end = seen->height;
    if (!is_draft) {
        if (!(self->is_surveyed || render_whole(self, GLANCE_PER_MM, pixels)) || !finish_rows(self))
            return false;
        find_grey_dots(self, seen, &grey_first, &grey_end);
    }

    *plan = (layout){.x = {.dots = seen->width, .step = per_dot},
                     .y = {.dots = seen->height, .step = per_dot},
                     .dot_for_dot = is_draft};
    order label = {.window = seen->window,
                   .shown = seen->shown,
                   .width = seen->width * per_dot,
                   .height = seen->height * per_dot,
                   .any_part = may_have_two_masks(self)};
    return render(self, label, grey_first * per_dot, grey_end * per_dot, pixels);
}

/* Any two opposite corners may be given. */
static region box_of(const long *corners)
{
    double x[] = {(double)corners[0], (double)corners[2]};
    double y[] = {(double)corners[1], (double)corners[3]};
    region box = {fmin(x[0], x[1]), fmin(y[0], y[1]), fmax(x[0], x[1]), fmax(y[0], y[1])};
    return region_scaled(box, 1 / THOUSANDTHS);
}

/* The PDF's y runs up the page, and ours down. */
static void lay_paper(pdf *self, region box, int quarters, double mm_per_unit)
{
    static const double turns[4][4] = {{1, 0, 0, -1}, {0, 1, 1, 0}, {-1, 0, 0, 1}, {0, -1, -1, 0}};
    region upright = {box.left, -box.bottom, box.right, -box.top};
    region turned = region_scaled(region_turned(upright, quarters), mm_per_unit);
    for (int i = 0; i < 4; i++)
        self->to_paper[i] = turns[quarters][i] * mm_per_unit;
    self->to_paper[4] = -turned.left;
    self->to_paper[5] = -turned.top;
    self->paper = (region){0, 0, region_width(turned), region_height(turned)};
}

/*
 * Carriers' files are full of slips that viewers forgive, so Ghostscript may mend what it can. In a
 * file that is cut short, though, mending would pass off a page with missing parts as whole.
 */
static bool is_cut_short(const pdf *self)
{
    size_t tail = self->length < 2048 ? self->length : 2048;
    return !memmem(self->bytes + self->length - tail, tail, "%%EOF", 5);
}

static bool start_renderer(pdf *self, int *count)
{
    long pages = 0;
    ghostscript_stop(self->renderer);
    self->pages_opened = 0;
    self->renderer =
        ghostscript_start(self->file, prelude, self->with->while_waiting, self->with->why);
    if (!self->renderer)
        return false;
    ghostscript_allow(self->renderer, self->with->asked->page_seconds);
    const char *strict = is_cut_short(self) ? "true" : "false";
    if (!read_numbers(self, ghostscript_ask(self->renderer, "%s begin-file\n", strict), &pages, 1))
        return false;
    if (pages > MOST_PDF_PAGES)
        return fail_with(self->with->why, "The PDF has %ld pages, past the limit of %d", pages,
                         MOST_PDF_PAGES);
    *count = (int)pages;
    if (pages < 1 && ghostscript_said(self->renderer, "assword"))
        return fail_for_answer(self, "");
    return pages > 0 || fail_with(self->with->why, "The PDF is damaged, or has no pages");
}

static bool open_page(void *source, int index, drawing *opened)
{
    enum { MEDIA_BOX = 0, CROP_BOX = 4, ROTATE = 8, USER_UNIT, TRANSPARENCY, COUNT };
    pdf *self = source;
    long told[COUNT] = {0};
    if (!finish_rows(self) ||
        (self->pages_opened == PAGES_A_RENDERER && !start_renderer(self, &(int){0})))
        return false;
    self->pages_opened++;
    ghostscript_allow(self->renderer, self->with->asked->page_seconds);
    if (!read_numbers(self, ghostscript_ask(self->renderer, "%d describe-page\n", index), told,
                      COUNT))
        return false;

    region media = box_of(told + MEDIA_BOX);
    region cropped = region_intersection(media, box_of(told + CROP_BOX));
    lay_paper(self, region_is_empty(cropped) ? media : cropped,
              (int)(told[ROTATE] / 90 % 4 + 4) % 4,
              (double)told[USER_UNIT] / THOUSANDTHS * MM_PER_POINT);
    self->is_transparent = told[TRANSPARENCY];
    self->is_surveyed = false;
    self->grey_top = 2 * MOST_PDF_SIDE_MM;
    self->grey_bottom = -MOST_PDF_SIDE_MM;
    region paper = self->paper;
    *opened = (drawing){.paper = paper, .look = look, .draw = draw, .source = self};
    if (fmin(paper.right, paper.bottom) >= 1 && fmax(paper.right, paper.bottom) <= MOST_PDF_SIDE_MM)
        return true;
    return fail_with(self->with->why, "It is %.6g x %.6g mm, past the size limits of 1 and %d mm",
                     paper.right, paper.bottom, MOST_PDF_SIDE_MM);
}

static void close_pdf(void *source)
{
    pdf *self = source;
    ghostscript_stop(self->renderer);
    if (self->bytes != MAP_FAILED)
        munmap(self->bytes, self->length);
    close(self->file);
    free(self->ink);
    free(self);
}

bool pdf_open(int file, const reading *with, book *opened)
{
    struct stat status;
    pdf *self = malloc(sizeof *self);
    if (!self)
        return fail_for_memory(with->why);
    *self = (pdf){.with = with, .file = fcntl(file, F_DUPFD_CLOEXEC, 0), .has_masks = -1};
    self->length = fstat(file, &status) == 0 ? (size_t)status.st_size : 0;
    self->bytes = mmap(NULL, self->length, PROT_READ, MAP_PRIVATE, file, 0);
    *opened = (book){.open_page = open_page, .close = close_pdf, .source = self};
    if (self->bytes == MAP_FAILED)
        return fail_with(with->why, "The PDF is empty, or too large for the memory");
    return start_renderer(self, &opened->count);
}
