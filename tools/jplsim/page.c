#include "tools/jplsim/page.h"

#include "jpl/escpos.h"
#include "jpl/table.h"
#include "tools/charset.h"
#include "tools/jplsim/report.h"
#include "tools/jplsim/symbols.h"
#include "tools/jplsim/text.h"

#include <inttypes.h>

/* More than any model takes, so that a page that is too large can still be looked at. */
#define MAX_SIDE 2048

/* Real programs send the font height as 00 60. */
#define SWAPPED_FONT_SIZE 0x6000

static int side(uint32_t dots)
{
    return dots < MAX_SIDE ? (int)dots : MAX_SIDE;
}

static void begin_page(page_state *page, const jpl_item *item)
{
    page->begin = item->command;
    page->ended = page->printed = false;
    canvas_free(&page->drawing);
    int width = side(page->checker.page_width);
    int height = side(page->checker.page_height);
    if (width && height && !canvas_reset(&page->drawing, width, height))
        report_error(item->offset, "page: out of memory");
}

/* The text command as the check should see it: without the oddities of real streams. */
static jpl_command forgive_text(const page_state *page, const jpl_item *item)
{
    jpl_command text = item->command;
    if (text.size == SWAPPED_FONT_SIZE) {
        report_note(item->offset, "text: the font height 00 60 is drawn as %d", USUAL_FONT_SIZE);
        text.size = USUAL_FONT_SIZE;
    }
    if (page->drawing.dots &&
        (text.x >= page->checker.page_width || text.y >= page->checker.page_height)) {
        report_note(item->offset, "text: it starts off the page, at x=%" PRIu32 " y=%" PRIu32,
                    text.x, text.y);
        text.x = text.y = 0;
    }
    return text;
}

static bool check(page_state *page, const jpl_item *item)
{
    bool is_text = item->command.op == JPL_TEXT || item->command.op == JPL_TEXT_PLAIN;
    jpl_command command = is_text ? forgive_text(page, item) : item->command;
    bool allowed = jpl_check(&page->checker, &command) == JPL_OK;
    if (!allowed)
        report_error(item->offset, "%s", page->checker.message);
    return allowed;
}

static void note_print(page_state *page, const jpl_item *item)
{
    if (page->printed)
        report_note(item->offset, "print: no manual says that a page survives being printed");
    else if (!page->ended && jpl_model_has(page->checker.model, JPL_PAGE_END))
        report_note(item->offset, "print: the page has no page end");
    page->printed = true;
}

static void write_text(page_state *page, const jpl_item *item)
{
    pen with = pen_for(&page->drawing, &item->command);
    draw_text(&with, 0, 0, item, page->encoding);
}

/* Only the manual that has the command speaks of digits, and it puts them below at first. */
static jpl_digits digits_now(const page_state *page)
{
    if (!jpl_model_has(page->checker.model, JPL_DIGITS))
        return JPL_DIGITS_NONE;
    return page->digits_chosen ? page->digits : JPL_DIGITS_BELOW;
}

static void draw(page_state *page, const jpl_item *item, bool allowed)
{
    const jpl_command *command = &item->command;
    if (page->ended && command->op != JPL_PRINT && command->op != JPL_PRINT_COPIES)
        report_note(item->offset, "%s: it comes after the page end", jpl_forms[command->op].name);
    switch (command->op) {
    case JPL_PAGE_END: page->ended = true; break;
    case JPL_PRINT:
    case JPL_PRINT_COPIES: note_print(page, item); break;
    case JPL_LINE_PLAIN:
    case JPL_LINE: draw_line(&page->drawing, command); break;
    case JPL_BOX_PLAIN:
    case JPL_BOX: draw_box(&page->drawing, command, page->reading); break;
    case JPL_BLOCK: draw_block(&page->drawing, command, page->reading); break;
    case JPL_BITMAP_PLAIN:
    case JPL_BITMAP: draw_bitmap(&page->drawing, command, page->reading); break;
    case JPL_TEXT_PLAIN:
    case JPL_TEXT: write_text(page, item); break;
    default:
        /* What firmware makes of a bad symbol is unknown, and a guess might scan. */
        if (allowed)
            draw_symbol(&page->drawing, item, digits_now(page));
    }
}

static void follow_settings(page_state *page, const jpl_item *item)
{
    const jpl_command *command = &item->command;
    page->encoding = charset_after(page->encoding, command);
    if (command->op == JPL_INIT) {
        page->chinese = page->digits_chosen = false;
    } else if (command->op == JPL_CHINESE) {
        page->chinese = true;
    } else if (command->op == JPL_DIGITS) {
        page->digits_chosen = true;
        page->digits = (jpl_digits)(command->value & JPL_DIGITS_BOTH);
    } else if (command->op == JPL_ENCODING && !page->chinese) {
        report_note(item->offset, "encoding: the manual asks for Chinese mode (1C 26) first");
    }
}

static void obey(page_state *page, const jpl_item *item, bool allowed)
{
    if (allowed)
        follow_settings(page, item);
    switch (item->command.op) {
    case JPL_INIT: canvas_free(&page->drawing); break;
    case JPL_PAGE_DEFAULT:
    case JPL_PAGE: begin_page(page, item); break;
    default:
        if (jpl_forms[item->command.op].needs_page && page->drawing.dots)
            draw(page, item, allowed);
    }
}

void page_take(page_state *page, const jpl_item *item)
{
    if (item->kind == JPL_ITEM_COMMAND) {
        page->lost = false;
        obey(page, item, check(page, item));
    } else if (item->kind == JPL_ITEM_ESCPOS) {
        report_note(item->offset, "%02X %02X is the ESC/POS command for %s, and is left out",
                    item->bytes[0], item->bytes[1],
                    jpl_escpos_find(item->bytes, item->length)->purpose);
    } else if (item->kind == JPL_ITEM_CUT_SHORT) {
        report_error(item->offset, "the stream ends %zu bytes into a command", item->length);
    } else if (item->kind == JPL_ITEM_UNKNOWN && !page->lost) {
        page->lost = true;
        report_error(item->offset, "unknown byte %02X; skipping to the next command",
                     item->bytes[0]);
    }
}

bool page_picture(const page_state *page, canvas *picture)
{
    const canvas *drawing = &page->drawing;
    unsigned turns = page->begin.rotate % 4;
    int x = side(page->begin.x);
    int y = side(page->begin.y);
    int right = x + (turns % 2 ? drawing->height : drawing->width);
    int bottom = y + (turns % 2 ? drawing->width : drawing->height);
    if (!drawing->dots || !canvas_reset(picture, right, bottom))
        return false;
    pen corner = {picture, turns == 1 || turns == 2 ? right : x, turns >= 2 ? bottom : y, turns, 1,
                  1};
    pen_stamp(&corner, 0, 0, drawing, true);
    return true;
}

void page_free(page_state *page)
{
    canvas_free(&page->drawing);
}
