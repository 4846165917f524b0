#include "document/picture/canvas.h"
#include "document/pixels.h"

#include <gif_lib.h>
#include <stdlib.h>

static int supply_bytes(GifFileType *gif, GifByteType *bytes, int wanted)
{
    return (int)input_fill(gif->UserData, bytes, (size_t)wanted);
}

static bool fail_for(int error, failure *why)
{
    const char *cause = error == D_GIF_ERR_READ_FAILED ? "it is cut short" : GifErrorString(error);
    return fail_with(why, "The GIF file cannot be read: %s", cause ? cause : "it has no picture");
}

static bool read_extension(GifFileType *gif, GraphicsControlBlock *control)
{
    int code;
    GifByteType *block;
    if (!DGifGetExtension(gif, &code, &block))
        return false;
    if (block && code == GRAPHICS_EXT_FUNC_CODE)
        DGifExtensionToGCB(block[0], block + 1, control);
    while (block)
        if (!DGifGetExtensionNext(gif, &block))
            return false;
    return true;
}

/* Of an animation, the first picture prints. */
static bool find_picture(GifFileType *gif, uint8_t ink[256])
{
    GraphicsControlBlock control = {.TransparentColor = NO_TRANSPARENT_COLOR};
    GifRecordType record = UNDEFINED_RECORD_TYPE;
    while (DGifGetRecordType(gif, &record) && record == EXTENSION_RECORD_TYPE)
        if (!read_extension(gif, &control))
            return false;
    if (record != IMAGE_DESC_RECORD_TYPE || !DGifGetImageDesc(gif))
        return false;
    const ColorMapObject *palette = gif->Image.ColorMap ? gif->Image.ColorMap : gif->SColorMap;
    for (int i = 0; palette && i < lesser(palette->ColorCount, 256); i++) {
        GifColorType color = palette->Colors[i];
        if (i != control.TransparentColor)
            ink[i] = (uint8_t)(255 - pixels_weigh(color.Red, color.Green, color.Blue));
    }
    return palette;
}

static bool read_rows(GifFileType *gif, const uint8_t ink[256], uint8_t *row, canvas *onto)
{
    static const int passes[][2] = {{0, 1}, {0, 8}, {4, 8}, {2, 4}, {1, 2}};
    GifImageDesc frame = gif->Image;
    for (int pass = frame.Interlace; pass < (frame.Interlace ? 5 : 1); pass++)
        for (int y = passes[pass][0]; y < frame.Height; y += passes[pass][1]) {
            if (!DGifGetLine(gif, row, frame.Width))
                return fail_for(gif->Error, onto->why);
            for (int x = 0; x < frame.Width; x++)
                row[x] = ink[row[x]];
            canvas_put(onto, frame.Left, frame.Top + y, 1, row, frame.Width);
        }
    return true;
}

static bool read_picture(GifFileType *gif, canvas *onto)
{
    uint8_t ink[256] = {0};
    if (!find_picture(gif, ink) || gif->Image.Width < 1)
        return fail_for(gif->Error, onto->why);
    GifImageDesc frame = gif->Image;
    if (!canvas_begin(onto, greater(gif->SWidth, frame.Left + frame.Width),
                      greater(gif->SHeight, frame.Top + frame.Height), NULL, 0))
        return false;
    uint8_t *row = malloc((size_t)frame.Width);
    bool whole = row ? read_rows(gif, ink, row, onto) : fail_for_memory(onto->why);
    free(row);
    return whole;
}

bool decode_gif(input *in, canvas *onto)
{
    int error;
    GifFileType *gif = DGifOpen(in, supply_bytes, &error);
    if (!gif)
        return fail_for(error, onto->why);
    bool decoded = read_picture(gif, onto);
    DGifCloseFile(gif, &error);
    return decoded;
}
