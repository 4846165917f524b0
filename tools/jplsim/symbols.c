#include "tools/jplsim/symbols.h"

#include "jpl/table.h"
#include "tools/jplsim/report.h"
#include "tools/jplsim/symbology.h"
#include "tools/jplsim/text.h"

#include <string.h>

#define LEGEND_GAP 2

static void note_overhang(const pen *with, const jpl_item *item, int width, int height)
{
    if (!pen_covers(with, width, height))
        report_note(item->offset, "%s: it is %d x %d dots, and runs off the page",
                    jpl_forms[item->command.op].name, width, height);
}

static void draw_legend(const pen *with, int y, const jpl_item *item, const symbol *encoded)
{
    jpl_item text = {
        .offset = item->offset,
        .command = {JPL_BARCODE, .data = encoded->legend, .length = strlen(encoded->legend)}};
    int spare = encoded->modules.width * (int)item->command.unit -
                (int)text.command.length * USUAL_FONT_SIZE / 2;
    draw_text(with, spare > 0 ? spare / 2 : 0, y, &text, JPL_UTF8);
}

static void draw_bars(const pen *with, int top, const jpl_command *barcode, const canvas *modules)
{
    int unit = (int)barcode->unit;
    int height = (int)barcode->height;
    const uint8_t *bars = modules->dots + (modules->height - 1) * modules->width;
    for (int x = 0; x < modules->width; x++) {
        /* The short bars of a postal code are two fifths of the tall ones. */
        int lowered = modules->dots[x] ? 0 : height * 3 / 5;
        if (bars[x])
            pen_fill(with, x * unit, top + lowered, unit, height - lowered, true);
    }
}

static void draw_barcode(const pen *with, const jpl_item *item, const symbol *encoded,
                         jpl_digits digits)
{
    int top = digits & JPL_DIGITS_ABOVE ? USUAL_FONT_SIZE + LEGEND_GAP : 0;
    int bottom = top + (int)item->command.height;
    if (digits & JPL_DIGITS_ABOVE)
        draw_legend(with, 0, item, encoded);
    draw_bars(with, top, &item->command, &encoded->modules);
    if (digits & JPL_DIGITS_BELOW)
        draw_legend(with, bottom + LEGEND_GAP, item, encoded);
    note_overhang(with, item, encoded->modules.width * (int)item->command.unit, bottom);
}

static void draw_matrix(const pen *with, const jpl_item *item, const canvas *modules)
{
    const jpl_command *command = &item->command;
    pen enlarged = *with;
    enlarged.scale_x = (int)command->unit;
    enlarged.scale_y = (int)(command->unit * (command->op == JPL_PDF417 ? command->ratio : 1));
    pen_stamp(&enlarged, 0, 0, modules, true);
    note_overhang(with, item, modules->width * enlarged.scale_x,
                  modules->height * enlarged.scale_y);
}

void draw_symbol(canvas *page, const jpl_item *item, jpl_digits digits)
{
    symbol encoded = {0};
    pen with = pen_for(page, &item->command);
    if (!symbol_encode(&encoded, &item->command))
        report_error(item->offset, "%s: %s", jpl_forms[item->command.op].name, encoded.problem);
    else if (item->command.op == JPL_BARCODE)
        draw_barcode(&with, item, &encoded, digits);
    else
        draw_matrix(&with, item, &encoded.modules);
    canvas_free(&encoded.modules);
}
