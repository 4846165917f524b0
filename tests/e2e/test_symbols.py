"""The symbols stage, on oversampled rasters: five samples a dot."""
import numpy
import pytest
from PIL import Image, ImageFilter

from documents import ink_of
from printing import ink_bounds, runs, scan
from rasters import convert, enlarged, noise, raster
from sample_drawing import modules
from symbol_sheets import MM, bars, blank, frame, is_left_alone, printed, put, widths_of, zint


@pytest.mark.parametrize(
    "symbology, data",
    [
        ("CODE128", "Label 0042"),
        ("CODE93", "LABEL42"),
        ("CODE39", "LABEL42"),
        ("CODE11", "123-45"),
        ("C25INTER", "00000000"),
        ("CODABAR", "A123456B"),
        ("MSI_PLESSEY", "1234567"),
        ("EANX", "5901234"),
        ("UPCE", "123456"),
        ("DBAR_OMN", "0950110153001"),
    ],
)
def test_a_linear_symbol_gets_the_nearest_whole_module_and_the_same_pattern(symbology, data):
    widths = widths_of(symbology, data)
    for turns, (module, dots) in enumerate([(1.2, 2), (1.73, 2), (2.38, 2), (2.61, 3)]):
        label = printed(numpy.rot90(put(blank(72, 12), bars(widths, module), 443, 81), turns))
        symbol = ink_of(numpy.rot90(label, -turns))
        assert (symbol == symbol[0]).all() and list(runs(symbol[0])) == list(widths * dots)


@pytest.mark.parametrize(
    "symbology, data",
    [
        ("QRCODE", "https://example.org/" + "a1" * 60),
        ("MICROQR", "12345"),
        ("RMQR", "1234567"),
        ("RMQR", "Rectangular " * 6),
        ("DATAMATRIX", "1"),
        ("DATAMATRIX", "ABCDEFGHIJ" * 9),
        ("DATAMATRIX", "ABCDEFGHIJKLMN"),
        ("AZTEC", "Aztec 1"),
        ("AZTEC", "Aztec label " * 12),
        ("HANXIN", "Han Xin"),
    ],
)
def test_a_matrix_symbol_gets_the_nearest_whole_module_and_the_same_pattern(symbology, data):
    cells = ink_of(zint(symbology, data, 1 / 5) > 127)
    for turns, (module, dots) in enumerate([(1.3, 2), (2.42, 2), (2.58, 3), (4.3, 4)]):
        picture = numpy.rot90(zint(symbology, data, module), turns)
        sheet = numpy.pad(picture, (203, 200))
        assert numpy.array_equal(ink_of(printed(sheet)), enlarged(numpy.rot90(cells, turns), dots))


@pytest.mark.parametrize("data", ["1", "A longer text for a larger version"])
@pytest.mark.parametrize("columns, rows", [([7], []), ([], [7]), ([7], [7]), ([-8], [7])])
def test_a_white_line_right_through_a_qr_code_does_not_tear_it(data, columns, rows):
    cells = modules("QRCODE", data) > 0
    cells[:, columns] = cells[rows] = False
    for turns in range(4):
        turned = numpy.rot90(cells, turns)
        sheet = numpy.pad(enlarged(turned, 12) * numpy.uint8(255), 101)
        assert numpy.array_equal(ink_of(printed(sheet)), enlarged(turned, 2))


@pytest.mark.parametrize("symbology", ["PDF417", "PDF417COMP"])
@pytest.mark.parametrize("turns", range(4))
def test_pdf417_gets_whole_modules(symbology, turns):
    sheet = put(blank(60, 20), zint(symbology, "A stacked symbol 123456", 1.45), 402, 101)
    label = numpy.rot90(printed(numpy.rot90(sheet, turns)), -turns)
    assert all((runs(row) % 2 == 0).all() for row in ink_of(label))
    assert "A stacked symbol 123456" in scan(label)


