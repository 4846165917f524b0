#include "imaging/encode.h"
#include "tests/unit/unit.h"

#include <string.h>

static const encoding methods[] = {ENCODING_WHOLE, ENCODING_CROPPED, ENCODING_COMPACT};

/* ---- A decoder that shares nothing with the encoder or with libjpl's reader ---- */

typedef struct {
    const jpl_model *model;
    encoding method;
    const bitmap *page;
    bitmap transparent, opaque; /* the paper, if a bitmap's white leaves it alone or erases it */
    int bitmaps, blocks;
    size_t bytes;
} printout;

static int number_at(const uint8_t *bytes)
{
    return bytes[0] | bytes[1] << 8;
}

static void put_dot(printout *out, int x, int y, bool black)
{
    if (black) {
        assert_true(x < out->page->width);
        bitmap_set(&out->transparent, x, y);
        bitmap_set(&out->opaque, x, y);
    } else if (x < out->page->width) {
        bitmap_row(&out->opaque, y)[x / 8] &= (uint8_t) ~(0x80 >> x % 8);
        /* Not even for a moment: so the order of drawing does not matter either. */
        if (bitmap_get(out->page, x, y))
            fail_msg("white over black at %d, %d", x, y);
    }
}

static size_t draw_block(printout *out, const uint8_t *command)
{
    assert_true(out->method == ENCODING_COMPACT && jpl_model_has(out->model, JPL_BLOCK));
    assert_int_equal(command[11], JPL_BLACK);
    assert_true(number_at(command + 9) <= out->page->height);
    for (int y = number_at(command + 5); y < number_at(command + 9); y++)
        for (int x = number_at(command + 3); x < number_at(command + 7); x++)
            put_dot(out, x, y, true);
    out->blocks++;
    return 12;
}

static int factor(const jpl_dialect *dialect, int nibble)
{
    return dialect->counts_from_one || !nibble ? nibble + 1 : nibble;
}

static size_t draw_bitmap(printout *out, const uint8_t *command)
{
    const jpl_dialect *dialect = out->model->dialect;
    int left = number_at(command + 3);
    int top = number_at(command + 5);
    int width = number_at(command + 7);
    int height = number_at(command + 9);
    int wide = factor(dialect, command[12] & 15);
    int tall = factor(dialect, command[12] >> 4);
    size_t length = 13 + (size_t)(width / 8 * height);

    assert_true(width % 8 == 0 && command[11] == 0);
    assert_true(out->method == ENCODING_COMPACT || command[12] == 0);
    assert_true(top + height * tall <= out->page->height);
    assert_true(left + width * wide <= out->page->width || out->page->width < 8);
    assert_true(!dialect->bitmap_rows || height <= (int)dialect->bitmap_rows);
    assert_true(!dialect->buffer_size || length <= dialect->buffer_size);

    for (int y = 0; y < height * tall; y++)
        for (int x = 0; x < width * wide; x++) {
            int dot = y / tall * width + x / wide;
            int bit = dialect->low_bit_first ? dot % 8 : 7 - dot % 8;
            put_dot(out, left + x, top + y, command[13 + dot / 8] >> bit & 1);
        }
    out->bitmaps++;
    return length;
}

static void draw_stream(printout *out, const uint8_t *bytes)
{
    size_t at = 0;
    while (at < out->bytes) {
        bool block = memcmp(bytes + at, "\x1A\x2A\x00", 3) == 0;
        assert_true(block || memcmp(bytes + at, "\x1A\x21\x01", 3) == 0);
        at += block ? draw_block(out, bytes + at) : draw_bitmap(out, bytes + at);
    }
    assert_int_equal(at, out->bytes);
}

/* Encodes the page, checks that the same dots come back, and returns what it took. */
static printout round_trip(const jpl_model *model, encoding method, const bitmap *page)
{
    printout out = {.model = model, .method = method, .page = page};
    jpl_writer *writer = jpl_writer_new(model);
    jpl_command begin = {
        .op = JPL_PAGE, .width = (uint32_t)page->width, .height = (uint32_t)page->height};
    assert_int_equal(jpl_write(writer, &begin), JPL_OK);
    jpl_writer_clear(writer);
    if (encode_page(writer, model, method, page) != JPL_OK)
        fail_msg("%s: %s", model->name, jpl_writer_error(writer));

    assert_true(bitmap_init(&out.transparent, page->width, page->height));
    assert_true(bitmap_init(&out.opaque, page->width, page->height));
    draw_stream(&out, jpl_writer_bytes(writer, &out.bytes));
    assert_memory_equal(out.transparent.bits, page->bits, page->stride * (size_t)page->height);
    assert_memory_equal(out.opaque.bits, page->bits, page->stride * (size_t)page->height);
    bitmap_free(&out.transparent);
    bitmap_free(&out.opaque);
    jpl_writer_free(writer);
    return out;
}

