#include "imaging/bitmap.h"

#include <stdlib.h>

bool bitmap_init(bitmap *dots, int width, int height)
{
    size_t stride = bitmap_stride(width);
    *dots = (bitmap){width, height, stride, calloc((size_t)height + 1, stride)};
    return dots->bits;
}

void bitmap_free(bitmap *dots)
{
    free(dots->bits);
    *dots = (bitmap){0};
}
