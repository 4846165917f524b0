#include "document/text.h"

#include "delivery/output.h"
#include "document/charset.h"
#include "document/fit.h"

#include <cairo-pdf.h>
#include <pango/pangocairo.h>
#include <stdlib.h>
#include <string.h>

#ifdef __SANITIZE_ADDRESS__
/*
 * fontconfig links its configuration by offsets, which the leak checker cannot follow. This is
 * here and not in the tests' environment, which cupsd keeps from its filters.
 */
const char *__lsan_default_suppressions(void);
__attribute__((weak)) const char *__lsan_default_suppressions(void)
{
    return "leak:libfontconfig.so\n";
}

const char *__lsan_default_options(void);
__attribute__((weak)) const char *__lsan_default_options(void)
{
    return "print_suppressions=0";
}
#endif

/* In points. Text that does not fit one label at the least size goes on to more. */
static const double LARGEST_SIZE = 32, LEAST_SIZE = 8, LONG_TEXT_SIZE = 9, SIZE_STEP = 0.25;

/* An address reads better with its own lines, if that does not make it much smaller. */
static const double WORTH_KEEPING_LINES = 0.5;

/* A monospaced font's character and line, as shares of its size. */
static const double CHARACTER_WIDTH = 0.602, LINE_HEIGHT = 1.17;

/* No label holds more bytes than this, and no line of text is slow to break at this length. */
enum { MOST_ON_ONE_LABEL = 30000 };

typedef struct {
    const page_options *asked;
    cairo_t *cairo;
    PangoLayout *layout;
    PangoFontDescription *font;
    region frame;   /* inside the margins, in points */
    double stretch; /* of the characters' width */
    double y;       /* of the next line, from the frame's top */
    int pages, missing_characters;
} typesetter;

/* Runs of spaces inside a line are columns, which only a monospaced font keeps. */
static bool has_columns(const char *text)
{
    int lines = 0;
    for (const char *at = text; *at && (at = strstr(at + 1, "  ")) != NULL;)
        if (at[-1] != ' ' && at[-1] != '\n' && at[-1] != '.' && !strchr("\n", at[strspn(at, " ")]))
            lines++;
    return lines > 1;
}

static void set_size(typesetter *self, double points, PangoWrapMode wrap)
{
    pango_font_description_set_absolute_size(self->font, points * PANGO_SCALE);
    pango_layout_set_font_description(self->layout, self->font);
    pango_layout_set_wrap(self->layout, wrap);
}

static bool fits(typesetter *self, double points, bool may_wrap)
{
    PangoRectangle box;
    set_size(self, points, PANGO_WRAP_WORD);
    pango_layout_get_extents(self->layout, NULL, &box);
    double height = self->asked->lpi > 0
                        ? pango_layout_get_line_count(self->layout) * 72 / self->asked->lpi
                        : pango_units_to_double(box.height);
    return box.width <= pango_layout_get_width(self->layout) &&
           height <= region_height(self->frame) &&
           (may_wrap || !pango_layout_is_wrapped(self->layout));
}

/* 0 if not even the least size fits. */
static double largest_size(typesetter *self, double least, double most, bool may_wrap)
{
    if (!fits(self, least, may_wrap))
        return 0;
    if (fits(self, most, may_wrap))
        return most;
    while (most - least > SIZE_STEP) {
        double middle = (least + most) / 2;
        *(fits(self, middle, may_wrap) ? &least : &most) = middle;
    }
    return least;
}

static double choose_size(typesetter *self, size_t length)
{
    const page_options *asked = self->asked;
    double for_lines = asked->lpi > 0 ? 72 / asked->lpi / LINE_HEIGHT : LARGEST_SIZE;
    if (asked->cpi > 0)
        return asked->lpi > 0 ? for_lines : 72 / asked->cpi / CHARACTER_WIDTH;
    double least = fmin(LEAST_SIZE, for_lines);
    double wrapped = length < MOST_ON_ONE_LABEL ? largest_size(self, least, for_lines, true) : 0;
    if (wrapped == 0)
        return fmin(LONG_TEXT_SIZE, for_lines);
    double unwrapped =
        largest_size(self, fmax(least, wrapped * WORTH_KEEPING_LINES), wrapped, false);
    return unwrapped > 0 ? unwrapped : wrapped;
}

static void end_page(typesetter *self)
{
    cairo_show_page(self->cairo);
    self->pages++;
    self->y = 0;
}