/* ---- Pages ---- */

static int below(uint64_t *seed, int limit)
{
    return (int)random_below(seed, (uint32_t)limit);
}

static bitmap white_page(int width, int height)
{
    bitmap page;
    assert_true(bitmap_init(&page, width, height));
    return page;
}

static void fill(bitmap *page, int left, int top, int width, int height)
{
    for (int y = top; y < top + height && y < page->height; y++)
        for (int x = left; x < left + width && x < page->width; x++)
            bitmap_set(page, x, y);
}

static void frame(bitmap *page, int left, int top, int width, int height, int stroke)
{
    fill(page, left, top, width, stroke);
    fill(page, left, top + height, width + stroke, stroke);
    fill(page, left, top, stroke, height);
    fill(page, left + width, top, stroke, height);
}

/* Random modules in a black border: a matrix symbol, or with tall modules a barcode. */
static void symbol(bitmap *page, uint64_t *seed, int left, int top, int columns, int rows, int wide,
                   int tall)
{
    for (int y = 0; y < rows; y++)
        for (int x = 0; x < columns; x++)
            if (!x || x == columns - 1 || below(seed, 2))
                fill(page, left + x * wide, top + y * tall, wide, tall);
}

static void add_shape(bitmap *page, uint64_t *seed)
{
    int left = below(seed, 4) ? below(seed, page->width) : 0;
    int top = below(seed, 4) ? below(seed, page->height) : 0;
    int width = 1 + below(seed, page->width);
    int height = 1 + below(seed, page->height);
    int unit = 1 + below(seed, below(seed, 2) ? 4 : 20);
    switch (below(seed, 5)) {
    case 0: fill(page, left, top, width, height); break;
    case 1: frame(page, left, top, width, height, unit); break;
    case 2: symbol(page, seed, left, top, 1 + width / 6, 1, unit, height); break;
    case 3: symbol(page, seed, left, top, 1 + width / 9, 1 + height / 9, unit, unit); break;
    default: symbol(page, seed, left, top, 1 + width / 8, 1 + height / 8, 1, 1);
    }
}

static bitmap random_page(uint64_t *seed, const jpl_model *model)
{
    static const int dots_in_1000[] = {0, 0, 0, 0, 0, 1, 20, 500, 995};
    int width = 1 + below(seed, below(seed, 8) ? 200 : (int)model->head_width);
    int height = 1 + below(seed, 160);
    bitmap page = white_page(below(seed, 8) ? width : 1 + width % 17, height);
    int density = dots_in_1000[below(seed, sizeof dots_in_1000 / sizeof *dots_in_1000)];
    for (int y = 0; density && y < page.height; y++)
        for (int x = 0; x < page.width; x++)
            if (below(seed, 1000) < density)
                bitmap_set(&page, x, y);
    for (int shapes = below(seed, 5); shapes; shapes--)
        add_shape(&page, seed);
    return page;
}

static size_t bytes_for(const char *model, encoding method, const bitmap *page)
{
    return round_trip(jpl_model_find(model), method, page).bytes;
}

/* ---- Tests ---- */

TEST(random_pages_come_back_the_same_and_never_cost_more_than_whole)
{
    uint64_t seed = 5;
    for (size_t i = 0; jpl_model_at(i); i++)
        for (int round = 0; round < 100; round++) {
            const jpl_model *model = jpl_model_at(i);
            bitmap page = random_page(&seed, model);
            size_t whole = round_trip(model, ENCODING_WHOLE, &page).bytes;
            assert_in_range(round_trip(model, ENCODING_CROPPED, &page).bytes, 0, whole);
            assert_in_range(round_trip(model, ENCODING_COMPACT, &page).bytes, 0, whole);
            bitmap_free(&page);
        }
}

TEST(the_largest_page_of_noise_comes_back_the_same)
{
    const jpl_model *model = jpl_model_find("jpl-4in-300");
    uint64_t seed = 6;
    bitmap page = white_page((int)model->head_width, (int)model->max_height);
    symbol(&page, &seed, 0, 0, page.width, page.height, 1, 1);
    for (size_t i = 0; i < sizeof methods / sizeof *methods; i++)
        assert_int_equal(round_trip(model, methods[i], &page).bitmaps, 1);
    bitmap_free(&page);
}

