#include "imaging/symbol_report.h"

#include <stdio.h>

const char *symbol_kind_name(symbol_kind kind)
{
    static const char *const names[] = {
        [SYMBOL_LINEAR] = "barcode",   [SYMBOL_PDF417] = "PDF417 code",
        [SYMBOL_QR] = "QR code",       [SYMBOL_DATA_MATRIX] = "Data Matrix code",
        [SYMBOL_AZTEC] = "Aztec code", [SYMBOL_HAN_XIN] = "Han Xin code"};
    return names[kind];
}

const char *symbol_outcome_words(symbol_outcome outcome)
{
    static const char *const words[] = {
        [SYMBOL_ALIGNED] = "aligned",
        [SYMBOL_LEFT_ALIGNMENT_OFF] = "left as drawn: alignment is off",
        [SYMBOL_LEFT_NO_ROOM] = "left as drawn: there is no room to resize it",
        [SYMBOL_LEFT_ENTANGLED] = "left as drawn: something else is printed on it or joined to it",
        [SYMBOL_LEFT_DOT_BY_DOT] = "left as drawn: the page has a pixel for each dot"};
    return words[outcome];
}

void symbol_warning(const symbol_report *report, long long page_number,
                    char text[SYMBOL_WARNING_SIZE])
{
    static const char *const hindrances[] = {[SYMBOL_ALIGNED] = "no room to grow",
                                             [SYMBOL_LEFT_ALIGNMENT_OFF] = "alignment is off",
                                             [SYMBOL_LEFT_NO_ROOM] = "no room to grow",
                                             [SYMBOL_LEFT_ENTANGLED] =
                                                 "is joined to something else",
                                             [SYMBOL_LEFT_DOT_BY_DOT] = "is drawn dot by dot"};
    /* In whole numbers, since printf's decimal mark follows the locale. */
    int tenths = (int)(report->module_after * 10 + 0.5);
    snprintf(text, SYMBOL_WARNING_SIZE,
             "Page %lld: %s %s has %s of %d.%d dots and %s, so it may not scan. "
             "It needs a label %d mm %s, or less data.",
             page_number, report->kind == SYMBOL_AZTEC ? "an" : "a", symbol_kind_name(report->kind),
             report->kind == SYMBOL_LINEAR ? "bars" : "modules", tenths / 10, tenths % 10,
             hindrances[report->outcome], report->needed_width_mm,
             report->needs_length ? "long" : "wide");
}
