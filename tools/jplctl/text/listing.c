#include "tools/jplctl/text/listing.h"

#include "jpl/escpos.h"
#include "jpl/table.h"
#include "tools/charset.h"

#include <inttypes.h>
#include <string.h>

static void put_hex(FILE *to, const uint8_t *bytes, size_t length, bool spaced)
{
    for (size_t i = 0; i < length; i++) {
        if (spaced)
            putc(' ', to);
        putc("0123456789ABCDEF"[bytes[i] / 16], to);
        putc("0123456789ABCDEF"[bytes[i] % 16], to);
    }
}

static void put_bytes(FILE *to, const uint8_t *bytes, size_t length, uint64_t offset,
                      const char *remark)
{
    fputs("bytes", to);
    put_hex(to, bytes, length, true);
    fprintf(to, "  # offset %" PRIu64 " (0x%" PRIX64 "): %s\n", offset, offset, remark);
}

void listing_end(listing *list)
{
    static const char *const remarks[] = {[JPL_ITEM_PADDING] = "padding",
                                          [JPL_ITEM_UNKNOWN] = "unknown",
                                          [JPL_ITEM_CUT_SHORT] = "a command that is cut short"};
    if (list->loose_count)
        put_bytes(list->to, list->loose, list->loose_count, list->loose_offset,
                  remarks[list->loose_kind]);
    list->loose_count = 0;
}

static void add_loose(listing *list, const jpl_item *item)
{
    /* A 00 after an unknown byte is more likely its parameter than padding. */
    bool goes_on = item->kind == list->loose_kind ||
                   (item->kind == JPL_ITEM_PADDING && list->loose_kind == JPL_ITEM_UNKNOWN);
    if (!goes_on)
        listing_end(list);
    for (size_t i = 0; i < item->length; i++) {
        if (list->loose_count == BYTES_A_LINE)
            listing_end(list);
        if (!list->loose_count) {
            list->loose_kind = item->kind;
            list->loose_offset = item->offset + i;
        }
        list->loose[list->loose_count++] = item->bytes[i];
    }
}

/* Others could steer a terminal, reorder the line, or pass unseen. */
static bool is_visible(uint32_t character)
{
    static const uint32_t hidden[][2] = {{0, 0x1F},        {0x7F, 0x9F},     {0x61C, 0x61C},
                                         {0x200B, 0x200F}, {0x2028, 0x202E}, {0x2060, 0x206F},
                                         {0xE000, 0xF8FF}, {0xFEFF, 0xFEFF}, {0xE0000, 0x10FFFF}};
    for (size_t i = 0; i < JPL_COUNT(hidden); i++)
        if (character >= hidden[i][0] && character <= hidden[i][1])
            return false;
    return true;
}

/* Returns how many bytes it has used. Some characters have two codes, and only one builds back. */
static size_t put_character(FILE *to, const uint8_t *bytes, size_t length, jpl_encoding encoding)
{
    uint32_t character;
    uint8_t again[CHARSET_MAX_BYTES];
    size_t used = charset_decode(encoding, bytes, length, &character);
    if (used && is_visible(character) && charset_encode(encoding, character, again) == used &&
        memcmp(again, bytes, used) == 0) {
        if (character == '"' || character == '\\')
            putc('\\', to);
        fwrite(again, 1, charset_encode(JPL_UTF8, character, again), to);
        return used;
    }
    used += !used;
    for (size_t i = 0; i < used; i++)
        fprintf(to, "\\x%02X", bytes[i]);
    return used;
}

/* A symbol for phones holds UTF-8 whatever the printer's encoding. Two bytes prove too little. */
static bool is_plainly_utf8(const jpl_command *command)
{
    const uint8_t *bytes = command->data;
    size_t longest = 0;
    for (size_t at = 0, used; at < command->length; at += used) {
        used = charset_decode(JPL_UTF8, bytes + at, command->length - at, &(uint32_t){0});
        if (!used)
            return false;
        longest = used > longest ? used : longest;
    }
    return longest > 2;
}

static void put_string(FILE *to, const jpl_command *command, jpl_encoding encoding)
{
    if (encoding != JPL_UTF8 && is_plainly_utf8(command)) {
        encoding = JPL_UTF8;
        fputs(" encoding=utf-8", to);
    }
    const uint8_t *bytes = command->data;
    fputs(" \"", to);
    for (size_t at = 0; at < command->length;)
        at += put_character(to, bytes + at, command->length - at, encoding);
    putc('"', to);
}

static void put_field(FILE *to, const jpl_field *field, uint32_t value, bool named)
{
    putc(' ', to);
    if (named)
        fprintf(to, field->rule == JPL_RULE_FLAG ? "%s" : "%s=", field->name);
    if (field->choices)
        fputs(jpl_choice_name(field, value), to);
    else if (field->rule != JPL_RULE_FLAG)
        fprintf(to, "%" PRIu32, value);
}

static void put_fields(FILE *to, const jpl_command *command)
{
    const jpl_form *form = &jpl_forms[command->op];
    for (const jpl_field *field = form->fields; field->name; field++) {
        uint32_t value = jpl_field_get(field, command);
        /* Without any field, a feed would build back as the shorter command. */
        bool telling = command->op == JPL_FEED_TO && field == form->fields;
        if (value || field->usual || !field->optional || telling)
            put_field(to, field, value, form->fields[1].name || form->needs_page);
    }
}

static void put_rows(FILE *to, const jpl_command *bitmap)
{
    size_t row_length = (bitmap->width + 7) / 8;
    for (size_t at = 0; at < bitmap->length; at += row_length) {
        fputs("    ", to);
        put_hex(to, (const uint8_t *)bitmap->data + at, row_length, false);
        putc('\n', to);
    }
}

/* `objection` is NULL for a command that the model allows. */
static void put_command(const listing *list, const jpl_command *command, const char *objection)
{
    const jpl_form *form = &jpl_forms[command->op];
    fprintf(list->to, "%s%s", objection ? "unchecked " : "", form->name);
    put_fields(list->to, command);
    if (form->payload == JPL_PAYLOAD_STRING)
        put_string(list->to, command, list->encoding);
    if (objection)
        fprintf(list->to, "  # %s", objection);
    putc('\n', list->to);
    if (form->payload == JPL_PAYLOAD_DOTS)
        put_rows(list->to, command);
}

static bool has_words(const jpl_command *command)
{
    for (const jpl_field *field = jpl_forms[command->op].fields; field->name; field++)
        if (field->choices && !jpl_choice_name(field, jpl_field_get(field, command)))
            return false;
    return true;
}

static void add_escpos(listing *list, const jpl_item *item)
{
    char remark[64];
    snprintf(remark, sizeof remark, "ESC/POS, for %s",
             jpl_escpos_find(item->bytes, item->length)->purpose);
    listing_end(list);
    put_bytes(list->to, item->bytes, item->length, item->offset, remark);
}

void listing_add(listing *list, const jpl_item *item)
{
    if (item->kind == JPL_ITEM_ESCPOS) {
        add_escpos(list, item);
        return;
    }
    if (item->kind != JPL_ITEM_COMMAND) {
        add_loose(list, item);
        return;
    }
    listing_end(list);
    bool allowed = jpl_check(&list->checker, &item->command) == JPL_OK;
    if (has_words(&item->command))
        put_command(list, &item->command, allowed ? NULL : list->checker.message);
    else
        put_bytes(list->to, item->bytes, item->length, item->offset, list->checker.message);
    list->encoding = charset_after(list->encoding, &item->command);
}