TEST(a_blank_page_draws_nothing_unless_whole)
{
    bitmap page = white_page(317, 240);
    assert_int_equal(bytes_for("jpl-2in", ENCODING_CROPPED, &page), 0);
    assert_int_equal(bytes_for("jpl-2in", ENCODING_COMPACT, &page), 0);
    assert_int_equal(bytes_for("jpl-2in", ENCODING_WHOLE, &page), 13 + 39 * 240);
    assert_int_equal(bytes_for("jq-jlp351", ENCODING_WHOLE, &page), 24 * 13 + 39 * 240);
    bitmap_free(&page);
}

TEST(a_small_buffer_limits_each_bitmap)
{
    jpl_model model = *jpl_model_find("jpl-2in");
    jpl_dialect dialect = *model.dialect;
    dialect.buffer_size = 13 + 3 * 40;
    model.dialect = &dialect;
    bitmap page = white_page(320, 10);
    assert_int_equal(round_trip(&model, ENCODING_WHOLE, &page).bitmaps, 4);
    bitmap_free(&page);
}

TEST(a_bitmap_starts_at_any_dot_and_slides_in_from_the_edge)
{
    bitmap page = white_page(301, 100);
    fill(&page, 5, 0, 8, 30);
    fill(&page, 300, 70, 1, 30);
    assert_int_equal(bytes_for("jpl-2in", ENCODING_CROPPED, &page), 2 * (13 + 30));
    bitmap_free(&page);
}

TEST(a_ruled_frame_is_one_piece_a_line)
{
    bitmap page = white_page(384, 400);
    frame(&page, 10, 10, 317, 300, 3);
    fill(&page, 10, 100, 320, 3);
    fill(&page, 10, 200, 320, 3);
    assert_int_equal(round_trip(jpl_model_find("jpl-2in"), ENCODING_CROPPED, &page).bitmaps, 6);
    assert_int_equal(bytes_for("jpl-2in", ENCODING_COMPACT, &page), 6 * 12);
    bitmap_free(&page);
}

TEST(a_ring_does_not_pay_for_its_middle)
{
    bitmap page = white_page(384, 384);
    for (int y = -190; y < 190; y++)
        for (int x = -190; x < 190; x++)
            if (x * x + y * y < 190 * 190 && x * x + y * y > 186 * 186)
                bitmap_set(&page, 192 + x, 192 + y);
    assert_in_range(bytes_for("jpl-2in", ENCODING_CROPPED, &page), 1, 48 * 384 / 7);
    bitmap_free(&page);
}

TEST(compact_sends_one_bit_a_module_even_beside_other_ink)
{
    uint64_t seed = 7;
    bitmap page = white_page(384, 240);
    symbol(&page, &seed, 21, 30, 29, 29, 6, 6);
    assert_int_equal(bytes_for("jpl-2in", ENCODING_COMPACT, &page), 13 + 4 * 29);
    assert_in_range(bytes_for("jq-jlp351", ENCODING_COMPACT, &page), 1, 3 * 13 + 4 * 29);
    symbol(&page, &seed, 230, 70, 80, 20, 1, 1);
    frame(&page, 2, 2, 370, 230, 2);
    assert_in_range(bytes_for("jpl-2in", ENCODING_COMPACT, &page), 1,
                    13 + 4 * 29 + 13 + 10 * 20 + 4 * 12);
    bitmap_free(&page);
}

TEST(compact_stretches_a_barcode)
{
    uint64_t seed = 8;
    bitmap page = white_page(384, 240);
    symbol(&page, &seed, 20, 20, 96, 1, 3, 150);
    assert_in_range(bytes_for("dapu-eh204", ENCODING_COMPACT, &page), 1, 13 + 12 * 10);
    bitmap_free(&page);
}

TEST(a_block_reaches_the_edge_only_where_the_dialect_allows)
{
    bitmap page = white_page(384, 240);
    fill(&page, 0, 0, 384, 240);
    assert_int_equal(bytes_for("jpl-2in", ENCODING_COMPACT, &page), 12);
    assert_int_equal(round_trip(jpl_model_find("my-lp567"), ENCODING_COMPACT, &page).blocks, 0);
    bitmap_free(&page);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_pages_come_back_the_same_and_never_cost_more_than_whole),
        cmocka_unit_test(the_largest_page_of_noise_comes_back_the_same),
        cmocka_unit_test(a_blank_page_draws_nothing_unless_whole),
        cmocka_unit_test(a_small_buffer_limits_each_bitmap),
        cmocka_unit_test(a_bitmap_starts_at_any_dot_and_slides_in_from_the_edge),
        cmocka_unit_test(a_ruled_frame_is_one_piece_a_line),
        cmocka_unit_test(a_ring_does_not_pay_for_its_middle),
        cmocka_unit_test(compact_sends_one_bit_a_module_even_beside_other_ink),
        cmocka_unit_test(compact_stretches_a_barcode),
        cmocka_unit_test(a_block_reaches_the_edge_only_where_the_dialect_allows),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
