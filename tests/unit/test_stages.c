/* The imaging stages without CUPS, so that they also run on 32-bit and big-endian targets. */
#include "tests/unit/unit.h"

#include "imaging/dots.h"
#include "imaging/render.h"

#include <string.h>

enum { WIDTH = 1600, HEIGHT = 400 }; /* samples: 40 x 10 mm */
static uint8_t ink[HEIGHT][WIDTH];

static const uint8_t *next_row(void *source, row_format format)
{
    assert_int_equal(format, ROW_INK);
    return ink[(*(int *)source)++];
}

static void paint(rect area, uint8_t level)
{
    for (int y = area.top; y < area.bottom; y++)
        memset(&ink[y][area.left], level, (size_t)(area.right - area.left));
}

/* Leaves the ink white for the next test. */
static bitmap render(void)
{
    int row = 0;
    page sheet = {{WIDTH, 40, 40, 0}, {HEIGHT, 40, 10, 0}, .next_row = next_row, .source = &row};
    settings chosen = {.model = *jpl_model_default(), .align_symbols = true};
    layout plan = {.x = {.dots = 320, .step = 5}, .y = {.dots = 80, .step = 5}};
    failure why = {0};
    bitmap dots;
    assert_true(render_page(&sheet, &plan, &chosen, NULL, &dots, &why));
    assert_int_equal(dots.width, 320);
    assert_int_equal(dots.height, 80);
    memset(ink, 0, sizeof ink);
    return dots;
}

TEST(a_barcode_of_one_and_a_half_dots_a_module_gets_two)
{
    static const char widths[] = "2112141113231311231313211123132331112";
    int at = 300 * 2;
    for (int i = 0; i < 37; at += 15 * (widths[i++] - '0'))
        if (i % 2 == 0)
            paint((rect){at / 2, 50, (at + 15 * (widths[i] - '0')) / 2, 350}, 255);

    bitmap dots = render();
    int x = dots_find(&dots, 40, 0, true);
    for (int i = 0; i < 37; i++) {
        int next = dots_find(&dots, 40, x, i % 2);
        assert_int_equal(next - x, 2 * (widths[i] - '0'));
        x = next;
    }
    bitmap_free(&dots);
}

TEST(grey_is_dithered_beside_a_solid_hairline)
{
    paint((rect){0, 0, 400, 400}, 128);
    paint((rect){801, 0, 802, 400}, 128);
    bitmap dots = render();
    int black = 0;
    for (int y = 0; y < 80; y++) {
        for (int x = 0; x < 80; x++)
            black += bitmap_get(&dots, x, y);
        assert_int_equal(dots_find(&dots, y, 80, true), 160);
    }
    assert_in_range(black, 3100, 3300);
    bitmap_free(&dots);
}

static bitmap random_bitmap(uint64_t *seed, uint32_t sparseness)
{
    bitmap dots;
    assert_true(
        bitmap_init(&dots, 1 + (int)random_below(seed, 200), 1 + (int)random_below(seed, 9)));
    for (int y = 0; y < dots.height; y++)
        for (int x = 0; x < dots.width; x++)
            dots_put(&dots, x, y, random_below(seed, sparseness) == 0);
    return dots;
}

TEST(drawing_a_bitmap_moves_each_dot_and_clips_the_rest)
{
    uint64_t seed = 1;
    for (int round = 0; round < 300; round++) {
        bitmap from = random_bitmap(&seed, 2);
        int left = (int)random_below(&seed, 200) - 100;
        bitmap onto;
        assert_true(bitmap_init(&onto, 101, from.height));
        dots_draw(&onto, &from, left, 0);
        for (int y = 0; y < onto.height; y++)
            for (int x = 0; x < 128; x++)
                assert_int_equal(bitmap_get(&onto, x, y), x < 101 && x >= left &&
                                                              x - left < from.width &&
                                                              bitmap_get(&from, x - left, y));
        bitmap_free(&from);
        bitmap_free(&onto);
    }
}

TEST(the_ink_is_bounded_by_its_outermost_dots)
{
    uint64_t seed = 2;
    for (int round = 0; round < 300; round++) {
        bitmap dots = random_bitmap(&seed, 150);
        rect expected = {0};
        for (int y = 0; y < dots.height; y++)
            for (int x = 0; x < dots.width; x++) {
                rect dot = {x, y, x + 1, y + 1};
                if (bitmap_get(&dots, x, y))
                    expected = rect_is_empty(expected) ? dot : rect_union(expected, dot);
            }
        rect found = dots_ink(&dots);
        assert_memory_equal(&found, &expected, sizeof found);
        bitmap_free(&dots);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_barcode_of_one_and_a_half_dots_a_module_gets_two),
        cmocka_unit_test(grey_is_dithered_beside_a_solid_hairline),
        cmocka_unit_test(drawing_a_bitmap_moves_each_dot_and_clips_the_rest),
        cmocka_unit_test(the_ink_is_bounded_by_its_outermost_dots),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
