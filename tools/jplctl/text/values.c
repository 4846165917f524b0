#include "tools/jplctl/text/values.h"

#include "tools/charset.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

static const jpl_choice flag_words[] = {{"yes", 1},  {"no", 0},    {"on", 1}, {"off", 0},
                                        {"true", 1}, {"false", 0}, {0}};

void list_add(char list[LIST_SIZE], const char *name)
{
    size_t used = strlen(list);
    snprintf(list + used, LIST_SIZE - used, "%s%s", used ? ", " : "", name);
}

static const jpl_choice *find_choice(const jpl_choice *choices, span name)
{
    for (const jpl_choice *choice = choices; choice && choice->name; choice++)
        if (span_is(name, choice->name))
            return choice;
    return NULL;
}

const jpl_choice *value_choice(const jpl_field *field, span name)
{
    return find_choice(field->choices, name);
}

/* Takes the leading digits, of which there must be one. What is too large stays too large. */
static bool take_digits(span *text, int base, uint64_t *number)
{
    const char *first = text->start;
    for (*number = 0; text->start < text->end; text->start++) {
        int digit = hex_digit(*text->start);
        if (digit < 0 || digit >= base)
            break;
        if (*number <= UINT32_MAX)
            *number = *number * (unsigned)base + (unsigned)digit;
    }
    return text->start > first;
}

static bool whole_number(span text, uint64_t *number)
{
    bool hex = span_length(text) > 2 && span_is((span){text.start, text.start + 2}, "0x");
    text.start += hex ? 2 : 0;
    return take_digits(&text, hex ? 16 : 10, number) && !span_length(text);
}

static bool millimetres(span text, unsigned dots_per_mm, uint64_t *dots)
{
    uint64_t microns;
    if (!take_digits(&text, 10, &microns))
        return false;
    microns *= 1000;
    if (span_length(text) && *text.start == '.') {
        unsigned worth = 100;
        for (text.start++; span_length(text) && *text.start >= '0' && *text.start <= '9';
             worth /= 10)
            microns += worth * (unsigned)(*text.start++ - '0');
    }
    *dots = (microns * dots_per_mm + 500) / 1000;
    words_skip_blanks(&text);
    return span_is(text, "mm");
}

static bool is_length(const jpl_field *field)
{
    return field->rule == JPL_RULE_BARCODE_HEIGHT ||
           (field->bits == 16 && field->rule != JPL_RULE_SPEED);
}

static bool refuse_value(const place *at, const jpl_field *field, span text)
{
    char wanted[LIST_SIZE] = "";
    for (const jpl_choice *choice = field->choices; choice && choice->name; choice++)
        list_add(wanted, choice->name);
    if (field->rule == JPL_RULE_FLAG)
        list_add(wanted, "yes or no");
    else if (is_length(field))
        list_add(wanted, "dots or millimetres from 0 up, as in 20 or 2.5mm");
    else if (!field->choices)
        list_add(wanted, "a whole number");
    return refuse_at(at, "%s is \"%.*s\", but takes %s", field->name, SHOWN(text), wanted);
}

bool value_of_field(const place *at, const jpl_model *model, const jpl_field *field, span text,
                    uint32_t *value)
{
    const jpl_choice *named =
        find_choice(field->rule == JPL_RULE_FLAG ? flag_words : field->choices, text);
    uint64_t number = named ? named->value : 0;
    if (!named && !whole_number(text, &number) &&
        !(is_length(field) && millimetres(text, model->dots_per_mm, &number)))
        return refuse_value(at, field, text);
    if (number > UINT32_MAX)
        return refuse_at(at, "%s is %.*s, which is far too large", field->name, SHOWN(text));
    *value = (uint32_t)number;
    return !field->choices || jpl_choice_name(field, *value) || refuse_value(at, field, text);
}

/* These take one character off `text`, and return the number of its bytes: 0 after a message. */

static size_t take_escape(const place *at, span *text, uint8_t *byte)
{
    static const char letters[] = "\\\"'nrt";
    static const char meanings[] = "\\\"'\n\r\t";
    const char *escape = text->start;
    const char *letter = span_length(*text) > 1 ? strchr(letters, escape[1]) : NULL;
    if (letter) {
        *byte = (uint8_t)meanings[letter - letters];
        text->start += 2;
        return 1;
    }
    if (span_length(*text) < 4 || (escape[1] | 0x20) != 'x' || hex_digit(escape[2]) < 0 ||
        hex_digit(escape[3]) < 0)
        return refuse_at(at, "\"%.*s\" starts with no escape; write a backslash as \\\\",
                         SHOWN(*text));
    *byte = (uint8_t)(hex_digit(escape[2]) * 16 + hex_digit(escape[3]));
    text->start += 4;
    return *byte || refuse_at(at, "the data holds a 00 byte, which would end the command");
}

static size_t take_character(const place *at, span *text, jpl_encoding encoding, uint8_t *bytes)
{
    uint32_t character;
    const char *start = text->start;
    size_t taken = charset_decode(JPL_UTF8, (const uint8_t *)start, span_length(*text), &character);
    if (!taken)
        return refuse_at(at, "the text is not valid UTF-8");
    text->start += taken;
    size_t length = charset_encode(encoding, character, bytes);
    if (!length && charset_look_alike(character))
        length = charset_encode(encoding, charset_look_alike(character), bytes);
    /* Some short Chinese words in GBK are valid UTF-8 too, of two bytes a character. */
    if (!length)
        refuse_at(at,
                  "the printer's encoding, %s, has no \"%.*s\" (U+%04" PRIX32 "); choose "
                  "\"encoding utf-8\" if the model has it, or print the text with lp%s",
                  charset_name(encoding), (int)taken, start, character,
                  taken == 2 ? ". If you wrote Chinese there, give --input-encoding GBK" : "");
    return length;
}

bool value_of_string(const place *at, span text, jpl_encoding encoding, jpl_buffer *bytes)
{
    while (span_length(text)) {
        uint8_t encoded[CHARSET_MAX_BYTES];
        size_t length = *text.start == '\\' ? take_escape(at, &text, encoded)
                                            : take_character(at, &text, encoding, encoded);
        if (!length)
            return false;
        if (bytes->length + length > JPL_MAX_STRING)
            return refuse_at(at, "the data is longer than the limit of %d bytes", JPL_MAX_STRING);
        if (!jpl_buffer_append(bytes, encoded, length))
            return refuse_at(at, "out of memory");
    }
    return true;
}
