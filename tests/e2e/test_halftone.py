"""Greys, thin lines and small text, from oversampled rasters."""
import io

import numpy
import pytest
from PIL import Image, ImageDraw, ImageFont

from rasters import convert, enlarged, noise, raster

CJK_FONT = "/usr/share/fonts/truetype/wqy/wqy-microhei.ttc"
SAMPLES_PER_POINT = 1016 / 72


def printed(ink, options=""):
    return convert(raster(ink, dpi=1016), options).label


def lettering(text, points, ink=255, paper=0, smooth=False):
    picture = Image.new("L", (1920, 600), paper)
    pen = ImageDraw.Draw(picture)
    pen.fontmode = "L" if smooth else "1"
    pen.text((41, 62), text, ink, ImageFont.truetype(CJK_FONT, round(points * SAMPLES_PER_POINT)))
    return numpy.array(picture)


def spread(dots):
    padded = numpy.pad(dots, 1)
    height, width = dots.shape
    return numpy.any([padded[y:y + height, x:x + width] for y in range(3) for x in range(3)], 0)


def count_pieces(dots):
    """Groups of dots that touch, at corners too."""
    left, count = dots.copy(), 0
    while left.any():
        piece = numpy.zeros_like(left)
        piece.flat[left.argmax()] = True
        while not numpy.array_equal(piece, piece := spread(piece) & left):
            pass
        left &= ~piece
        count += 1
    return count


@pytest.mark.parametrize("method", ["Auto", "Ordered", "Diffusion"])
def test_greys_print_in_proportion_and_near_white_not_at_all(method):
    inks = [5, 12, 40, 90, 128, 170, 210, 245]
    label = printed(
        numpy.tile(numpy.repeat(inks, 240).astype("u1"), (400, 1)), f"jplHalftone={method}"
    )
    shares = [label[8:72, 48 * i + 8:48 * i + 40].mean() for i in range(8)]
    assert shares[:2] == [0, 0] and shares[-1] == 1
    assert abs(numpy.array(shares[2:-1]) - numpy.array(inks[2:-1]) / 255).max() < 0.03


def test_threshold_gives_no_pattern_and_ordered_a_regular_one():
    ink = numpy.tile(numpy.repeat([120, 135], 400).astype("u1"), (400, 1))
    label = printed(ink, "jplHalftone=Threshold")
    assert not label[:, :80].any() and label[:, 80:].all()
    ordered, diffused = (
        printed(ink, f"jplHalftone={name}")[:, :80] for name in ("Ordered", "Diffusion")
    )
    assert numpy.array_equal(ordered[8:, 8:], ordered[:-8, :-8])
    assert not numpy.array_equal(diffused[8:, 8:], diffused[:-8, :-8])


@pytest.mark.parametrize("width", [1, 2, 3, 4])
@pytest.mark.parametrize("ink", [255, 90])
def test_twenty_thin_lines_give_twenty_whole_lines(width, ink):
    lines = numpy.zeros((900, 900), "u1")
    for line in range(20):
        lines[:, 30 + 41 * line:30 + 41 * line + width] = ink
    for label in (printed(lines), printed(lines.T.copy()).T):
        assert (label == label[0]).all() and label[0].sum() == 20


@pytest.mark.parametrize("pixels_per_inch", [190, 203, 240, 300])
@pytest.mark.parametrize("tones", [(100, 90), (110, 68), (80, 105)])
def test_strokes_that_a_picture_smooths_over_two_pixels_all_print(tones, pixels_per_inch):
    comb = numpy.zeros((40, 170), "u1")
    comb[2:4] = 225
    for tooth in range(20):
        comb[4:12, 5 + 8 * tooth:7 + 8 * tooth] = tones
    size = [round(length * 1016 / pixels_per_inch) for length in comb.shape[::-1]]
    label = printed(numpy.array(Image.fromarray(comb).resize(size, Image.NEAREST)))
    assert count_pieces(label[[round(8 * 203 / pixels_per_inch)]]) == 20