@pytest.mark.parametrize("ratio, wide", [(2, 4), (2.2, 4), (2.5, 5), (2.7, 5), (3, 6)])
@pytest.mark.parametrize("gap", [1, 1.6])
def test_a_two_width_code_keeps_its_ratio(ratio, wide, gap):
    is_wide = widths_of("CODE39", "RATIO 25") > 1
    widths = numpy.where(is_wide, float(ratio), 1)
    widths[9::10] = gap
    expected = numpy.where(is_wide, wide, 2)
    expected[9::10] = round(2 * gap)
    assert list(runs(printed(put(blank(), bars(widths, 1.6), 400, 400))[100])) == list(expected)


@pytest.mark.parametrize("spread", [-2, 2])
def test_bars_drawn_thinner_or_fatter_than_their_modules_are_measured_right(spread):
    widths = widths_of("CODE128", "Spread 77")
    label = printed(put(blank(), bars(widths, 2.3, spread=spread), 400, 400))
    assert list(runs(label[100])) == list(2 * widths)


@pytest.mark.parametrize(
    "symbology, data, found",
    [
        ("EANX", "590123412345", ["5901234123457"]),
        ("UPCA", "03600029145", ["036000291452"]),
        ("EANX", "978020137962+51299", ["9780201379624", "51299"]),
        ("UPCA", "03600029145+12", ["036000291452", "EAN-2:12"]),
    ],
)
@pytest.mark.parametrize("module, dots, turns", [(1.45, 2, 0), (2.4, 2, 2), (2.6, 3, 1)])
def test_guards_digits_and_add_ons_move_with_their_bars(
    symbology, data, found, module, dots, turns
):
    sheet = put(blank(72, 26), zint(symbology, data, module, text=True), 331, 102)
    label = numpy.rot90(printed(numpy.rot90(sheet, turns)), -turns)
    top = ink_bounds(label)[1]
    middle = top + round(30 * module)
    assert list(runs(label[middle])) == list(dots * widths_of(symbology, data))

    first = numpy.flatnonzero(label[middle])[0]
    guard_end = top + round(54 * module)
    assert label[top + 1:guard_end, first:first + dots].all()
    assert not label[top:guard_end, first + dots:first + 2 * dots].any()
    assert label[guard_end - 4:, :first - 1].any(), "the leading digit is still there"
    text = scan(label, "zbar")
    assert all(part in text for part in found), text


def test_bearer_bars_stay_whole():
    sheet = put(
        blank(), zint("ITF14", "1540014128876", 2.35, "--box", "--border=5", "-w10"), 200, 301
    )
    label, off = printed(sheet), printed(sheet, "jplBarcodes=Off")
    left, top, right, bottom = ink_bounds(off)
    assert ink_bounds(label) == (left, top, right, bottom)
    assert (label[:top + 11] == off[:top + 11]).all() and (
        label[:, :left + 12] == off[:, :left + 12]
    ).all()
    assert set(runs(label[top + 40])[2:-2]) == {2, 6}


