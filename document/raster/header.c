#include "document/raster/header.h"

#include "imaging/settings.h"

#include <math.h>
#include <string.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))

enum { V1_SIZE = sizeof(cups_page_header_t), V2_SIZE = sizeof(cups_page_header2_t) };

/* PWG raster is version 2, big-endian. */
static const raster_kind kinds[] = {
    {"RaSt", V1_SIZE, .big_endian = true},
    {"tSaR", V1_SIZE, .big_endian = false},
    {"RaS2", V2_SIZE, .big_endian = true, .compressed = true},
    {"2SaR", V2_SIZE, .big_endian = false, .compressed = true},
    {"RaS3", V2_SIZE, .big_endian = true},
    {"3SaR", V2_SIZE, .big_endian = false},
    {"UNIR", 32, .big_endian = true, .compressed = true, .apple = true},
};

/* A space without colours is one that we can only name. */
static const struct {
    const char *name;
    unsigned colors;
    bool additive;
} spaces[] = {
    [CUPS_CSPACE_W] = {"W", 1, true},          [CUPS_CSPACE_SW] = {"sGray", 1, true},
    [CUPS_CSPACE_K] = {"K", 1, false},         [CUPS_CSPACE_RGB] = {"RGB", 3, true},
    [CUPS_CSPACE_SRGB] = {"sRGB", 3, true},    [CUPS_CSPACE_ADOBERGB] = {"AdobeRGB", 3, true},
    [CUPS_CSPACE_CMY] = {"CMY", 3, false},     [CUPS_CSPACE_CMYK] = {"CMYK", 4, false},
    [CUPS_CSPACE_RGBA] = {.name = "RGBA"},     [CUPS_CSPACE_RGBW] = {.name = "RGBW"},
    [CUPS_CSPACE_YMC] = {.name = "YMC"},       [CUPS_CSPACE_YMCK] = {.name = "YMCK"},
    [CUPS_CSPACE_KCMY] = {.name = "KCMY"},     [CUPS_CSPACE_KCMYcm] = {.name = "KCMYcm"},
    [CUPS_CSPACE_GMCK] = {.name = "GMCK"},     [CUPS_CSPACE_GMCS] = {.name = "GMCS"},
    [CUPS_CSPACE_WHITE] = {.name = "White"},   [CUPS_CSPACE_GOLD] = {.name = "Gold"},
    [CUPS_CSPACE_SILVER] = {.name = "Silver"}, [CUPS_CSPACE_CIEXYZ] = {.name = "CIEXYZ"},
    [CUPS_CSPACE_CIELab] = {.name = "CIELab"},
};

const raster_kind *raster_kind_of(const uint8_t magic[4])
{
    for (size_t i = 0; i < COUNT(kinds); i++)
        if (memcmp(magic, kinds[i].magic, 4) == 0)
            return &kinds[i];
    return NULL;
}

static uint32_t word_at(const raster_kind *kind, const uint8_t *bytes)
{
    uint32_t word = 0;
    for (int i = 0; i < 4; i++)
        word = word << 8U | bytes[kind->big_endian ? i : 3 - i];
    return word;
}

static void preview_apple(const raster_kind *kind, const uint8_t *bytes,
                          cups_page_header2_t *header)
{
    static const cups_cspace_t apple_spaces[] = {
        CUPS_CSPACE_SW, CUPS_CSPACE_SRGB, CUPS_CSPACE_CIELab, CUPS_CSPACE_ADOBERGB,
        CUPS_CSPACE_W,  CUPS_CSPACE_RGB,  CUPS_CSPACE_CMYK};
    bool known = bytes[1] < COUNT(apple_spaces);
    header->cupsColorSpace = known ? apple_spaces[bytes[1]] : CUPS_CSPACE_DEVICE1;
    unsigned colors = known ? spaces[header->cupsColorSpace].colors : 0;

    header->cupsBitsPerPixel = bytes[0];
    header->cupsBitsPerColor = colors ? bytes[0] / colors : 0;
    header->cupsWidth = word_at(kind, bytes + 12);
    header->cupsHeight = word_at(kind, bytes + 16);
    header->HWResolution[0] = header->HWResolution[1] = word_at(kind, bytes + 20);
    header->cupsBytesPerLine = (unsigned)((uint64_t)header->cupsWidth * bytes[0] / 8);
}

void raster_header_preview(const raster_kind *kind, const uint8_t *bytes,
                           cups_page_header2_t *header)
{
    memset(header, 0, sizeof *header);
    if (kind->apple) {
        preview_apple(kind, bytes, header);
        return;
    }
    for (size_t at = offsetof(cups_page_header2_t, AdvanceDistance); at < kind->header_size;
         at += 4) {
        uint32_t word = word_at(kind, bytes + at);
        memcpy((uint8_t *)header + at, &word, sizeof word);
    }
}

