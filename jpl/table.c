#include "jpl/table.h"

#include "jpl/barcode.h"
#include "jpl/capacity.h"

#include <string.h>

/* clang-format off */
static const jpl_choice turns[] = {{"0", 0}, {"90", 1}, {"180", 2}, {"270", 3}, {0}};
static const jpl_choice fills[] = {{"white", JPL_WHITE}, {"black", JPL_BLACK}, {0}};
static const jpl_choice strokes[] = {
    {"white", JPL_WHITE}, {"black", JPL_BLACK}, {"dashed", JPL_DASHED}, {0}};
static const jpl_choice qr_levels[] = {
    {"L", JPL_QR_L}, {"M", JPL_QR_M}, {"Q", JPL_QR_Q}, {"H", JPL_QR_H}, {0}};
static const jpl_choice stops[] = {
    {"gap-at-tear", JPL_STOP_GAP_AT_TEAR},   {"label-at-head", JPL_STOP_LABEL_AT_HEAD},
    {"mark-at-tear", JPL_STOP_MARK_AT_TEAR}, {"mark-at-head", JPL_STOP_MARK_AT_HEAD}, {0}};
static const jpl_choice encodings[] = {
    {"gbk", JPL_GBK}, {"utf-8", JPL_UTF8}, {"big5", JPL_BIG5}, {"shift-jis", JPL_SHIFT_JIS},
    {"euc-kr", JPL_EUC_KR}, {0}};
/* The printer takes each position as a number or as that number's ASCII digit. */
static const jpl_choice positions[] = {
    {"none", JPL_DIGITS_NONE},   {"above", JPL_DIGITS_ABOVE},
    {"below", JPL_DIGITS_BELOW}, {"both", JPL_DIGITS_BOTH},
    {"ascii-none", '0'}, {"ascii-above", '1'}, {"ascii-below", '2'}, {"ascii-both", '3'}, {0}};