def test_several_symbols_close_to_frames_are_all_aligned_and_nothing_else_moves():
    sheet = blank(72, 60)
    code, qr = zint("CODE128", "Near 1", 2.3), zint("QRCODE", "Near 2", 2.4)
    matrix, ladder = zint("DATAMATRIX", "Near 3", 2.45), numpy.rot90(zint("CODE39", "N4", 2.3))
    areas = []
    for picture, x, y, gap in [
        (code, 200, 100, 70),
        (qr, 200, 1000, 26),
        (matrix, 700, 1000, 14),
        (ladder, 1800, 900, 70),
    ]:
        height, width = picture.shape
        frame(put(sheet, picture, x, y), x - gap, y - gap, x + width + gap, y + height + gap)
        areas.append(
            numpy.s_[y // 5 - 1:(y + height) // 5 + 2, x // 5 - 1:(x + width) // 5 + 2]
        )
    label = printed(sheet)
    changed = label != printed(sheet, "jplBarcodes=Off")
    for area, data in zip(areas, ["Near 1", "Near 2", "Near 3", "N4"]):
        assert changed[area].any() and data in scan(label[area])
        changed[area] = False
    assert not changed.any()


def test_a_symbol_grows_away_from_what_is_beside_it_and_keeps_its_quiet_zone():
    widths = widths_of("CODE128", "Grow")
    sheet = put(blank(), bars(widths, 1.4), 400, 400)
    sheet[200:1000, 300:320] = 255
    line = runs(printed(sheet)[100])
    assert line[0] == 4 and line[1] >= 20 and list(line[2:]) == list(2 * widths)


def test_a_symbol_grows_away_from_the_edge_of_the_label():
    widths = widths_of("CODE128", "Edge")
    label = printed(put(blank(), bars(widths, 1.4), 72 * MM - 7 * sum(widths) - 80, 400))
    assert list(runs(label[100])) == list(2 * widths) and not label[:, -20:].any()


@pytest.mark.parametrize("module, dots", [(3.6, 3), (1.24, 1), (2.6, None), (1.3, None)])
def test_a_symbol_with_no_room_to_grow_shrinks_by_a_fifth_at_most(module, dots):
    widths = widths_of("CODE128", "Tight")
    picture, quiet = bars(widths, module), round(50 * module)
    sheet = put(blank(), picture, 400, 400)
    frame(sheet, 400 - quiet, 300, 400 + picture.shape[1] + quiet, 800)
    if dots:
        assert list(runs(printed(sheet)[100])[2:-2]) == list(dots * widths)
    else:
        assert is_left_alone(sheet)


def test_a_fine_symbol_spends_some_of_its_quiet_zone():
    widths = widths_of("CODE128", "Spend")
    sheet = put(blank(), bars(widths, 1.6), 530, 400)
    frame(sheet, 400, 300, 400 + 10 * (sum(widths) + 14), 800)
    line = runs(printed(sheet)[100])
    assert list(line[2:-2]) == list(2 * widths) and min(line[1], line[-2]) >= 12


def test_the_labels_edge_counts_as_white():
    widths = widths_of("CODE128", "Fills it up")
    label = printed(put(blank(40, 20), bars(widths, 1.8), 98, 200))
    assert 2 * sum(widths) == 312 and list(runs(label[60])) == list(2 * widths)


def test_no_symbol_is_moved_to_where_an_offset_would_cut_it():
    picture = zint("QRCODE", "Offset", 1.3)
    sheet = put(blank(), picture, 400, 40 * MM - 50 - picture.shape[0])
    assert ink_of(printed(sheet, "jplOffsetY=1")).shape == (42, 42)


def test_a_symbol_that_fits_at_no_size_is_left_as_it_is():
    picture = bars(widths_of("CODE128", "No room at all"), 0.85)
    assert is_left_alone(
        frame(put(blank(), picture, 400, 400), 357, 300, 443 + picture.shape[1], 800)
    )


def test_a_symbol_stays_under_the_head_on_wider_stock():
    widths = widths_of("CODE128", "Wide")
    sheet = put(blank(58, 20), bars(widths, 1.3), 7 * MM, 200)
    label = convert(raster(sheet, dpi=1016)).label
    assert list(runs(label[60])) == list(2 * widths) and not label[:, :20].any()


@pytest.mark.parametrize("symbology", ["CODE128", "PDF417", "QRCODE", "DATAMATRIX", "AZTEC"])
@pytest.mark.parametrize("ink, paper", [(0, 255), (0, 150), (29, 0), (100, 0), (255, 170)])
def test_any_two_colours_give_the_same_dots_as_black_and_white(symbology, ink, paper):
    shape = put(blank(60, 20), zint(symbology, "Two colours", 1.7), 402, 151) > 127
    plain = printed(shape * numpy.uint8(255))
    left, top, right, bottom = ink_bounds(plain)
    area = numpy.s_[top:bottom, left - 4:right + 4]
    label = printed(numpy.where(shape, ink, paper).astype("u1"))
    assert numpy.array_equal(label[area], plain[area] ^ (ink < paper))


@pytest.mark.parametrize("method", ["Auto", "Ordered", "Diffusion"])
@pytest.mark.parametrize("dpi", [203, 1016])
def test_modules_are_solid_with_alignment_off_and_at_a_pixel_a_dot(method, dpi):
    cells = numpy.pad(enlarged(modules("QRCODE", "Solid"), 6), 40)
    ink = enlarged(cells * 100 + 20, 5 if dpi == 1016 else 1)
    label = convert(raster(ink, dpi=dpi), f"jplBarcodes=Off jplHalftone={method}").label
    assert numpy.array_equal(label[20:186, 20:186], cells[20:186, 20:186])


@pytest.mark.parametrize("symbology", ["CODE128", "QRCODE"])
def test_cracks_between_modules_are_closed(symbology):
    cells = modules(symbology, "Cracks")
    cells = cells.repeat(20 if len(cells) == 1 else 1, 0)
    picture = enlarged(cells, 12) * 255
    picture[:, 35:-1:36] = 0
    sheet = put(blank(), picture, 401, 401)
    assert numpy.array_equal(ink_of(printed(sheet))[:40], enlarged(cells, 2)[:40])


@pytest.mark.parametrize("symbology, data", [("CODE128", "Coarse 12"), ("EANX", "590123412345")])
@pytest.mark.parametrize("pixels", [1, 1.3, 1.5, 2, 2.4])
def test_a_smoothed_picture_of_few_pixels_a_module_is_restored(symbology, data, pixels):
    row = numpy.pad(modules(symbology, data), ((0, 0), (10, 10)))
    sharp = Image.fromarray(row.repeat(20, 1) * 255)
    small = sharp.resize((round(row.size * pixels), 1), Image.BOX)
    picture = numpy.array(small.resize((round(row.size * 11.3), 300), Image.NEAREST))
    label = printed(put(blank(), picture, 300, 300))
    assert list(runs(label[90])) == list(2 * widths_of(symbology, data))


def test_a_tinted_background_is_cleared_from_the_spaces_and_the_quiet_zone():
    widths = widths_of("CODE128", "Tint")
    label = printed(put(blank() + 60, bars(widths, 1.6), 800, 400))
    assert label[:60].mean() > 0.15 and "Tint" in scan(label[85:140])


def test_blurred_and_coloured_symbols_are_aligned():
    sheet = put(
        put(blank(), zint("QRCODE", "Soft", 2.4), 300, 300), zint("CODE128", "Soft", 2.4), 900, 300
    )
    soft = numpy.array(Image.fromarray(sheet).filter(ImageFilter.GaussianBlur(2))) * 0.75
    label = printed(soft.astype("u1"))
    assert (runs(label[85, :150]) % 2 == 0).all()
    assert list(runs(label[85, 150:])) == list(2 * widths_of("CODE128", "Soft"))


def test_a_much_enlarged_picture_leaves_no_halo():
    cells = ink_of(zint("DATAMATRIX", "Halo", 1 / 5) > 127)
    small = Image.fromarray(numpy.pad(enlarged(cells, 2), 6) * numpy.uint8(255))
    large = small.resize([37 * side for side in small.size], Image.BILINEAR)
    assert numpy.array_equal(ink_of(printed(numpy.array(large))), enlarged(cells, 15))


def ruler():
    sheet = blank()
    for tick in range(60):
        x = 200 + round(tick * 40.6)
        sheet[
            400:400 + (200 if tick % 5 == 0 else 120), x:x + (16 if tick % 10 == 0 else 8)
        ] = 255
    return sheet


def table():
    sheet = blank()
    for x in numpy.cumsum([150, 60, 60, 120, 60, 180, 60, 60, 120, 60, 60, 240, 60, 120, 60]):
        sheet[200:1412, x:x + 12] = 255
    for y in range(200, 1401, 240):
        sheet[y:y + 12, 150:1482] = 255
    return sheet


LOOKALIKES = {
    "ruler": ruler,
    "table": table,
    "hatching": lambda: put(blank(), bars([1] * 101, 1.7), 200, 200),
    "double hatching": lambda: put(blank(), bars([1, 1, 2, 3] * 20 + [1], 1.7), 200, 200),
    "chequers": lambda: put(
        blank(), enlarged(numpy.indices((21, 21)).sum(0) % 2 * 255, 12).astype("u1"), 201, 202
    ),
    "pixel art": lambda: put(blank(), enlarged(noise(25, 25), 12).astype("u1") * 255, 201, 202),
    "letters": lambda: put(
        blank(), bars([1, 1.7, 1, 2.4, 1.3, 1.5] * 4 + [1, 2, 1.4], 2.2, 120), 200, 200
    ),
}


@pytest.mark.parametrize("name", LOOKALIKES)
def test_what_only_looks_like_a_symbol_is_left_alone(name):
    assert is_left_alone(LOOKALIKES[name]())


def test_a_rulers_ticks_stay_within_a_dot_and_a_half():
    line = printed(ruler())[90]
    starts = numpy.flatnonzero(numpy.diff(line.astype(int)) == 1) + 1
    assert len(starts) == 60 and abs(starts - (40 + numpy.arange(60) * 8.12)).max() <= 1.5


def test_a_page_drawn_dot_by_dot_is_not_aligned():
    picture = put(
        numpy.zeros((100, 384), "u1"), bars(widths_of("CODE128", "Mine"), 1 / 5, 60), 50, 20
    )
    assert numpy.array_equal(printed(enlarged(picture)), picture > 0)


@pytest.mark.parametrize("seed", range(3))
def test_a_coarse_picture_of_a_symbol_never_becomes_another_pattern(seed):
    """Below two pixels a module the pixel may pass for the module, which keeps the proportions."""
    rng = numpy.random.default_rng(seed)
    kinds = [
        widths_of("CODE128", "Random 123"),
        widths_of("EANX", "400638133393"),
        widths_of("C25INTER", "83920174"),
        widths_of("CODE39", "XY7"),
    ]
    sheet = blank(72, 150)
    for row in range(36):
        pixel = rng.uniform(1, 6)
        coarse = bars(kinds[row % 4], rng.uniform(1, 2.8) / pixel, 1, rng.uniform(-1, 1) / pixel)
        line = coarse[0, (numpy.arange(int(coarse.size * pixel)) / pixel).astype(int)]
        put(sheet, numpy.tile(line, (120, 1)), 450, 20 + row * 165)

    label, off = printed(sheet), printed(sheet, "jplBarcodes=Off")
    restored = 0
    for row in range(36):
        y, widths = 16 + row * 33, kinds[row % 4]
        found, drawn = runs(label[y]), runs(sheet[5 * y] > 0)
        if (label[y] == off[y]).all():
            continue
        ranks = [list(numpy.unique(each, return_inverse=True)[1]) for each in (found, widths)]
        restored += ranks[0] == ranks[1]
        assert ranks[0] == ranks[1] or abs(found * drawn.sum() / found.sum() - drawn).max() < 1.5
    assert restored >= 15


def test_symbols_all_along_a_long_page_are_aligned():
    widths = widths_of("CODE128", "Roll")
    sheet = blank(72, 700)
    for y in range(200, 27000, 1100):
        put(sheet, numpy.rot90(bars(widths, 1.7)), 1000, y)
    result = convert(raster(sheet, dpi=1016), "MediaType=Continuous", "jpl-3in")
    found = runs(numpy.vstack(result.labels)[:, 220])
    assert list(found[found < 20]) == list(2 * widths[::-1]) * 25
