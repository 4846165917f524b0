#include "document/format.h"

#include "document/charset.h"
#include "document/raster/header.h"

#include <string.h>

#define AT(offset, text) (offset), sizeof(text) - 1, (text)

/* ppd/jpl.types lists the foreign ones too, so that cupsd sends them here to be refused. */
static const struct {
    size_t offset, length;
    const char *bytes;
    file_format format;
} signatures[] = {
    {AT(0, "\x89PNG"), {FORMAT_PNG, "a PNG picture"}},
    {AT(0, "\xFF\xD8\xFF"), {FORMAT_JPEG, "a JPEG picture"}},
    {AT(0, "GIF87a"), {FORMAT_GIF, "a GIF picture"}},
    {AT(0, "GIF89a"), {FORMAT_GIF, "a GIF picture"}},
    {AT(8, "WEBPVP8"), {FORMAT_FOREIGN, "a WebP picture"}},
    {AT(4, "ftyphei"), {FORMAT_FOREIGN, "a HEIC picture"}},
    {AT(4, "ftypmif1"), {FORMAT_FOREIGN, "a HEIC picture"}},
    {AT(4, "ftypavi"), {FORMAT_FOREIGN, "an AVIF picture"}},
    {AT(4, "ftyp"), {FORMAT_FOREIGN, "a video, or a picture like HEIC"}},
    {AT(0, "II*\0"), {FORMAT_FOREIGN, "a TIFF picture"}},
    {AT(0, "MM\0*"), {FORMAT_FOREIGN, "a TIFF picture"}},
    {AT(0, "PK\3\4"), {FORMAT_FOREIGN, "a ZIP archive or an Office document"}},
    {AT(0, "PK\5\6"), {FORMAT_FOREIGN, "a ZIP archive"}},
    {AT(0, "\xD0\xCF\x11\xE0"), {FORMAT_FOREIGN, "an Office document"}},
    {AT(0, "{\\rtf"), {FORMAT_FOREIGN, "an RTF document"}},
    {AT(0, "Rar!\x1A"), {FORMAT_FOREIGN, "a RAR archive"}},
    {AT(0, "7z\xBC\xAF"), {FORMAT_FOREIGN, "a 7-Zip archive"}},
    {AT(0, "%!PS"), {FORMAT_FOREIGN, "PostScript"}},
};

/* Viewers allow for a few bytes before it, which web servers and mail programs leave there. */
static bool has_pdf_header(const uint8_t *head, size_t length)
{
    for (size_t i = 0; i + 8 < length; i++)
        if (memcmp(head + i, "%PDF-", 5) == 0 && head[i + 6] == '.' &&
            (i == 0 || head[i - 1] <= ' ' || head[i - 1] > '~') && head[i + 8] <= ' ')
            return true;
    return length >= 5 && memcmp(head, "%PDF-", 5) == 0;
}

static bool is_control(unsigned character)
{
    return character < ' ' && character != '\b' && (character < '\t' || character > '\r');
}

/* The end of a DOS file, a terminal's colour code, or the padding of a fixed-width export. */
static bool is_stray_control(const uint8_t *head, size_t length, size_t at)
{
    bool is_last = at + 1 == length;
    return (head[at] == 0x1A && is_last) || (head[at] == 0x1B && !is_last && head[at + 1] == '[') ||
           (head[at] == 0 && head[0] >= ' ');
}

/* A printer's stream has control characters, and text has next to none. */
static bool is_text(const uint8_t *head, size_t length)
{
    const char *wide = charset_wide(head, length);
    if (wide && head[0] + head[1] == 0xFF + 0xFE)
        return true;
    size_t size = !wide ? 1 : strstr(wide, "16") ? 2 : 4;
    bool big_endian = wide && strstr(wide, "BE");
    for (size_t at = 0; at + size <= length; at += size) {
        unsigned character = 0;
        for (size_t i = 0; i < size; i++)
            character = character << 8U | head[at + (big_endian ? i : size - 1 - i)];
        if (is_control(character) && !(size == 1 && is_stray_control(head, length, at)))
            return false;
    }
    /* In pairs, a stream's bytes seldom make a control character, but its first byte is one. */
    return size != 2 || !is_control(head[big_endian]);
}

file_format format_of(const uint8_t *head, size_t length)
{
    if (length > FORMAT_HEAD_SIZE)
        length = FORMAT_HEAD_SIZE;
    if (length >= 4 && raster_kind_of(head) && !is_text(head, length))
        return (file_format){FORMAT_RASTER, "a raster"};
    for (size_t i = 0; i < sizeof signatures / sizeof *signatures; i++)
        if (signatures[i].offset + signatures[i].length <= length &&
            memcmp(head + signatures[i].offset, signatures[i].bytes, signatures[i].length) == 0)
            return signatures[i].format;
    if (has_pdf_header(head, length))
        return (file_format){FORMAT_PDF, "a PDF"};
    if (length && is_text(head, length))
        return (file_format){FORMAT_TEXT, "text"};
    return (file_format){FORMAT_UNKNOWN, length ? "of no format that the driver knows" : "empty"};
}
