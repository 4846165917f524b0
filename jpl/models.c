/* The dialects and the models. docs/printers.md says which entries are known and which assumed. */
#include "jpl/table.h"

#include <strings.h>

/* clang-format off */
#define OP(name) JPL_OP_BIT(JPL_##name)

#define COMMON \
    (OP(INIT) | OP(PAGE) | OP(PRINT) | OP(PRINT_COPIES) | OP(FEED) | OP(TEXT_PLAIN) | OP(TEXT) | \
     OP(LINE_PLAIN) | OP(LINE) | OP(BARCODE) | OP(QR) | OP(PDF417) | OP(BITMAP_PLAIN) | \
     OP(BITMAP) | OP(ASK_STATUS))
#define FRAMED_PAGES (OP(PAGE_DEFAULT) | OP(PAGE_END))
#define BOXES        (OP(BOX_PLAIN) | OP(BOX))
#define CUTS         (OP(CUT_FULL) | OP(CUT_PARTIAL))
#define CAYSN_SDK \
    (OP(SELF_TEST) | OP(ASK_RESULT) | OP(ASK_DRAINED) | OP(FEED_BACK) | OP(CALIBRATE) | \
     OP(LABEL_MODE) | OP(RECEIPT_MODE) | OP(MARK_ON) | OP(MARK_OFF))

static const jpl_dialect huangsheng = {
    .name = "Huangsheng",
    .family = JPL_FAMILY_CAYSN,
    .commands = COMMON | CAYSN_SDK | BOXES | OP(BLOCK) | OP(FEED_TO) | OP(FEED_LABEL) |
                OP(DIGITS) | OP(SPEED) | OP(DENSITY) | OP(CHINESE) | OP(ENCODING),
    .page_turns = 1U << 0U | 1U << 2U,
    .dashes = true,
    .scalable_font = true,
    .corner_on_edge = true,
};

static const jpl_dialect kaicong = {
    .name = "Kaicong",
    .family = JPL_FAMILY_CAYSN,
    .commands = COMMON | CAYSN_SDK | FRAMED_PAGES | OP(BLOCK),
    .page_turns = 1U << 0U | 1U << 1U,
    .default_width = 576, .default_height = 1200,
    .free_y = true,
};

static const jpl_dialect dapu = {
    .name = "Dapu",
    .family = JPL_FAMILY_DAPU,
    .commands = COMMON | FRAMED_PAGES | BOXES | OP(FEED_TO) | OP(SELF_TEST) | OP(CALIBRATE) |
                OP(DAPU_LABEL_MODE) | OP(DAPU_RECEIPT_MODE),
    .page_turns = 0xF,
    .default_width = 576, .default_height = 1200,
};

static const jpl_dialect jq = {
    .name = "JQ",
    .family = JPL_FAMILY_JQ,
    .commands = COMMON | FRAMED_PAGES | BOXES | OP(BLOCK) | OP(FEED_TO),
    .page_turns = 1U << 0U | 1U << 1U,
    .default_width = 576, .default_height = 640,
    .buffer_size = 4096,
    .bitmap_rows = 10,
    .wake_ms = 50,
    .init_each_page = true,
    .feed_after_print = true,
    .low_bit_first = true,
    .counts_from_one = true,
    .short_type_list = true,
};

static const jpl_model models[] = {
    /* name, description, dialect, dots/mm, head, longest page, mm/s, extra, cutter, peeler */
    {"jpl-2in",          "Generic JPL 2-inch",         &huangsheng,  8,  384, 1200, 150, CUTS, false, false},
    {"jpl-3in",          "Generic JPL 3-inch",         &huangsheng,  8,  576, 1200, 150, CUTS, false, false},
    {"jpl-4in",          "Generic JPL 4-inch",         &huangsheng,  8,  832, 1200, 150, CUTS, false, false},
    {"jpl-2in-300",      "Generic JPL 2-inch 300 dpi", &huangsheng, 12,  576, 1800, 150, CUTS, false, false},
    {"jpl-3in-300",      "Generic JPL 3-inch 300 dpi", &huangsheng, 12,  864, 1800, 150, CUTS, false, false},
    {"jpl-4in-300",      "Generic JPL 4-inch 300 dpi", &huangsheng, 12, 1248, 1800, 150, CUTS, false, false},
    {"my-lp567",         "MY-LP567",                   &kaicong,     8,  448, 1200, 100, BOXES | OP(FEED_TO), false, true},
    {"kaicong-portable", "Kaicong Portable",           &kaicong,     8,  576, 1200,  60, 0,    false, false},
    {"goojprt-mtp2",     "Goojprt MTP-2",              &kaicong,     8,  384,  936,  60, 0,    false, false},
    {"dapu-q803",        "Dapu DP-Q803P",              &dapu,        8,  576, 1200, 100, CUTS, true,  false},
    {"dapu-eh204",       "Dapu DP-EH204L",             &dapu,        8,  384, 1200, 100, 0,    false, false},
    {"jq-jlp351",        "JQ JLP351",                  &jq,          8,  576, 1200,  60, 0,    false, false},
    {"rexod-rxla561",    "REXOD RXLA-561",             &kaicong,     8,  490,  600, 100, 0,    false, true},
};
/* clang-format on */

const jpl_model *jpl_model_at(size_t index)
{
    return index < JPL_COUNT(models) ? &models[index] : NULL;
}

const jpl_model *jpl_model_find(const char *name)
{
    for (size_t i = 0; name && i < JPL_COUNT(models); i++)
        if (strcasecmp(models[i].name, name) == 0)
            return &models[i];
    return NULL;
}

const jpl_model *jpl_model_default(void)
{
    return jpl_model_find("jpl-4in");
}

bool jpl_model_has(const jpl_model *model, jpl_op op)
{
    return (unsigned)op < JPL_OP_COUNT &&
           ((model->dialect->commands | model->extra_commands) & JPL_OP_BIT(op));
}
