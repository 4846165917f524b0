#include "document/picture/canvas.h"
#include "document/pixels.h"

#include <setjmp.h>
#include <stdio.h>
#include <string.h>

#include <jerror.h>
#include <jpeglib.h>

enum { BLOCK = 8, MOST_SCANS = 200, MOST_MEMORY = 400 << 20 };

/* A photograph past this is decoded smaller, which is quicker and still has every sample. */
static const double ENOUGH_PIXELS = 40e6;

typedef struct {
    struct jpeg_decompress_struct jpeg;
    struct jpeg_error_mgr errors;
    struct jpeg_source_mgr source;
    struct jpeg_progress_mgr progress;
    jmp_buf failed;
    input *in;
    canvas *onto;
    bool is_cut_short;
    uint8_t bytes[4096];
} decoder;

static void give_up(j_common_ptr jpeg)
{
    decoder *self = jpeg->client_data;
    char message[JMSG_LENGTH_MAX];
    jpeg->err->format_message(jpeg, message);
    if (jpeg->err->msg_code == JERR_NO_BACKING_STORE)
        fail_with(self->onto->why, "The JPEG file needs more memory than the limit of %d MB",
                  MOST_MEMORY >> 20);
    fail_with(self->onto->why, "The JPEG file cannot be read: %s",
              self->is_cut_short ? "it is cut short" : message);
    longjmp(self->failed, 1);
}

/* After these libjpeg would make up the rest of the picture. */
static void hear_warning(j_common_ptr jpeg, int level)
{
    int code = jpeg->err->msg_code;
    if (level < 0 &&
        (code == JWRN_HIT_MARKER || code == JWRN_HUFF_BAD_CODE || code == JWRN_MUST_RESYNC))
        give_up(jpeg);
}

/* Each scan of a progressive file costs a pass over the picture, and a few bytes make one. */
static void count_scans(j_common_ptr jpeg)
{
    decoder *self = jpeg->client_data;
    if (self->jpeg.input_scan_number <= MOST_SCANS)
        return;
    fail_with(self->onto->why, "The JPEG file is past the limit of %d scans", MOST_SCANS);
    longjmp(self->failed, 1);
}

static boolean supply_bytes(j_decompress_ptr jpeg)
{
    static const uint8_t end[] = {0xFF, JPEG_EOI};
    decoder *self = jpeg->client_data;
    size_t count = input_read(self->in, self->bytes, sizeof self->bytes);
    self->is_cut_short = !count;
    self->source.next_input_byte = count ? self->bytes : end;
    self->source.bytes_in_buffer = count ? count : sizeof end;
    return TRUE;
}

static void skip_bytes(j_decompress_ptr jpeg, long count)
{
    for (; count > 0; count--) {
        if (!jpeg->src->bytes_in_buffer)
            supply_bytes(jpeg);
        jpeg->src->next_input_byte++;
        jpeg->src->bytes_in_buffer--;
    }
}

static void do_nothing(j_decompress_ptr jpeg)
{
    (void)jpeg;
}

static bool begin(decoder *self)
{
    struct jpeg_decompress_struct *jpeg = &self->jpeg;
    jpeg->out_color_space = jpeg->num_components == 4 ? JCS_CMYK : JCS_GRAYSCALE;
    double pixels = (double)jpeg->image_width * jpeg->image_height;
    jpeg->scale_denom = pixels > ENOUGH_PIXELS && pixels <= 2 * MOST_HELD_PIXELS ? 2 : 1;
    jpeg_calc_output_dimensions(jpeg);

    jpeg_saved_marker_ptr exif = jpeg->marker_list;
    while (exif && (exif->data_length < 6 || memcmp(exif->data, "Exif", 5) != 0))
        exif = exif->next;
    self->onto->reduction = (int)jpeg->scale_denom;
    self->onto->dpi = jpeg->X_density * (jpeg->density_unit == 2 ? 2.54 : jpeg->density_unit == 1);
    return canvas_begin(self->onto, (int)jpeg->output_width, (int)jpeg->output_height,
                        exif ? exif->data : NULL, exif ? exif->data_length : 0);
}

/*
 * Compression leaves faint ripples around black type, all within its block of pixels. They would
 * print as specks, and widen the ink.
 */
static void remove_ripples(JSAMPARRAY rows, int height, int left, int right)
{
    int least = 255;
    int most = 0;
    for (int y = 0; y < height; y++)
        for (int x = left; x < right; x++) {
            least = lesser(least, rows[y][x]);
            most = greater(most, rows[y][x]);
        }
    for (int y = 0; least < 16 && most > 224 && y < height; y++)
        for (int x = left; x < right; x++)
            rows[y][x] = rows[y][x] < 96 ? 0 : rows[y][x] >= 160 ? 255 : rows[y][x];
}

static void read_band(decoder *self, JSAMPARRAY rows)
{
    struct jpeg_decompress_struct *jpeg = &self->jpeg;
    int width = (int)jpeg->output_width;
    int top = (int)jpeg->output_scanline;
    int height = lesser(BLOCK, (int)jpeg->output_height - top);
    /* Adobe's programs store CMYK inverted, and mark their files. */
    pixel_format format = {(unsigned)jpeg->output_components, 8,
                           .additive = jpeg->output_components == 1 || jpeg->saw_Adobe_marker};
    for (int y = 0; y < height; y++) {
        jpeg_read_scanlines(jpeg, rows + y, 1);
        memmove(rows[y], pixels_convert(format, ROW_INK, rows[y], (size_t)width, rows[BLOCK]),
                (size_t)width);
    }
    for (int x = 0; x < width; x += BLOCK)
        remove_ripples(rows, height, x, lesser(x + BLOCK, width));
    for (int y = 0; y < height; y++)
        canvas_put(self->onto, 0, top + y, 1, rows[y], width);
}

static bool read_picture(decoder *self)
{
    struct jpeg_decompress_struct *jpeg = &self->jpeg;
    if (setjmp(self->failed))
        return false;
    jpeg_create_decompress(jpeg);
    jpeg->src = &self->source;
    jpeg->progress = &self->progress;
    jpeg->mem->max_memory_to_use = MOST_MEMORY;
    jpeg_save_markers(jpeg, JPEG_APP0 + 1, UINT16_MAX);
    jpeg_read_header(jpeg, TRUE);
    if (!begin(self))
        return false;

    jpeg_start_decompress(jpeg);
    JSAMPARRAY rows =
        jpeg->mem->alloc_sarray((j_common_ptr)jpeg, JPOOL_IMAGE, jpeg->output_width * 4, BLOCK + 1);
    while (jpeg->output_scanline < jpeg->output_height)
        read_band(self, rows);
    return true;
}

bool decode_jpeg(input *in, canvas *onto)
{
    decoder self = {.in = in,
                    .onto = onto,
                    .source = {.init_source = do_nothing,
                               .fill_input_buffer = supply_bytes,
                               .skip_input_data = skip_bytes,
                               .resync_to_restart = jpeg_resync_to_restart,
                               .term_source = do_nothing},
                    .progress.progress_monitor = count_scans};
    self.jpeg.client_data = &self;
    self.jpeg.err = jpeg_std_error(&self.errors);
    self.errors.error_exit = give_up;
    self.errors.emit_message = hear_warning;
    bool decoded = read_picture(&self);
    jpeg_destroy_decompress(&self.jpeg);
    return decoded;
}
