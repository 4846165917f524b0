#include "document/charset.h"

#include <iconv.h>
#include <stdlib.h>
#include <string.h>

#define UTF8_MARK "\xEF\xBB\xBF"

enum { MOST_GROWTH = 3, END_OF_DOS_FILE = 0x1A, ENOUGH_TO_TELL = 1024 };

static bool starts_with(const void *bytes, size_t length, const char *start, size_t count)
{
    return length >= count && memcmp(bytes, start, count) == 0;
}

/* Each leading byte has another after it, and each of those has one before it. */
static bool is_like_utf8(const uint8_t *bytes, size_t length)
{
    for (size_t i = 1; i < length; i++) {
        bool continues = (bytes[i] & 0xC0U) == 0x80;
        if (continues ? bytes[i - 1] < 0x80 : bytes[i - 1] >= 0xC0)
            return false;
    }
    return true;
}

/*
 * Without a mark, UTF-16 shows by the zero half of its ASCII characters: many of them, or else most
 * of its line ends. A stray NUL in other text is neither.
 */
static const char *unmarked_utf16(const uint8_t *bytes, size_t length)
{
    size_t little = 0;
    size_t big = 0;
    int line_ends = 0;
    size_t units = (length < ENOUGH_TO_TELL ? length : ENOUGH_TO_TELL) / 2;
    for (const uint8_t *unit = bytes; unit < bytes + 2 * units; unit += 2) {
        if (!unit[0] && !unit[1])
            return NULL;
        little += !unit[1];
        big += !unit[0];
        if (unit[0] == '\n' || unit[1] == '\n')
            line_ends += unit[0] && unit[1] ? -1 : 1;
    }
    bool is_shown =
        4 * (little + big) >= units || (line_ends > 0 && !is_like_utf8(bytes, 2 * units));
    if (length % 2 || little == big || !is_shown)
        return NULL;
    return little > big ? "UTF-16LE" : "UTF-16BE";
}

const char *charset_wide(const uint8_t *bytes, size_t length)
{
    if (starts_with(bytes, length, "\xFF\xFE\0\0", 4))
        return "UTF-32LE";
    if (starts_with(bytes, length, "\0\0\xFE\xFF", 4))
        return "UTF-32BE";
    if (starts_with(bytes, length, "\xFF\xFE", 2))
        return "UTF-16LE";
    if (starts_with(bytes, length, "\xFE\xFF", 2))
        return "UTF-16BE";
    return unmarked_utf16(bytes, length);
}

/* `text` has room for any result. On failure its length is the offset of the bad byte. */
static bool decode_as(const char *name, const uint8_t *bytes, size_t length, decoded_text *text)
{
    /* iconv does not write to its input, though its type says that it may. */
    union {
        const uint8_t *given;
        char *taken;
    } in = {bytes};
    char *out = text->utf8;
    size_t left = length;
    size_t room = length * MOST_GROWTH;
    iconv_t converter = iconv_open("UTF-8", name);
    bool opened = (intptr_t)converter != -1;
    bool whole = opened && iconv(converter, &in.taken, &left, &out, &room) != (size_t)-1;
    if (opened)
        iconv_close(converter);
    text->saved_as = name;
    text->length = whole ? (size_t)(out - text->utf8) : length - left;
    return whole;
}

static bool is_letter(uint8_t byte)
{
    return (byte | 0x20U) >= 'a' && (byte | 0x20U) <= 'z';
}

/*
 * Most Western text is valid GBK too, each accented letter making a rare character with the byte
 * after it. Chinese text keeps to GB 2312's common ones, and has none inside a Latin word.
 */
static void weigh_pairs(const uint8_t *bytes, size_t length, int *chinese, int *western)
{
    bool after_letter = false;
    for (size_t i = 0; i + 1 < length; i++) {
        if (bytes[i] < 0x80) {
            after_letter = is_letter(bytes[i]);
            continue;
        }
        bool common = bytes[i] >= 0xA1 && bytes[i] <= 0xF7 && bytes[i + 1] >= 0xA1;
        bool in_word = after_letter && i + 2 < length && is_letter(bytes[i + 2]);
        if (common && !in_word)
            ++*chinese;
        else if (bytes[i] >= 0xC0 || after_letter)
            ++*western;
        after_letter = false;
        i++;
    }
}

static bool decode_old_encoding(const uint8_t *bytes, size_t length, decoded_text *text)
{
    int chinese = 0;
    int western = 0;
    weigh_pairs(bytes, length, &chinese, &western);
    bool is_gbk = chinese >= western && decode_as("GB18030", bytes, length, text);
    text->is_guess = !is_gbk || chinese <= 2 * western;
    return is_gbk || decode_as("WINDOWS-1252", bytes, length, text);
}

/* A file that begins as UTF-8 beyond ASCII, and then breaks, is damaged rather than old. */
static bool is_broken_utf8(const uint8_t *bytes, size_t valid)
{
    int long_characters = 0;
    for (size_t i = 0; i < valid; i++)
        long_characters += bytes[i] >= 0xE0;
    return starts_with(bytes, valid, UTF8_MARK, 3) || long_characters >= 3;
}

static bool decode(const uint8_t *bytes, size_t length, decoded_text *text)
{
    const char *wide = charset_wide(bytes, length);
    if (wide)
        return decode_as(wide, bytes, length, text);
    return decode_as("UTF-8", bytes, length, text) ||
           (!is_broken_utf8(bytes, text->length) && decode_old_encoding(bytes, length, text));
}

static void tidy(decoded_text *text)
{
    const char *from = text->utf8;
    const char *end = from + text->length;
    char *to = text->utf8;
    if (starts_with(from, text->length, UTF8_MARK, 3))
        from += 3;
    if (from < end && end[-1] == END_OF_DOS_FILE)
        end--;
    for (; from < end; from++)
        if (*from != '\r')
            *to++ = *from;
        else if (from + 1 == end || from[1] != '\n')
            *to++ = '\n';
    *to = '\0';
    text->length = (size_t)(to - text->utf8);
}

bool charset_to_utf8(const uint8_t *bytes, size_t length, decoded_text *text, failure *why)
{
    *text = (decoded_text){.utf8 = malloc(length * MOST_GROWTH + 1)};
    if (!text->utf8)
        return fail_for_memory(why);
    if (decode(bytes, length, text)) {
        tidy(text);
        return true;
    }
    fail_with(why, "The text is not valid %s at byte %zu. Save it as UTF-8",
              text->is_guess ? "UTF-8, UTF-16 or GBK" : text->saved_as, text->length + 1);
    free(text->utf8);
    *text = (decoded_text){0};
    return false;
}
