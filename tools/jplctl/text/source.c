#include "tools/jplctl/text/source.h"

#include "document/charset.h"
#include "tools/cli.h"

#include <errno.h>
#include <iconv.h>
#include <stdlib.h>
#include <string.h>

#define DOS_END_OF_FILE 0x1A

static bool starts_with(const jpl_buffer *saved, const char *bytes, size_t length)
{
    return saved->length >= length && memcmp(saved->bytes, bytes, length) == 0;
}

static bool has_mark(const jpl_buffer *saved)
{
    return starts_with(saved, "\xEF\xBB\xBF", 3) || starts_with(saved, "\xFF\xFE", 2) ||
           starts_with(saved, "\xFE\xFF", 2) || starts_with(saved, "\0\0\xFE\xFF", 4);
}

/* A label must not print a guess. So in doubt it is UTF-8, which fails at a line that we can name.
 */
static const char *shown_encoding(const jpl_buffer *saved)
{
    const char *wide = charset_wide(saved->bytes, saved->length);
    /* Label text starts with ASCII, so a zero further on is only a stray one. */
    if (wide)
        return has_mark(saved) || !saved->bytes[0] || !saved->bytes[1] ? wide : "UTF-8";
    decoded_text text;
    failure why = {0};
    if (!saved->length || !charset_to_utf8(saved->bytes, saved->length, &text, &why))
        return "UTF-8";
    free(text.utf8);
    return text.is_guess ? "UTF-8" : text.saved_as;
}

bool source_next_line(span *rest, span *line)
{
    if (rest->start == rest->end)
        return false;
    const char *at = rest->start;
    while (at < rest->end && *at != '\n' && *at != '\r')
        at++;
    *line = (span){rest->start, at};
    if (rest->end - at >= 2 && at[0] == '\r' && at[1] == '\n')
        at++;
    rest->start = at < rest->end ? at + 1 : at;
    return true;
}

static unsigned last_line_number(const jpl_buffer *text)
{
    span rest = {(const char *)text->bytes, (const char *)text->bytes + text->length};
    unsigned number = 1;
    for (span line; source_next_line(&rest, &line);)
        number += line.end < rest.end;
    return number;
}

static bool refuse_bytes(const char *file, const char *encoding, const jpl_buffer *text, char byte)
{
    place at = {file, last_line_number(text)};
    return refuse_at(&at,
                     "the text is not valid %s at the byte %02X; save it as UTF-8, or name its "
                     "encoding, as in --input-encoding GBK or --input-encoding CP1252",
                     encoding, (uint8_t)byte);
}

static bool convert(iconv_t converter, const char *file, const char *encoding,
                    const jpl_buffer *saved, jpl_buffer *text)
{
    char *in = (char *)saved->bytes;
    size_t left = saved->length;
    for (size_t wanted = left + 16;; wanted = left + 16) {
        if (!jpl_buffer_reserve(text, wanted))
            return !cli_fail("out of memory");
        char *out = (char *)text->bytes + text->length;
        size_t room = text->capacity - text->length;
        /* Some converters hold a letter back in case an accent follows; no input flushes it. */
        bool flushing = !left;
        size_t result = iconv(converter, flushing ? NULL : &in, &left, &out, &room);
        text->length = text->capacity - room;
        if (flushing)
            return true;
        if (result == (size_t)-1 && errno != E2BIG)
            return refuse_bytes(file, encoding, text, *in);
    }
}

bool source_decode(const char *file, const jpl_buffer *saved, const char *encoding,
                   jpl_buffer *text, bool *taken_for_gbk)
{
    if (starts_with(saved, "\x1B\x40", 2) || starts_with(saved, "\x1A\x5B", 2))
        return refuse_at(&(place){file, 1},
                         "this is a JPL stream, not text; \"jplctl dump\" turns it into text");
    if (has_mark(saved) || !encoding) {
        encoding = shown_encoding(saved);
        *taken_for_gbk = strncmp(encoding, "GB", 2) == 0;
    }
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        return !cli_fail("iconv knows no encoding \"%s\"", encoding);
    bool converted = convert(converter, file, encoding, saved, text);
    iconv_close(converter);
    if (text->length && text->bytes[text->length - 1] == DOS_END_OF_FILE)
        text->length--;
    return converted;
}

bool source_check_line(const place *at, span line)
{
    if ((size_t)(line.end - line.start) > MAX_LINE_BYTES)
        return refuse_at(at, "the line is longer than the limit of %lu bytes", MAX_LINE_BYTES);
    for (const char *byte = line.start; byte < line.end; byte++)
        if ((uint8_t)*byte < ' ' && *byte != '\t' && *byte != '\f')
            return refuse_at(at, "the control character %02X is not text; in quotes, write \\x%02X",
                             (uint8_t)*byte, (uint8_t)*byte);
    return true;
}