static void draw_line(typesetter *self, PangoLayoutIter *lines)
{
    PangoRectangle box;
    pango_layout_iter_get_line_extents(lines, NULL, &box);
    double own_height = pango_units_to_double(box.height);
    double height = self->asked->lpi > 0 ? 72 / self->asked->lpi : own_height;
    double ascent = pango_units_to_double(pango_layout_iter_get_baseline(lines) - box.y);
    PangoLayoutLine *line = pango_layout_iter_get_line_readonly(lines);
    bool overflows = self->y > 0 && self->y + height > region_height(self->frame) + 0.01;
    if (overflows && !line->length)
        return;
    if (overflows)
        end_page(self);

    cairo_save(self->cairo);
    cairo_translate(self->cairo, self->frame.left, self->frame.top + self->y);
    cairo_scale(self->cairo, self->stretch, 1);
    cairo_move_to(self->cairo, pango_units_to_double(box.x), ascent * height / own_height);
    pango_cairo_show_layout_line(self->cairo, line);
    cairo_restore(self->cairo);
    self->y += height;
}

/* The end of the first piece that is short enough: at a line's end, or else between words. */
static size_t piece_length(const char *text, size_t length)
{
    if (length <= MOST_ON_ONE_LABEL)
        return length;
    const char *end = memrchr(text, '\n', MOST_ON_ONE_LABEL);
    end = end ? end : memrchr(text, ' ', MOST_ON_ONE_LABEL);
    return (size_t)((end ? end : g_utf8_prev_char(text + MOST_ON_ONE_LABEL)) - text);
}

static void draw_section(typesetter *self, const char *text)
{
    size_t length = strlen(text);
    bool is_monospaced = self->asked->cpi > 0 || has_columns(text);
    pango_font_description_set_family(self->font, is_monospaced ? "monospace" : "sans-serif");
    pango_layout_set_text(self->layout, text, (int)piece_length(text, length));
    set_size(self, choose_size(self, length), PANGO_WRAP_WORD_CHAR);

    for (size_t at = 0, taken; at < length; at += taken + !!strchr("\n ", text[at + taken])) {
        taken = piece_length(text + at, length - at);
        pango_layout_set_text(self->layout, text + at, (int)taken);
        self->missing_characters += pango_layout_get_unknown_glyphs_count(self->layout);
        PangoLayoutIter *lines = pango_layout_get_iter(self->layout);
        do
            draw_line(self, lines);
        while (pango_layout_iter_next_line(lines));
        pango_layout_iter_free(lines);
    }
    end_page(self);
}

/* A form feed ends a label, but makes no blank one. */
static void draw_sections(typesetter *self, char *text)
{
    char *rest;
    for (char *section = strtok_r(text, "\f", &rest); section;
         section = strtok_r(NULL, "\f", &rest)) {
        g_strchomp(section);
        if (*section)
            draw_section(self, section + (section != text && *section == '\n'));
    }
}

static double margin_of(const page_options *asked, unsigned side, double given, double usual)
{
    return (asked->margins_given & side ? given : usual) / MM_PER_POINT;
}

static region choose_frame(double width_mm, double height_mm, const page_options *asked)
{
    double usual = fmin(fmax(0.05 * fmin(width_mm, height_mm), 1.5), 4);
    region given = asked->margins_mm;
    return (region){margin_of(asked, POSITION_LEFT, given.left, usual),
                    margin_of(asked, POSITION_TOP, given.top, usual),
                    width_mm / MM_PER_POINT - margin_of(asked, POSITION_RIGHT, given.right, usual),
                    height_mm / MM_PER_POINT -
                        margin_of(asked, POSITION_BOTTOM, given.bottom, usual)};
}

/* Hinting fits type to a screen's pixels, which are points here. */
static PangoLayout *new_layout(void)
{
    PangoFontMap *fonts = pango_cairo_font_map_new();
    PangoContext *context = pango_font_map_create_context(fonts);
    cairo_font_options_t *options = cairo_font_options_create();
    cairo_font_options_set_hint_metrics(options, CAIRO_HINT_METRICS_OFF);
    cairo_font_options_set_hint_style(options, CAIRO_HINT_STYLE_NONE);
    pango_cairo_context_set_font_options(context, options);
    pango_context_set_round_glyph_positions(context, FALSE);
    PangoLayout *made = pango_layout_new(context);
    PangoAttrList *no_hyphens = pango_attr_list_new();
    pango_attr_list_insert(no_hyphens, pango_attr_insert_hyphens_new(FALSE));
    pango_layout_set_attributes(made, no_hyphens);

    pango_attr_list_unref(no_hyphens);
    cairo_font_options_destroy(options);
    g_object_unref(context);
    g_object_unref(fonts);
    return made;
}