static bool describe_pixels(const cups_page_header2_t *header, pixel_format *format, failure *why)
{
    unsigned space = header->cupsColorSpace;
    if (space >= COUNT(spaces) || !spaces[space].colors)
        return fail_with(why,
                         "The colour space %s (%u) is not supported: use black, grey, RGB or CMYK",
                         space < COUNT(spaces) ? spaces[space].name : "ICC or DeviceN", space);

    *format =
        (pixel_format){spaces[space].colors, header->cupsBitsPerColor, spaces[space].additive};
    if (format->bits != 1 && format->bits != 8 && format->bits != 16)
        return fail_with(why, "%u bits a colour are not supported: use 1, 8 or 16", format->bits);
    if (format->colors > 1 && header->cupsColorOrder != CUPS_ORDER_CHUNKED)
        return fail_with(why, "The banded and planar colour orders are not supported: use chunked");
    if (header->cupsBitsPerPixel != pixel_bits(*format))
        return fail_with(why, "%u bits a pixel disagree with %s at %u bits a colour",
                         header->cupsBitsPerPixel, spaces[space].name, format->bits);
    return true;
}

static bool check_dimensions(const cups_page_header2_t *header, failure *why)
{
    const unsigned *dpi = header->HWResolution;
    if (!dpi[0] || !dpi[1] || dpi[0] > MAX_RESOLUTION || dpi[1] > MAX_RESOLUTION)
        return fail_with(why, "The resolution is %u x %u dpi, but must be 1 to %d", dpi[0], dpi[1],
                         MAX_RESOLUTION);
    if (!header->cupsWidth || !header->cupsHeight)
        return fail_with(why, "The page's width or height is zero: %u x %u pixels",
                         header->cupsWidth, header->cupsHeight);
    if (header->NumCopies > MAX_COPIES)
        return fail_with(why, "%u copies are past the limit of %d", header->NumCopies, MAX_COPIES);
    return true;
}

static bool check_size(double width_mm, double height_mm, failure *why)
{
    if (page_size_is_allowed(width_mm, height_mm))
        return true;
    return fail_with(why,
                     "The page is too large: %.6g x %.6g mm, past the size limit of %d x %d mm",
                     width_mm, height_mm, MAX_PAGE_SHORT_MM, MAX_PAGE_LONG_MM);
}

static bool check_line(const cups_page_header2_t *header, failure *why)
{
    unsigned long long needed = (1ULL * header->cupsWidth * header->cupsBitsPerPixel + 7) / 8;
    if (needed > MAX_LINE_BYTES)
        return fail_with(why, "The line length of %llu bytes is past the limit of %d", needed,
                         MAX_LINE_BYTES);
    if (header->cupsBytesPerLine != needed)
        return fail_with(
            why, "The line length of %u bytes disagrees with the width: %u pixels need %llu",
            header->cupsBytesPerLine, header->cupsWidth, needed);
    return true;
}

/* Version 1 has only the whole points, and not every program fills in the fractions. */
static double points(float exact, unsigned whole)
{
    return exact > 0 ? (double)exact : (double)whole;
}

static double covered_mm(unsigned pixels, unsigned dpi)
{
    return pixels * MM_PER_INCH / dpi;
}

static page_axis describe_axis(unsigned pixels, unsigned dpi, double length, double margin)
{
    double spare_mm = length * MM_PER_POINT - covered_mm(pixels, dpi);
    return (page_axis){.pixels = (int)pixels,
                       .pixels_per_mm = dpi / MM_PER_INCH,
                       .length_mm = length * MM_PER_POINT,
                       .margin_mm = fmax(0, fmin(margin * MM_PER_POINT, spare_mm))};
}

bool raster_header_describe(const cups_page_header2_t *header, pixel_format *format, page *sheet,
                            failure *why)
{
    const unsigned *dpi = header->HWResolution;
    double width = points(header->cupsPageSize[0], header->PageSize[0]);
    double height = points(header->cupsPageSize[1], header->PageSize[1]);
    if (!check_dimensions(header, why) || !describe_pixels(header, format, why) ||
        !check_size(covered_mm(header->cupsWidth, dpi[0]), covered_mm(header->cupsHeight, dpi[1]),
                    why) ||
        !check_size(width * MM_PER_POINT, height * MM_PER_POINT, why) || !check_line(header, why))
        return false;

    double left = points(header->cupsImagingBBox[0], header->ImagingBoundingBox[0]);
    double top = points(header->cupsImagingBBox[3], header->ImagingBoundingBox[3]);
    *sheet = (page){
        .x = describe_axis(header->cupsWidth, dpi[0], width, left),
        .y = describe_axis(header->cupsHeight, dpi[1], height, top > 0 ? height - top : 0),
        .whole_points = width == floor(width) && height == floor(height),
        .bilevel = header->cupsBitsPerPixel == 1,
    };
    return true;
}