def test_thin_white_lines_on_black_stay_open():
    ink = numpy.full((200, 900), 255, "u1")
    for line in range(20):
        ink[:, 30 + 41 * line:33 + 41 * line] = 0
    assert ((~printed(ink)).sum(1) == 20).all()


def test_a_slanting_or_curved_hairline_does_not_break():
    picture = Image.new("L", (800, 500))
    pen = ImageDraw.Draw(picture)
    pen.ellipse((20, 20, 300, 300), outline=255, width=2)
    for i in range(4):
        pen.line((350 + 30 * i, 20, 380 + 120 * i, 480), 255, 2)
    assert count_pieces(printed(numpy.array(picture))) == 5


@pytest.mark.parametrize("smooth", [False, True])
def test_no_stroke_of_5_point_chinese_vanishes(smooth):
    ink = lettering("广东省深圳市南山区 数量 Lot 0123", 5, smooth=smooth)
    label = printed(ink)
    cover = ink.reshape(120, 5, 384, 5).mean((1, 3)) / 255
    assert spread(label)[cover > 0.25].all() and not label[cover == 0].any()
    assert 0.9 < label.sum() / cover.sum() < 1.3


@pytest.mark.parametrize("ink", [29, 80, 180])
@pytest.mark.parametrize("points", [7, 20])
def test_coloured_text_prints_as_black_text_does(ink, points):
    black = printed(lettering("Colour 颜色", points))
    assert (printed(lettering("Colour 颜色", points, ink)) != black).sum() <= black.sum() / 100


def test_black_text_on_grey_stays_solid_and_its_counters_stay_grey():
    black = printed(lettering("Good 808", 14))
    label = printed(lettering("Good 808", 14, paper=70))
    assert label[black].mean() > 0.99
    enclosed = ~spread(black)
    assert 0.2 < label[enclosed].mean() < 0.35 and not (enclosed & ~spread(~label)).any()


@pytest.mark.parametrize("band", [82, 180])
@pytest.mark.parametrize("points", [9, 14])
def test_white_type_keeps_the_bands_tone_inside_its_letters(band, points):
    ink = lettering("BOB 8.90 国目", points, 0, band)
    inside = ink.reshape(120, 5, 384, 5).min((1, 3)) == band
    label = printed(ink)
    assert not (inside & ~spread(spread(~label))).any()
    assert abs(label[inside].mean() - band / 255) < 0.03


def test_coloured_type_on_a_white_plate_in_a_band_of_its_colour_stays_solid():
    black = printed(lettering("Plate 10", 10))
    ink = lettering("Plate 10", 10, 180)
    ink[:40] = ink[250:] = ink[:, :10] = ink[:, 700:] = 180
    assert printed(ink)[black].mean() > 0.99


def test_small_yellow_type_keeps_its_decimal_point():
    black, yellow = (printed(lettering("Yellow 1.50", 5, ink)) for ink in (255, 29))
    assert count_pieces(yellow) == count_pieces(black)


def test_jpeg_noise_around_text_prints_next_to_nothing():
    small = Image.fromarray(lettering("Noise 噪点", 16, smooth=True)).resize((576, 180), Image.BOX)
    packed = io.BytesIO()
    small.save(packed, "JPEG", quality=40)
    clean, noisy = (
        numpy.array(each.resize((1920, 600), Image.NEAREST)) for each in (small, Image.open(packed))
    )
    assert (printed(noisy) & ~spread(printed(clean))).sum() < 10


@pytest.mark.parametrize("method", ["Auto", "Threshold", "Ordered", "Diffusion"])
def test_a_picture_drawn_in_whole_dots_is_unchanged(method):
    picture = noise(200, 100)
    assert numpy.array_equal(
        printed(enlarged(picture) * numpy.uint8(255), f"jplHalftone={method}"), picture
    )
