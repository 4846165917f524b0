#include "document/picture/canvas.h"
#include "document/pixels.h"

#include <png.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    png_structp png;
    png_infop info;
    canvas *onto;
    uint8_t *row, *exif;
} decoder;

static void give_up(png_structp png, const char *message)
{
    fail_with(png_get_error_ptr(png), "The PNG file cannot be read: %s", message);
    png_longjmp(png, 1);
}

static void ignore_warning(png_structp png, const char *message)
{
    (void)png;
    (void)message;
}

static void supply_bytes(png_structp png, uint8_t *bytes, size_t wanted)
{
    if (input_fill(png_get_io_ptr(png), bytes, wanted) < wanted)
        png_error(png, "it is cut short");
}

static bool begin(decoder *self)
{
    static const char mark[] = "Exif\0";
    png_uint_32 length = 0;
    uint8_t *exif = NULL;
    png_get_eXIf_1(self->png, self->info, &length, &exif);
    if (exif && (self->exif = malloc(sizeof mark + length))) {
        memcpy(self->exif, mark, sizeof mark);
        memcpy(self->exif + sizeof mark, exif, length);
    }
    self->onto->dpi = png_get_pixels_per_meter(self->png, self->info) * MM_PER_INCH / 1000;
    return canvas_begin(self->onto, (int)png_get_image_width(self->png, self->info),
                        (int)png_get_image_height(self->png, self->info), self->exif,
                        sizeof mark + length);
}

/* Grey or RGB, with or without alpha, which lies over white paper. */
static void turn_to_ink(uint8_t *row, size_t count, size_t channels)
{
    for (size_t x = 0; x < count; x++) {
        const uint8_t *pixel = row + x * channels;
        unsigned ink = 255 - (channels < 3 ? pixel[0] : pixels_weigh(pixel[0], pixel[1], pixel[2]));
        row[x] = (uint8_t)(channels % 2 ? ink : (ink * pixel[channels - 1] + 127) / 255);
    }
}

static void read_pass(decoder *self, int left, int top, int across, int down)
{
    int width = (int)png_get_image_width(self->png, self->info);
    int height = (int)png_get_image_height(self->png, self->info);
    int count = (width - left + across - 1) / across;
    for (int y = top; count > 0 && y < height; y += down) {
        png_read_row(self->png, self->row, NULL);
        turn_to_ink(self->row, (size_t)count, png_get_channels(self->png, self->info));
        canvas_put(self->onto, left, y, across, self->row, count);
    }
}

static bool read_picture(decoder *self)
{
    if (setjmp(png_jmpbuf(self->png)))
        return false;
    png_read_info(self->png, self->info);
    if (!begin(self))
        return false;
    png_set_expand(self->png);
    png_set_scale_16(self->png);
    png_read_update_info(self->png, self->info);
    if (!(self->row = malloc(png_get_rowbytes(self->png, self->info))))
        return fail_for_memory(self->onto->why);

    if (png_get_interlace_type(self->png, self->info) == PNG_INTERLACE_NONE)
        read_pass(self, 0, 0, 1, 1);
    else
        for (int pass = 0; pass < PNG_INTERLACE_ADAM7_PASSES; pass++)
            read_pass(self, PNG_PASS_START_COL(pass), PNG_PASS_START_ROW(pass),
                      PNG_PASS_COL_OFFSET(pass), PNG_PASS_ROW_OFFSET(pass));
    return true;
}

bool decode_png(input *in, canvas *onto)
{
    decoder self = {.onto = onto};
    self.png = png_create_read_struct(PNG_LIBPNG_VER_STRING, onto->why, give_up, ignore_warning);
    self.info = png_create_info_struct(self.png);
    png_set_read_fn(self.png, in, supply_bytes);
    bool decoded = self.info ? read_picture(&self) : fail_for_memory(onto->why);
    png_destroy_read_struct(&self.png, &self.info, NULL);
    free(self.row);
    free(self.exif);
    return decoded;
}
