#include "document/picture/canvas.h"

#include <libexif/exif-data.h>

/* EXIF's orientations 1 to 8: what must be done to the stored pixels, transposing first. */
static const struct {
    bool transposes, flips_x, flips_y;
} orientations[] = {{0, 0, 0}, {0, 1, 0}, {0, 1, 1}, {0, 0, 1},
                    {1, 0, 0}, {1, 1, 0}, {1, 1, 1}, {1, 0, 1}};

static unsigned read_orientation(const uint8_t *exif, size_t length)
{
    ExifData *data = exif ? exif_data_new_from_data(exif, (unsigned)length) : NULL;
    if (!data)
        return 1;
    const ExifEntry *entry = exif_content_get_entry(data->ifd[EXIF_IFD_0], EXIF_TAG_ORIENTATION);
    unsigned value = entry && entry->format == EXIF_FORMAT_SHORT && entry->size >= 2
                         ? exif_get_short(entry->data, exif_data_get_byte_order(data))
                         : 1;
    exif_data_unref(data);
    return value >= 1 && value <= 8 ? value : 1;
}

bool canvas_begin(canvas *self, int width, int height, const uint8_t *exif, size_t exif_length)
{
    if (width < 1 || height < 1)
        return fail_with(self->why, "The picture has no pixels");
    unsigned turn = read_orientation(exif, exif_length) - 1;
    bool transposes = orientations[turn].transposes;
    held_page *held = &self->held;
    if (!held_init(held, transposes ? height : width, transposes ? width : height, self->why))
        return false;

    ptrdiff_t right = orientations[turn].flips_x ? -1 : 1;
    ptrdiff_t down = orientations[turn].flips_y ? -held->x.pixels : held->x.pixels;
    self->corner = held->ink + (right < 0 ? held->x.pixels - 1 : 0) +
                   (down < 0 ? -down * (held->y.pixels - 1) : 0);
    self->across = transposes ? down : right;
    self->down = transposes ? right : down;
    return true;
}

void canvas_put(canvas *self, int x, int y, int step, const uint8_t *ink, int count)
{
    uint8_t *first = self->corner + x * self->across + y * self->down;
    ptrdiff_t stride = step * self->across;
    for (int i = 0; i < count; i++)
        if (ink[i])
            first[i * stride] = self->tone[ink[i]];
}
