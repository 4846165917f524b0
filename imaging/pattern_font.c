#include "imaging/pattern_font.h"

#include <ctype.h>
#include <string.h>

static const struct {
    const char *letters, *rows[GLYPH_HEIGHT];
} strips[] = {
    {"ABCDEFGHIJKLM",
     {" ###  ####   ###  ####  ##### #####  ###  #   #  ###    ### #   # #     #   # ",
      "#   # #   # #   # #   # #     #     #   # #   #   #      #  #  #  #     ## ## ",
      "#   # #   # #     #   # #     #     #     #   #   #      #  # #   #     # # # ",
      "##### ####  #     #   # ####  ####  # ### #####   #      #  ##    #     # # # ",
      "#   # #   # #     #   # #     #     #   # #   #   #      #  # #   #     #   # ",
      "#   # #   # #   # #   # #     #     #   # #   #   #   #  #  #  #  #     #   # ",
      "#   # ####   ###  ####  ##### #      ###  #   #  ###   ##   #   # ##### #   # "}},
    {"NOPQRSTUVWXYZ",
     {"#   #  ###  ####   ###  ####   #### ##### #   # #   # #   # #   # #   # ##### ",
      "##  # #   # #   # #   # #   # #       #   #   # #   # #   # #   # #   #     # ",
      "##  # #   # #   # #   # #   # #       #   #   # #   # #   #  # #   # #     #  ",
      "# # # #   # ####  #   # ####   ###    #   #   # #   # # # #   #     #     #   ",
      "#  ## #   # #     # # # # #       #   #   #   #  # #  # # #  # #    #    #    ",
      "#  ## #   # #     #  #  #  #      #   #   #   #  # #  ## ## #   #   #   #     ",
      "#   #  ###  #      ## # #   # ####    #    ###    #   #   # #   #   #   ##### "}},
    {"0123456789-.",
     {" ###    #    ###   ###     #  #####  ###  #####  ###   ###              ",
      "#   #  ##   #   # #   #   ##  #     #         # #   # #   #             ",
      "#   #   #       #     #  # #  ####  #        #  #   # #   #             ",
      "#   #   #      #    ##  #  #      # ####    #    ###   ####  ###        ",
      "#   #   #     #       # #####     # #   #   #   #   #     #             ",
      "#   #   #    #    #   #    #  #   # #   #   #   #   #     #        ##   ",
      " ###   ###  #####  ###     #   ###   ###    #    ###   ###         ##   "}},
};

bool glyph_has_ink(char letter, int x, int y)
{
    for (size_t i = 0; letter && i < sizeof strips / sizeof *strips; i++) {
        const char *found = strchr(strips[i].letters, toupper((unsigned char)letter));
        if (found)
            return strips[i].rows[y][(found - strips[i].letters) * GLYPH_WIDTH + x] == '#';
    }
    return false;
}
