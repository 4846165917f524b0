#include "tools/charset.h"

#include "jpl/table.h"

#include <iconv.h>
#include <string.h>

#define UNICODE "UTF-32BE"

typedef struct {
    iconv_t handle;
    bool tried;
} converter;

/* Kept open for good, since opening one costs far more than a label's text. */
static struct {
    const char *name;
    converter decoder, encoder;
} charsets[] = {
    [JPL_GBK] = {.name = "GBK"},       [JPL_UTF8] = {.name = "UTF-8"},
    [JPL_BIG5] = {.name = "BIG5"},     [JPL_SHIFT_JIS] = {.name = "SHIFT_JIS"},
    [JPL_EUC_KR] = {.name = "EUC-KR"},
};

static bool open_once(converter *with, const char *to, const char *from)
{
    if (!with->tried)
        with->handle = iconv_open(to, from);
    with->tried = true;
    return (intptr_t)with->handle != -1;
}

/* The length of the result, or 0 unless all of the input was converted exactly. */
static size_t convert(converter *with, const uint8_t *from, size_t length,
                      uint8_t to[CHARSET_MAX_BYTES])
{
    char copy[CHARSET_MAX_BYTES];
    char *in = memcpy(copy, from, length);
    char *out = (char *)to;
    size_t room = CHARSET_MAX_BYTES;
    return iconv(with->handle, &in, &length, &out, &room) == 0 ? CHARSET_MAX_BYTES - room : 0;
}

size_t charset_decode(jpl_encoding encoding, const uint8_t *bytes, size_t length,
                      uint32_t *character)
{
    *character = bytes[0];
    if (*character < 0x80)
        return 1;
    converter *decoder = &charsets[encoding].decoder;
    if (!open_once(decoder, UNICODE, charsets[encoding].name))
        return 0;
    for (size_t taken = 1; taken <= length && taken <= CHARSET_MAX_BYTES; taken++) {
        uint8_t wide[CHARSET_MAX_BYTES];
        if (convert(decoder, bytes, taken, wide)) {
            *character = (uint32_t)wide[1] << 16U | (uint32_t)wide[2] << 8U | wide[3];
            return taken;
        }
    }
    return 0;
}

size_t charset_encode(jpl_encoding encoding, uint32_t character, uint8_t bytes[CHARSET_MAX_BYTES])
{
    bytes[0] = (uint8_t)character;
    if (character < 0x80)
        return 1;
    converter *encoder = &charsets[encoding].encoder;
    uint8_t wide[] = {0, (uint8_t)(character >> 16U), (uint8_t)(character >> 8U), bytes[0]};
    if (!open_once(encoder, charsets[encoding].name, UNICODE))
        return 0;
    return convert(encoder, wide, sizeof wide, bytes);
}

uint32_t charset_look_alike(uint32_t character)
{
    static const uint32_t pairs[][2] = {
        {0xA5, 0xFFE5}, {0xA2, 0xFFE0}, {0xA3, 0xFFE1}, {0x20A9, 0xFFE6}, /* money */
        {0xA0, ' '},    {0x2009, ' '},  {0x202F, ' '},  {0x2011, '-'},
        {0x2212, '-'},  {0xB5, 0x3BC},  {0x2022, 0xB7}, {0x30FB, 0xB7}};
    for (size_t i = 0; i < JPL_COUNT(pairs); i++)
        if (pairs[i][0] == character)
            return pairs[i][1];
    return 0;
}

static char narrow_form(uint32_t character)
{
    enum { FIRST = 0xFF01, LAST = 0xFF5E, SPACE = 0x3000, FULL_STOP = 0x3002 };
    if (character == SPACE || character == FULL_STOP)
        return character == SPACE ? ' ' : '.';
    char narrow = (char)(character >= FIRST && character <= LAST ? character - FIRST + '!' : 0);
    return (char)(narrow == '"' || narrow == '\'' ? 0 : narrow);
}

size_t charset_narrow(char *text, size_t length)
{
    size_t kept = 0;
    for (size_t at = 0; at < length;) {
        uint32_t character;
        size_t used = charset_decode(JPL_UTF8, (uint8_t *)text + at, length - at, &character);
        if (used && narrow_form(character)) {
            text[kept++] = narrow_form(character);
            at += used;
        } else {
            text[kept++] = text[at++];
        }
    }
    return kept;
}

const char *charset_name(jpl_encoding encoding)
{
    return charsets[encoding].name;
}

jpl_encoding charset_after(jpl_encoding encoding, const jpl_command *command)
{
    if (command->op == JPL_INIT)
        return JPL_GBK;
    if (command->op == JPL_ENCODING && command->value < JPL_COUNT(charsets) &&
        charsets[command->value].name)
        return (jpl_encoding)command->value;
    return encoding;
}
