#include "tools/jplsim/text.h"

#include "jpl/table.h"
#include "tools/charset.h"
#include "tools/jplsim/font.h"
#include "tools/jplsim/report.h"

#include <inttypes.h>

#define SMALLEST 8
#define LARGEST 255
#define NO_CHARACTER UINT32_MAX

static int size_of(const jpl_command *text)
{
    return text->size >= SMALLEST && text->size <= LARGEST ? (int)text->size : USUAL_FONT_SIZE;
}

static void put_cell(const pen *with, int x, int y, const canvas *cell, const jpl_command *style)
{
    bool ink = !style->inverse;
    int stroke = (cell->height + USUAL_FONT_SIZE / 2) / USUAL_FONT_SIZE;
    if (style->inverse)
        pen_fill(with, x, y, cell->width, cell->height, true);
    for (int shift = 0; shift <= (style->bold ? stroke : 0); shift++)
        pen_stamp(with, x + shift, y, cell, ink);
    if (style->underline)
        pen_fill(with, x, y + cell->height - stroke, cell->width, stroke, ink);
    if (style->strike)
        pen_fill(with, x, y + cell->height / 2, cell->width, stroke, ink);
}

static void report_gap(const jpl_item *text, uint32_t character, uint8_t byte,
                       jpl_encoding encoding)
{
    const char *name = jpl_forms[text->command.op].name;
    if (character == NO_CHARACTER)
        report_note(text->offset, "%s: the byte %02X is no printable character in %s", name, byte,
                    charset_name(encoding));
    else
        report_error(text->offset, "%s: no installed font has U+%04" PRIX32, name, character);
}

static size_t next_character(const uint8_t *at, const uint8_t *end, jpl_encoding encoding,
                             uint32_t *character)
{
    size_t length = charset_decode(encoding, at, (size_t)(end - at), character);
    if (!length || *character < ' ' || (*character >= 0x7F && *character < 0xA0))
        *character = NO_CHARACTER;
    return length ? length : 1;
}

/* No dot of the page is farther than this from the pen, in its own units. */
static int reach(const pen *with)
{
    int span = with->turns % 2 ? with->page->height : with->page->width;
    int start = with->turns % 2 ? with->y : with->x;
    return (with->turns < 2 ? span - start : start) / with->scale_x + 1;
}

void draw_text(const pen *with, int x, int y, const jpl_item *text, jpl_encoding encoding)
{
    int size = size_of(&text->command);
    const uint8_t *at = text->command.data;
    const uint8_t *end = at + text->command.length;
    canvas cell = {0};
    bool reported = false;
    for (size_t length; at < end && x < reach(with); at += length, x += cell.width) {
        uint32_t character;
        length = next_character(at, end, encoding, &character);
        if (!canvas_reset(&cell, length > 1 ? size : size / 2, size)) {
            report_error(text->offset, "text: out of memory");
            return;
        }
        bool drawn = character != NO_CHARACTER && font_draw(&cell, character);
        if (!drawn && !reported)
            report_gap(text, character, *at, encoding);
        reported |= !drawn;
        put_cell(with, x, y, &cell, &text->command);
    }
    canvas_free(&cell);
}
