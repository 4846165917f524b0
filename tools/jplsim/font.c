#include "tools/jplsim/font.h"

#include <fontconfig/fontconfig.h>
#include <ft2build.h>
#include <stdlib.h>
#include FT_FREETYPE_H

#define WANTED "WenQuanYi Micro Hei Mono,Noto Sans Mono CJK SC,monospace:lang=zh-cn:outline=true"

static struct {
    bool tried;
    FT_Library library;
    FcFontSet *set; /* best first */
    FT_Face *faces; /* one for each of the set, opened when needed */
} fonts;

static void find_fonts(void)
{
    fonts.tried = true;
    FcPattern *pattern = FcNameParse((const FcChar8 *)WANTED);
    if (!pattern)
        return;
    FcConfigSubstitute(NULL, pattern, FcMatchPattern);
    FcDefaultSubstitute(pattern);
    FcResult result;
    fonts.set = FcFontSort(NULL, pattern, FcTrue, NULL, &result);
    FcPatternDestroy(pattern);
    if (fonts.set && FT_Init_FreeType(&fonts.library) == 0)
        fonts.faces = calloc((size_t)fonts.set->nfont + 1, sizeof(FT_Face));
}

static FT_Face open_face(int number)
{
    FcPattern *font = fonts.set->fonts[number];
    FcChar8 *path;
    int index;
    if (!fonts.faces[number] && FcPatternGetString(font, FC_FILE, 0, &path) == FcResultMatch &&
        FcPatternGetInteger(font, FC_INDEX, 0, &index) == FcResultMatch &&
        FT_New_Face(fonts.library, (const char *)path, index, &fonts.faces[number]) != 0)
        fonts.faces[number] = NULL;
    return fonts.faces[number];
}

static FT_Face face_with(uint32_t character)
{
    if (!fonts.tried)
        find_fonts();
    for (int i = 0; fonts.faces && i < fonts.set->nfont; i++) {
        FcCharSet *has;
        if (FcPatternGetCharSet(fonts.set->fonts[i], FC_CHARSET, 0, &has) == FcResultMatch &&
            FcCharSetHasChar(has, character) && open_face(i) && FT_IS_SCALABLE(fonts.faces[i]))
            return fonts.faces[i];
    }
    return NULL;
}

/* A glyph that is wider than its cell is squeezed. */
static bool render(FT_Face face, uint32_t character, int cell_width, int em)
{
    if (FT_Load_Char(face, character, FT_LOAD_NO_SCALE) != 0)
        return false;
    FT_Pos advance = face->glyph->advance.x;
    FT_Pos across = (FT_Pos)em * 64;
    if (advance * em > (FT_Pos)cell_width * face->units_per_EM)
        across = (FT_Pos)cell_width * 64 * face->units_per_EM / advance;
    return FT_Set_Char_Size(face, across, (FT_Pos)em * 64, 72, 72) == 0 &&
           FT_Load_Char(face, character,
                        FT_LOAD_RENDER | FT_LOAD_TARGET_MONO | FT_LOAD_NO_BITMAP) == 0;
}

static void copy_glyph(canvas *cell, const FT_GlyphSlotRec *glyph, int baseline)
{
    const FT_Bitmap *dots = &glyph->bitmap;
    int left = (cell->width - (int)(glyph->advance.x / 64)) / 2 + glyph->bitmap_left;
    int top = baseline - glyph->bitmap_top;
    for (int y = 0; y < (int)dots->rows; y++)
        for (int x = 0; x < (int)dots->width; x++)
            if (dots->buffer[y * dots->pitch + x / 8] & 0x80 >> x % 8)
                canvas_fill(cell, left + x, top + y, 1, 1, true);
}

bool font_draw(canvas *cell, uint32_t character)
{
    /* An ideograph fills its em, but letters need room for their tails. */
    bool ideograph = character >= 0x2E80;
    int em = cell->height * (ideograph ? 23 : 22) / 24;
    int baseline = cell->height * (ideograph ? 20 : 19) / 24;
    FT_Face face = face_with(character);
    if (!face || !render(face, character, cell->width, em))
        return false;
    copy_glyph(cell, face->glyph, baseline);
    return true;
}

void font_close(void)
{
    if (!fonts.tried)
        return;
    FT_Done_FreeType(fonts.library);
    free((void *)fonts.faces);
    if (fonts.set)
        FcFontSetDestroy(fonts.set);
    FcFini();
}
