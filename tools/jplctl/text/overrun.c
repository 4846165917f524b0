#include "tools/jplctl/text/overrun.h"

#include "tools/charset.h"

#include <inttypes.h>

enum { PLAIN_SIZE = 24, SIDES = 4 };

/* A character of one byte is half as wide as it is high, and any other is square. */
static int64_t text_length(const jpl_command *text, int64_t size, jpl_encoding encoding)
{
    const uint8_t *bytes = text->data;
    size_t end = text->length;
    while (end && bytes[end - 1] == ' ')
        end--;
    int64_t length = 0;
    for (size_t at = 0, used; at < end; at += used ? used : 1) {
        used = charset_decode(encoding, bytes + at, end - at, &(uint32_t){0});
        length += used > 1 ? size : size / 2;
    }
    return length;
}

static int64_t scaled(int64_t length, uint32_t factor)
{
    return factor ? length * factor : length;
}

void warn_of_overrun(const place *at, const jpl_checker *page, const jpl_command *command,
                     jpl_encoding encoding)
{
    if (command->op != JPL_TEXT && command->op != JPL_TEXT_PLAIN)
        return;
    /* Clockwise, as text turns: it runs towards one side, and its feet point to the next. */
    static const char *const sides[SIDES] = {"right", "bottom", "left", "top"};
    const int64_t room[SIDES] = {(int64_t)page->page_width - command->x,
                                 (int64_t)page->page_height - command->y, command->x, command->y};
    int64_t size = command->op == JPL_TEXT ? command->size : PLAIN_SIZE;
    const int64_t needed[] = {scaled(text_length(command, size, encoding), command->scale_x),
                              scaled(size, command->scale_y)};
    for (unsigned i = 0; i < 2 && needed[0]; i++) {
        unsigned side = (command->rotate + i) % SIDES;
        if (needed[i] > room[side])
            warn_at(at, "the text runs %" PRId64 " dots (%.1f mm) off the %s edge of the label",
                    needed[i] - room[side],
                    (double)(needed[i] - room[side]) / page->model->dots_per_mm, sides[side]);
    }
}