static void typeset(typesetter *self, cairo_surface_t *surface, char *text)
{
    const page_options *asked = self->asked;
    self->cairo = cairo_create(surface);
    self->layout = new_layout();
    self->font = pango_font_description_new();
    self->stretch = asked->cpi > 0 && asked->lpi > 0
                        ? asked->lpi * LINE_HEIGHT / asked->cpi / CHARACTER_WIDTH
                        : 1;
    pango_layout_set_width(self->layout,
                           pango_units_from_double(region_width(self->frame) / self->stretch));
    draw_sections(self, text);
    pango_font_description_free(self->font);
    g_object_unref(self->layout);
    cairo_destroy(self->cairo);
}

static cairo_status_t write_bytes(void *output, const unsigned char *bytes, unsigned length)
{
    return write_all(*(int *)output, bytes, length) ? CAIRO_STATUS_SUCCESS
                                                    : CAIRO_STATUS_WRITE_ERROR;
}

static bool write_pdf(char *text, const reading *with, int output)
{
    region room = fit_room(with->chosen);
    double width = region_width(room);
    double height = fmin(region_height(room), with->chosen->stock_height_mm);
    bool is_sideways = asks_for_landscape(with->asked);
    region paper = {0, 0, is_sideways ? height : width, is_sideways ? width : height};
    typesetter self = {with->asked, .frame = choose_frame(paper.right, paper.bottom, with->asked)};
    if (region_is_empty(region_grown(self.frame, -LEAST_SIZE / 4)))
        return fail_with(with->why, "The margins leave no room for text");

    cairo_surface_t *surface = cairo_pdf_surface_create_for_stream(
        write_bytes, &output, paper.right / MM_PER_POINT, paper.bottom / MM_PER_POINT);
    typeset(&self, surface, text);
    cairo_surface_finish(surface);
    cairo_status_t status = cairo_surface_status(surface);
    cairo_surface_destroy(surface);
    if (status != CAIRO_STATUS_SUCCESS)
        return fail_with(with->why, "The text cannot be set: %s", cairo_status_to_string(status));
    if (self.missing_characters)
        host_say(with->listener, HOST_WARNING,
                 "%d of the text's characters print as boxes. Install a font that has them",
                 self.missing_characters);
    return self.pages || fail_with(with->why, "The text is blank");
}

static const char *end_of_colour_code(const char *text)
{
    bool is_code = text[0] == '\x1B' && text[1] == '[';
    const char *last = is_code ? text + 2 + strspn(text + 2, "0123456789;") : text;
    return is_code && g_ascii_isalpha(*last) ? last : text;
}

/* What cannot be seen in an editor must not change the label. */
static void drop_the_invisible(decoded_text *text)
{
    char *to = text->utf8;
    for (const char *from = text->utf8; from < text->utf8 + text->length; from++) {
        while (*from == '\n' && to > text->utf8 && (to[-1] == ' ' || to[-1] == '\t'))
            to--;
        if (strncmp(from, "\u00A0", 2) == 0) {
            *to++ = ' ';
            from++;
        } else if (*from == '\t' || *from == '\n' || *from == '\f' || !g_ascii_iscntrl(*from)) {
            *to++ = *from;
        } else {
            from = end_of_colour_code(from);
        }
    }
    *to = '\0';
}

static bool read_text(input *in, decoded_text *text, failure *why)
{
    uint8_t *bytes = malloc(MOST_TEXT_BYTES + 1);
    size_t length = bytes ? input_fill(in, bytes, MOST_TEXT_BYTES + 1) : 0;
    if (!bytes)
        fail_for_memory(why);
    else if (length > MOST_TEXT_BYTES)
        fail_with(why, "The text is past the limit of %d MiB", MOST_TEXT_BYTES >> 20);
    else if (input_is_readable(in, why))
        charset_to_utf8(bytes, length, text, why);
    free(bytes);
    return text->utf8;
}

bool text_to_pdf(input *in, const reading *with, int output)
{
    decoded_text text = {0};
    if (!read_text(in, &text, with->why))
        return false;
    if (text.is_guess)
        host_say(with->listener, HOST_WARNING,
                 "The text is read as %s, which is a guess. If it prints wrongly, save it as UTF-8",
                 text.saved_as);
    drop_the_invisible(&text);
    bool written = write_pdf(text.utf8, with, output);
    free(text.utf8);
    return written;
}
