"""Where rastertojpl puts a page's dots."""
import numpy
import pytest

from printing import ink_bounds
from rasters import convert, enlarged, magic, marked, noise, page, pwg_raster, raster

PICTURE = noise(320, 240)


@pytest.mark.parametrize("bits", [1, 8])
def test_every_width_is_right_and_padded_with_white(bits):
    pictures = [noise(width, 3, width) for width in range(1, 420)]
    labels = convert(raster(*pictures, bits=bits, padding=True)).labels
    assert len(labels) == len(pictures)
    for picture, label in zip(pictures, labels):
        lost = max(0, picture.shape[1] - 384) // 2
        assert numpy.array_equal(label, picture[:, lost:lost + 384])


@pytest.mark.parametrize(
    "pixels, mm, dots",
    [
        ((575, 1199), (72, 150), (576, 1200)),
        ((319, 239), (40, 30), (320, 240)),
        ((406, 203), (50.8, 25.4), (406, 203)),
    ],
)
@pytest.mark.parametrize("write", [raster, pwg_raster])
def test_the_size_comes_from_the_millimetres(write, pixels, mm, dots):
    picture = noise(*pixels)
    label = convert(write(picture, mm=mm), model="jpl-3in").label
    assert label.shape == dots[::-1] and numpy.array_equal(label[:pixels[1], :pixels[0]], picture)


@pytest.mark.parametrize("dpi", [72, 100, 200, 300, 600, 1016, 1200, 2400, (600, 300), (203, 406)])
@pytest.mark.parametrize("model, per_mm", [("jpl-2in", 8), ("jpl-2in-300", 12)])
def test_any_resolution_is_brought_to_the_heads(dpi, model, per_mm):
    x, y = (each / 25.4 for each in (dpi if isinstance(dpi, tuple) else (dpi, dpi)))
    edges = [round(length) for length in (40 * x, 30 * y, 5 * x, 5 * y, 35 * x, 25 * y)]
    label = convert(raster(marked(*edges), dpi=dpi, mm=(40, 30)), model=model).label
    assert label.shape == (30 * per_mm, 40 * per_mm)
    assert abs(ink_bounds(label) - numpy.array(edges[2:]) / (x, y, x, y) * per_mm).max() <= 0.75


@pytest.mark.parametrize("dpi", [300, 304, 305])
def test_a_raster_with_a_pixel_for_each_of_12_dots_a_mm_prints_dot_for_dot(dpi):
    picture = noise(480, 360)
    assert numpy.array_equal(
        convert(raster(picture, dpi=dpi, mm=(40, 30)), model="jpl-2in-300").label, picture
    )


def test_a_raster_of_part_of_the_page_lands_in_its_box():
    data = raster(noise(100, 50) | True, mm=(40, 30), ImagingBoundingBox=(17, 50, 52, 68))
    assert ink_bounds(convert(data).label) == (48, 48, 148, 98)


@pytest.mark.parametrize("header_mm", [(40, 30), (30, 40)])
def test_a_raster_with_width_and_height_swapped_is_turned(header_mm):
    assert numpy.array_equal(convert(raster(numpy.rot90(PICTURE), mm=header_mm)).label, PICTURE)


def test_a_page_is_not_turned_when_that_is_the_size_asked_for():
    upright = numpy.rot90(PICTURE)
    assert numpy.array_equal(convert(raster(upright), "PageSize=Custom.30x40mm").label, upright)


def test_pages_of_different_sizes_and_kinds_share_a_job():
    small = noise(80, 96, 2)
    data = (
        magic()
        + page(PICTURE)
        + page(enlarged(small), dpi=1016, bits=8)
        + page(small, space="sRGB", bits=8)
    )
    for label, picture in zip(convert(data).labels, [PICTURE, small, small], strict=True):
        assert numpy.array_equal(label, picture)


@pytest.mark.parametrize("align, left", [("Left", 0), ("Center", 32), ("Right", 64)])
def test_the_label_lies_where_the_alignment_says(align, left):
    label = convert(raster(PICTURE), f"jplAlign={align}").label
    assert numpy.array_equal(label[:, left:], PICTURE) and not label[:, :left].any()


def test_rotating_turns_the_label_in_place():
    assert numpy.array_equal(convert(raster(PICTURE), "jplRotate180").label, PICTURE[::-1, ::-1])


@pytest.mark.parametrize(
    "options, right, down",
    [
        ("jplOffsetX=2", 16, 0),
        ("jplOffsetY=-3", 0, -24),
        ("jplOffsetX=Custom.-1.375", -11, 0),
        ("jplOffsetX=0.5 jplOffsetY=Custom.1.5mm jplRotate180=True", 4, 12),
    ],
)
def test_offsets_shift_without_scaling(options, right, down):
    result = convert(raster(marked(320, 240, 40, 40, 280, 200)), options)
    assert result.label.shape == (240, 320) and result.messages("WARNING") == []
    assert ink_bounds(result.label) == (40 + right, 40 + down, 280 + right, 200 + down)


def test_an_offset_loses_ink_only_past_the_head_or_the_label_and_says_so():
    kept = convert(raster(PICTURE), "jplOffsetX=3")
    assert numpy.array_equal(kept.label[:, 24:], PICTURE) and kept.messages("WARNING") == []
    lost = convert(raster(PICTURE), "jplOffsetY=1")
    assert (
        numpy.array_equal(lost.label[8:], PICTURE[:-8])
        and "off the label" in lost.messages("WARNING")[0]
    )


@pytest.mark.parametrize(
    "model, limit", [("jpl-2in", 1200), ("goojprt-mtp2", 936), ("jq-jlp351", 1200)]
)
def test_continuous_paper_is_split_with_no_row_lost_or_added(model, limit):
    picture = noise(64, 8000)
    picture[2000:5000] = False
    result = convert(raster(numpy.pad(picture, ((0, 700), (0, 0)))), "MediaType=Continuous", model)
    assert numpy.array_equal(numpy.vstack(result.labels), picture)
    assert max(map(len, result.labels)) == limit and set(result.drawing.events) == {"label"}


def test_a_long_grey_page_keeps_every_row_across_its_slices():
    picture = noise(384, 16000)
    result = convert(raster(picture, bits=8, media="Continuous"))
    assert numpy.array_equal(numpy.vstack(result.labels), picture)


@pytest.mark.parametrize("media", ["Gap", "Mark"])
def test_past_the_longest_label_ink_is_moved_or_shrunk(media):
    def printed(top, bottom):
        result = convert(raster(marked(64, 1600, 0, top, 64, bottom)), f"MediaType={media}")
        assert result.label.shape == (1200, 64) and result.messages("WARNING") == []
        return ink_bounds(result.label)

    assert printed(0, 1200) == (0, 0, 64, 1200)
    assert printed(100, 1250) == (0, 34, 64, 1184)
    assert printed(0, 1600) == (8, 0, 56, 1200)


def test_ink_at_the_sides_of_stock_wider_than_the_head_is_lost_with_a_warning():
    assert convert(raster(marked(464, 80, 40, 0, 424, 8))).messages("WARNING") == []
    (warning,) = convert(raster(marked(464, 80, 39, 0, 424, 8))).messages("WARNING")
    assert warning.startswith("Page 1 is wider than the 48 mm that jpl-2in prints")
