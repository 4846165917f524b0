#include "document/pixels.h"

#include <string.h>

unsigned pixel_bits(pixel_format format)
{
    return format.bits == 1 && format.colors == 3 ? 4 : format.bits * format.colors;
}

static void invert(uint8_t *bytes, size_t count)
{
    for (size_t i = 0; i < count; i++)
        bytes[i] = (uint8_t)~bytes[i];
}

static void narrow_to_8_bits(uint8_t *row, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        uint16_t value;
        memcpy(&value, row + 2 * i, sizeof value);
        row[i] = (uint8_t)(value >> 8U);
    }
}

static uint8_t add_black(unsigned ink, unsigned black)
{
    return (uint8_t)(ink + black > 255 ? 255 : ink + black);
}

static unsigned bit_as_byte(const uint8_t *row, size_t index)
{
    return row[index >> 3U] & 0x80U >> (index & 7U) ? 255 : 0;
}

static void mix_bits(unsigned colors, const uint8_t *row, size_t width, uint8_t *ink)
{
    for (size_t x = 0; colors == 1 && x < width; x++)
        ink[x] = (uint8_t)bit_as_byte(row, x);
    for (size_t x = 0; colors > 1 && x < width; x++) {
        size_t first = 4 * x + (colors == 3);
        unsigned mixed = pixels_weigh(bit_as_byte(row, first), bit_as_byte(row, first + 1),
                                      bit_as_byte(row, first + 2));
        ink[x] = add_black(mixed, colors == 4 ? bit_as_byte(row, first + 3) : 0);
    }
}

static void mix_bytes(unsigned colors, const uint8_t *row, size_t width, uint8_t *ink)
{
    for (size_t x = 0; colors == 3 && x < width; x++)
        ink[x] = (uint8_t)pixels_weigh(row[3 * x], row[3 * x + 1], row[3 * x + 2]);
    for (size_t x = 0; colors == 4 && x < width; x++)
        ink[x] =
            add_black(pixels_weigh(row[4 * x], row[4 * x + 1], row[4 * x + 2]), row[4 * x + 3]);
}

const uint8_t *pixels_convert(pixel_format from, row_format to, uint8_t *row, size_t width,
                              uint8_t *scratch)
{
    if (from.additive)
        invert(row, (width * pixel_bits(from) + 7) / 8);
    if (from.bits == 16)
        narrow_to_8_bits(row, width * from.colors);

    if (to == ROW_BITS || (from.colors == 1 && from.bits > 1))
        return row;
    if (from.bits == 1)
        mix_bits(from.colors, row, width, scratch);
    else
        mix_bytes(from.colors, row, width, scratch);
    return scratch;
}
