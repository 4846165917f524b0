#include "document/label_notes.h"

#include "delivery/append.h"

#include <math.h>

/* By way of whole numbers, since printf's decimal mark follows the locale. */
static void add_hundredths(label_note *note, double number)
{
    long hundredths = lround(100 * number);
    APPEND(note->text, hundredths % 100 ? "%ld.%02ld" : "%ld", hundredths / 100, hundredths % 100);
}

/* Rounded away from 100%, which would say that nothing was done. */
static void add_scale(label_note *note, const label_report *made)
{
    const double unseen = 0.01;
    double percent = 100 * made->scale;
    if (made->is_exact)
        APPEND(note->text, "one pixel a dot");
    else if (!(percent > 0))
        APPEND(note->text, "fitted to the label");
    else if (percent < 100 - unseen)
        APPEND(note->text, "shrunk to %.0f%%", floor(percent + unseen));
    else if (percent > 100 + unseen)
        APPEND(note->text, "enlarged to %.0f%%", ceil(percent - unseen));
    else
        APPEND(note->text, "at its true size");
}

label_note note_on_layout(const label_report *made)
{
    label_note note = {""};
    APPEND(note.text, "Page %lld", made->page);
    if (made->parts > 1)
        APPEND(note.text, ", label %d of %d", made->part, made->parts);
    APPEND(note.text, ": %s%s%s", made->is_cropped ? "cut out of the sheet, " : "",
           made->is_turned ? "turned, " : "", made->is_moved && !made->is_cropped ? "moved, " : "");
    add_scale(&note, made);
    if (made->leaves_matter_out)
        APPEND(note.text, "; the rest of the sheet is left out");
    if (made->loses_ink)
        APPEND(note.text, "; some of it lies off the label");
    return note;
}

label_note note_on_symbol(const symbol_report *symbol, unsigned dots_per_mm)
{
    label_note note = {""};
    double mm = 1.0 / dots_per_mm;
    APPEND(note.text, "%s at %ld, %ld mm: modules of ", symbol_kind_name(symbol->kind),
           lround(symbol->place.left * mm), lround(symbol->place.top * mm));
    add_hundredths(&note, symbol->module_after);
    APPEND(note.text, " dot%s (", lround(100 * symbol->module_after) == 100 ? "" : "s");
    add_hundredths(&note, symbol->module_after * mm);
    APPEND(note.text, " mm), %s; ", symbol_outcome_words(symbol->outcome));
    if (symbol->should_scan)
        APPEND(note.text, "should scan");
    else
        APPEND(note.text, "MAY NOT SCAN: it needs a label %d mm %s", symbol->needed_width_mm,
               symbol->needs_length ? "long" : "wide");
    return note;
}
