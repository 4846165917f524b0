#include "document/label_png.h"

#ifdef HAVE_DOCUMENTS
#include <png.h>
#include <stdlib.h>

static void append_or_give_up(png_structp writer, png_bytep bytes, size_t length)
{
    if (!jpl_buffer_append(png_get_io_ptr(writer), bytes, length))
        png_longjmp(writer, 1);
}

/* libpng's own would write to standard error. */
static void give_up(png_structp writer, png_const_charp message)
{
    (void)message;
    png_longjmp(writer, 1);
}

/* `row` has a byte for each pixel. */
static void write_label(png_structp writer, png_infop info, const label *placed, uint8_t *row)
{
    const bitmap *dots = &placed->dots;
    png_write_info(writer, info);
    png_set_packing(writer);
    png_set_invert_mono(writer);
    for (int y = 0; y < dots->height; y++) {
        for (int x = -placed->left; x < dots->width; x++)
            row[placed->left + x] = x >= 0 && bitmap_get(dots, x, y);
        png_write_row(writer, row);
    }
    png_write_end(writer, NULL);
}

static bool try_to_write(png_structp writer, png_infop info, const label *placed,
                         unsigned dots_per_mm, uint8_t *row)
{
    if (setjmp(png_jmpbuf(writer)))
        return false;
    png_uint_32 per_metre = 1000 * dots_per_mm;
    png_set_IHDR(writer, info, (png_uint_32)(placed->left + placed->dots.width),
                 (png_uint_32)placed->dots.height, 1, PNG_COLOR_TYPE_GRAY, PNG_INTERLACE_NONE,
                 PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
    png_set_pHYs(writer, info, per_metre, per_metre, PNG_RESOLUTION_METER);
    write_label(writer, info, placed, row);
    return true;
}

bool label_png(const label *placed, unsigned dots_per_mm, jpl_buffer *png, failure *why)
{
    uint8_t *row = malloc((size_t)placed->left + (size_t)placed->dots.width);
    png_structp writer = png_create_write_struct(PNG_LIBPNG_VER_STRING, NULL, give_up, NULL);
    png_infop info = png_create_info_struct(writer);
    png_set_write_fn(writer, png, append_or_give_up, NULL);
    bool written = row && info && try_to_write(writer, info, placed, dots_per_mm, row);
    png_destroy_write_struct(&writer, &info);
    free(row);
    return written || fail_for_memory(why);
}

#else

bool label_png(const label *placed, unsigned dots_per_mm, jpl_buffer *png, failure *why)
{
    (void)placed;
    (void)dots_per_mm;
    (void)png;
    return fail_with(why, "This build of the driver cannot write pictures");
}

#endif
