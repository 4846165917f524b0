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