#define FIELD(label, slot, size, kind, ...) \
    {.name = (label), .member = offsetof(jpl_command, slot), .bits = (size), \
     .rule = JPL_RULE_##kind, __VA_ARGS__}
#define RANGE(low, high) .min = (low), .max = (high)
#define ONE_OF(list)     .choices = (list)
#define USUALLY(value)   .optional = true, .usual = (value)
#define ANY              RANGE(0, UINT16_MAX)
#define SOME             RANGE(1, UINT16_MAX)

#define FLAG(slot)     FIELD(#slot, slot, 1, FLAG, RANGE(0, 1), USUALLY(0))
#define RESERVED(size) FIELD("reserved", reserved, size, RESERVED, RANGE(0, 0), USUALLY(0))
#define ROTATE(size)   FIELD("rotate", rotate, size, NUMBER, ONE_OF(turns), USUALLY(0))
#define UNIT(most, usual) FIELD("unit", unit, 8, NUMBER, RANGE(1, most), USUALLY(usual))
#define POINT          FIELD("x", x, 16, X, ANY), FIELD("y", y, 16, Y, ANY)
#define SEGMENT        POINT, FIELD("x2", x2, 16, X, ANY), FIELD("y2", y2, 16, Y, ANY)
#define CORNERS        POINT, FIELD("x2", x2, 16, CORNER_X, ANY), FIELD("y2", y2, 16, CORNER_Y, ANY)
#define STROKE(rule)   FIELD("width", width, 16, rule, SOME, USUALLY(1)), \
                       FIELD("color", color, 8, STROKE_COLOR, ONE_OF(strokes), USUALLY(JPL_BLACK))
#define SCALES         FIELD("scale-x", scale_x, 4, SCALE, RANGE(0, 15), USUALLY(0)), \
                       FIELD("scale-y", scale_y, 4, SCALE, RANGE(0, 15), USUALLY(0))
#define RECTANGLE      FIELD("x", x, 16, BITMAP_X, ANY), FIELD("y", y, 16, BITMAP_Y, ANY), \
                       FIELD("width", width, 16, NUMBER, SOME), \
                       FIELD("height", height, 16, NUMBER, SOME)

static const jpl_field none[] = {{0}};
static const jpl_field page[] = {
    FIELD("x", x, 16, HEAD_X, ANY, USUALLY(0)),
    FIELD("y", y, 16, HEAD_Y, ANY, USUALLY(0)),
    FIELD("width", width, 16, PAGE_WIDTH, SOME),
    FIELD("height", height, 16, PAGE_HEIGHT, SOME),
    FIELD("rotate", rotate, 8, PAGE_TURN, ONE_OF(turns), USUALLY(0)), {0}};
static const jpl_field copies[] = {
    FIELD("copies", copies, 8, NUMBER, RANGE(1, JPL_MAX_COPIES)), {0}};
static const jpl_field feed_to[] = {
    FIELD("stop", stop, 8, NUMBER, ONE_OF(stops), USUALLY(JPL_STOP_GAP_AT_TEAR)),
    FIELD("offset", offset, 16, NUMBER, ANY, USUALLY(0)), {0}};
static const jpl_field text_plain[] = {POINT, {0}};
static const jpl_field text[] = {
    POINT, FIELD("size", size, 16, FONT_SIZE, RANGE(16, 96), USUALLY(24)),
    FLAG(bold), FLAG(underline), FLAG(inverse), FLAG(strike), ROTATE(2), RESERVED(2), SCALES, {0}};
static const jpl_field line_plain[] = {SEGMENT, {0}};
static const jpl_field line[] = {SEGMENT, STROKE(Y), {0}};
static const jpl_field box_plain[] = {CORNERS, {0}};
static const jpl_field box[] = {CORNERS, STROKE(NUMBER), {0}};
static const jpl_field block[] = {
    CORNERS, FIELD("color", color, 8, NUMBER, ONE_OF(fills), USUALLY(JPL_BLACK)), {0}};
static const jpl_field barcode[] = {
    POINT, FIELD("type", type, 8, BARCODE_TYPE, ONE_OF(jpl_barcode_names), USUALLY(JPL_CODE128)),
    FIELD("height", height, 8, BARCODE_HEIGHT, SOME, USUALLY(64)), UNIT(4, 2), ROTATE(8), {0}};
static const jpl_field digits[] = {FIELD("position", value, 8, NUMBER, ONE_OF(positions)), {0}};
/* The manuals give a unit of 1 to 4, yet Huangsheng's own test uses 8. */
static const jpl_field qr[] = {
    FIELD("version", version, 8, NUMBER, RANGE(0, JPL_MAX_QR_VERSION), USUALLY(0)),
    FIELD("ecc", ecc, 8, QR_ECC, ONE_OF(qr_levels), USUALLY(JPL_QR_M)),
    POINT, UNIT(8, 4), ROTATE(8), {0}};
static const jpl_field pdf417[] = {
    FIELD("columns", columns, 8, NUMBER, RANGE(1, 30), USUALLY(4)),
    FIELD("ecc", ecc, 8, NUMBER, RANGE(0, 8), USUALLY(2)),
    FIELD("ratio", ratio, 8, NUMBER, RANGE(1, 255), USUALLY(3)),
    POINT, UNIT(3, 2), ROTATE(8), {0}};
static const jpl_field bitmap_plain[] = {RECTANGLE, {0}};
static const jpl_field bitmap[] = {RECTANGLE, FLAG(inverse), ROTATE(2), RESERVED(5), SCALES, {0}};
static const jpl_field speed[] = {FIELD("limit", value, 16, SPEED, SOME), {0}};
static const jpl_field density[] = {FIELD("level", value, 8, NUMBER, RANGE(0, 15)), {0}};
static const jpl_field encoding[] = {FIELD("name", value, 8, NUMBER, ONE_OF(encodings)), {0}};
static const jpl_field ask_status[] = {FIELD("kind", value, 8, NUMBER, RANGE(1, 5)), {0}};
static const jpl_field ask_result[] = {FIELD("id", value, 32, NUMBER, RANGE(0, UINT32_MAX)), {0}};

#define FORM(name, opcode, fields, payload, needs_page) \
    {name, opcode, sizeof(opcode) - 1, fields, JPL_PAYLOAD_##payload, needs_page}
#define ANYWHERE(name, opcode, fields)         FORM(name, opcode, fields, NONE, false)
#define ON_PAGE(name, opcode, fields, payload) FORM(name, opcode, fields, payload, true)

/* No opcode is the start of another, so the reader never has to look ahead. */
const jpl_form jpl_forms[JPL_OP_COUNT] = {
    [JPL_INIT]              = ANYWHERE("init",        "\x1B\x40",     none),
    [JPL_PAGE_DEFAULT]      = ANYWHERE("page",        "\x1A\x5B\x00", none),
    [JPL_PAGE]              = ANYWHERE("page",        "\x1A\x5B\x01", page),
    [JPL_PAGE_END]          = ON_PAGE("end",          "\x1A\x5D\x00", none,         NONE),
    [JPL_PRINT]             = ON_PAGE("print",        "\x1A\x4F\x00", none,         NONE),
    [JPL_PRINT_COPIES]      = ON_PAGE("print",        "\x1A\x4F\x01", copies,       NONE),
    [JPL_FEED]              = ANYWHERE("feed",        "\x1A\x0C\x00", none),
    [JPL_FEED_TO]           = ANYWHERE("feed",        "\x1A\x0C\x01", feed_to),
    [JPL_FEED_LABEL]        = ANYWHERE("feed-label",  "\x1A\x0C\x30", none),
    [JPL_TEXT_PLAIN]        = ON_PAGE("text",         "\x1A\x54\x00", text_plain,   STRING),
    [JPL_TEXT]              = ON_PAGE("text",         "\x1A\x54\x01", text,         STRING),
    [JPL_LINE_PLAIN]        = ON_PAGE("line",         "\x1A\x5C\x00", line_plain,   NONE),
    [JPL_LINE]              = ON_PAGE("line",         "\x1A\x5C\x01", line,         NONE),
    [JPL_BOX_PLAIN]         = ON_PAGE("box",          "\x1A\x26\x00", box_plain,    NONE),
    [JPL_BOX]               = ON_PAGE("box",          "\x1A\x26\x01", box,          NONE),
    [JPL_BLOCK]             = ON_PAGE("block",        "\x1A\x2A\x00", block,        NONE),
    [JPL_BARCODE]           = ON_PAGE("barcode",      "\x1A\x30\x00", barcode,      STRING),
    [JPL_DIGITS]            = ANYWHERE("digits",      "\x1D\x48",     digits),
    [JPL_QR]                = ON_PAGE("qr",           "\x1A\x31\x00", qr,           STRING),
    [JPL_PDF417]            = ON_PAGE("pdf417",       "\x1A\x31\x01", pdf417,       STRING),
    [JPL_BITMAP_PLAIN]      = ON_PAGE("plain-bitmap", "\x1A\x21\x00", bitmap_plain, DOTS),
    [JPL_BITMAP]            = ON_PAGE("bitmap",       "\x1A\x21\x01", bitmap,       DOTS),
    [JPL_SELF_TEST]         = ANYWHERE("selftest",    "\x12\x54",     none),
    [JPL_CUT_FULL]          = ANYWHERE("cut",         "\x1B\x69",     none),
    [JPL_CUT_PARTIAL]       = ANYWHERE("partial-cut", "\x1B\x6D",     none),
    [JPL_SPEED]             = ANYWHERE("speed",       "\x1F\x28\x73\x02\x00", speed),
    [JPL_DENSITY]           = ANYWHERE("density",     "\x12\x23",     density),
    [JPL_CHINESE]           = ANYWHERE("chinese",     "\x1C\x26",     none),
    [JPL_ENCODING]          = ANYWHERE("encoding",    "\x1B\x39",     encoding),
    [JPL_ASK_STATUS]        = ANYWHERE("ask-status",  "\x10\x04",     ask_status),
    [JPL_ASK_RESULT]        = ANYWHERE("ask-result",  "\x1D\x28\x48\x06\x00\x30\x30", ask_result),
    [JPL_ASK_DRAINED]       = ANYWHERE("ask-drained", "\x1D\x72\x01", none),
    [JPL_FEED_BACK]         = ANYWHERE("feed-back",   "\x1A\x0C\xFF", none),
    [JPL_CALIBRATE]         = ANYWHERE("calibrate",   "\x1F\x63",     none),
    [JPL_LABEL_MODE]        = ANYWHERE("label-mode",        "\x1F\x28\x4C\x01\x00\x31", none),
    [JPL_RECEIPT_MODE]      = ANYWHERE("receipt-mode",      "\x1F\x28\x4C\x01\x00\x00", none),
    [JPL_DAPU_LABEL_MODE]   = ANYWHERE("dapu-label-mode",   "\x1F\x2D\x4D\x01\x01", none),
    [JPL_DAPU_RECEIPT_MODE] = ANYWHERE("dapu-receipt-mode", "\x1F\x2D\x4D\x01\x02", none),
    [JPL_MARK_ON]           = ANYWHERE("mark-on",  "\x1F\x1B\x1F\x80\x04\x05\x06\x44", none),
    [JPL_MARK_OFF]          = ANYWHERE("mark-off", "\x1F\x1B\x1F\x80\x04\x05\x06\x66", none),
};
/* clang-format on */

uint32_t jpl_field_get(const jpl_field *field, const jpl_command *command)
{
    uint32_t value;
    memcpy(&value, (const char *)command + field->member, sizeof value);
    return value;
}

void jpl_field_set(const jpl_field *field, jpl_command *command, uint32_t value)
{
    memcpy((char *)command + field->member, &value, sizeof value);
}

const char *jpl_choice_name(const jpl_field *field, uint32_t value)
{
    for (const jpl_choice *choice = field->choices; choice && choice->name; choice++)
        if (choice->value == value)
            return choice->name;
    return NULL;
}
