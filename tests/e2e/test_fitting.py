"""The one rule: true size where the ink fits, else moved, else shrunk just enough."""
import random
import re

import numpy
import pytest

from documents import A4, block, ink_size, print_file, spans, write_pages
from printing import ink_bounds
from rasters import convert, marked, raster
from test_field_pages import bitmap_ends

ROOM = {"jpl-2in": (48, 150), "jpl-3in": (72, 150), "jpl-4in": (104, 150)}


def four_marks(left, bottom, width, height):
    """One at each extreme of the ink, and no two in a row or a column."""
    def draw(canvas):
        for x, y in ((0, 0.3), (0.9, 0.6), (0.6, 0), (0.3, 0.9)):
            block(canvas, left + x * width, bottom + y * height, width / 10, height / 10)
    return draw


def random_page(rng, stock):
    size = [rng.choice([side, side + rng.uniform(-3, 3), side * rng.uniform(0.5, 2.5)])
            for side in stock][::rng.choice([1, 1, -1])]
    margins = [rng.choice([0, rng.uniform(0, 2), rng.uniform(0, 0.3) * side]) for side in size * 2]
    ink = size[0] - margins[0] - margins[2], size[1] - margins[1] - margins[3]
    return size, ink, four_marks(*margins[:2], *ink)


@pytest.mark.parametrize("seed", range(8))
def test_all_four_extremes_of_the_ink_print_as_large_as_they_can(tmp_path, seed):
    rng = random.Random(seed)
    model = rng.choice(list(ROOM))
    stock = round(rng.uniform(25, ROOM[model][0]), 1), round(rng.uniform(25, 165), 1)
    room = stock[0], min(stock[1], 150)
    pages = [random_page(rng, stock) for _ in range(12)]
    path = write_pages(tmp_path / "marks.pdf", *((size, draw) for size, _, draw in pages))
    options = rng.choice(["", "jplRotate180", "mirror", "jplEncoding=Whole"])
    result = print_file(path, f"media={stock[0]}x{stock[1]}mm {options}", model)

    assert max(bitmap_ends(result.stream)) <= round(8 * stock[0])
    assert len(result.labels) == len(pages) and "is lost" not in result.log
    for label, (_, ink, _) in zip(result.labels, pages):
        size = ink_size(label) / 8
        for axis in (0, 1):
            marks = numpy.diff(spans(label.any(axis=axis)))[:, 0]
            assert marks == pytest.approx([8 * size[axis] / 10] * 4, abs=1.7)
        scales = [min(1, room[0] / width, room[1] / height) for width, height in (ink, ink[::-1])]
        assert any(size == pytest.approx(scale * numpy.array(turned), abs=0.4)
                   for scale, turned in zip(scales, (ink, ink[::-1])))


def one_block(tmp_path, size, ink, options="", model="jpl-2in"):
    path = write_pages(tmp_path / "block.pdf", (size, lambda canvas: block(canvas, *ink)))
    return print_file(path, options, model)


@pytest.mark.parametrize("size, ink, options, expected", [
    ((20, 10), (0, 0, 20, 10), "", (80, 80, 240, 160)),
    ((20, 10), (0, 0, 20, 10), "position=top-right", (160, 0, 320, 80)),
    ((30, 40), (0, 30, 5, 10), "", (0, 200, 80, 240)),
    ((30, 40), (0, 30, 5, 10), "orientation-requested=5", (240, 0, 320, 40)),
    ((20, 30), (0, 0, 20, 30), "nopdfAutoRotate", (80, 0, 240, 240)),
    ((40, 30), (0, 20, 5, 10), "mirror", (280, 0, 320, 80)),
    ((30, 40), (0, 30, 5, 10), "mirror", (240, 200, 320, 240)),
    ((60, 40), (1, 19, 10, 20), "", (8, 8, 88, 168)),
    ((60, 40), (5, 15, 10, 20), "", (16, 0, 96, 160)),
    ((50, 37.5), (0, 0, 25, 20), "jplCrop=None", (0, 112, 160, 240)),
    ((20, 10), (0, 0, 20, 10), "fit-to-page", (0, 40, 320, 200)),
    ((20, 10), (0, 0, 20, 10), "print-scaling=fit", (0, 40, 320, 200)),
    ((20, 10), (5, 0, 10, 10), "print-scaling=fill", (40, 0, 280, 240)),
    ((80, 60), (30, 20, 20, 20), "print-scaling=none", (80, 40, 240, 200)),
    ((40, 30), (0, 0, 40, 30), "natural-scaling=50", (80, 60, 240, 180)),
])
def test_where_the_ink_lands(tmp_path, size, ink, options, expected):
    result = one_block(tmp_path, size, ink, options)
    assert ink_bounds(result.label) == expected and result.messages("WARNING") == []


@pytest.mark.parametrize("size, options, warning", [
    ((57, 40), "", None),
    ((58, 40), "", "Page 1 is shrunk to 68%"),
    ((58, 40), "print-scaling=none", "part of page 1 lies off the label"),
    ((58, 40), "media=58x40mm", "Page 1 is wider than the 48 mm that jpl-2in prints"),
    ((58, 40), "media=58x40mm fit-to-page", None),
    ((40, 30), "jplOffsetX=-1", "jplOffsetX or jplOffsetY moves part of page 1"),
])
def test_a_job_says_when_it_loses_ink_or_shrinks_far(tmp_path, size, options, warning):
    warnings = one_block(tmp_path, size, (0, 0, *size), options).messages("WARNING")
    assert [warning in each for each in warnings] == ([True] if warning else [])


def test_a_roll_takes_a_long_page_at_true_size_from_its_top(tmp_path):
    result = one_block(tmp_path, (30, 400), (0, 100, 30, 290), "MediaType=Continuous media=40x60mm")
    assert ink_bounds(numpy.vstack(result.labels)) == (40, 80, 280, 2400)


def test_a_blank_sheet_is_a_blank_label(tmp_path):
    result = print_file(write_pages(tmp_path / "blank.pdf", (A4, lambda canvas: None)))
    assert not result.label.any() and result.messages("WARNING") == []


def test_a_raster_of_4_x_6_inches_is_fitted_to_a_printer_of_150_mm():
    def printed(top):
        result = convert(raster(marked(812, 1218, 0, top, 812, 1218)), model="jpl-4in")
        assert result.messages("WARNING") == []
        return tuple(ink_size(result.label))

    assert printed(18) == (812, 1200) and printed(0) == (800, 1200)


def test_an_a4_raster_goes_on_the_stock_of_the_queue():
    result = convert(raster(marked(1680, 2376, 80, 80, 780, 1180)), model="jpl-4in")
    assert result.label.shape == (1200, 800) and ink_bounds(result.label) == (50, 50, 750, 1150)


def with_page_keys(path, keys):
    """Ghostscript mends the offsets that this puts out."""
    data = re.sub(rb"/Rotate 0", keys.encode(), path.read_bytes())
    path.write_bytes(data)
    return path


@pytest.mark.parametrize("size, keys, expected", [
    ((30, 40), "/Rotate 90", (40, 16, 120, 48)),
    ((40, 30), "/Rotate 180", (272, 40, 304, 120)),
    ((30, 40), "/Rotate -90", (200, 192, 280, 224)),
    ((90, 90), "/CropBox [2.8346 8.5039 116.2205 93.5433]", (8, 144, 40, 224)),
    ((90, 90), "/CropBox [116.2205 93.5433 11.3386 8.5039]", (12, 144, 28, 224)),
    ((20, 15), "/UserUnit 2", (32, 0, 96, 160)),
])
def test_a_page_is_turned_cropped_and_sized_as_in_a_viewer(tmp_path, size, keys, expected):
    path = write_pages(tmp_path / "page.pdf", (size, lambda canvas: block(canvas, 2, 5, 4, 10)))
    assert ink_bounds(print_file(with_page_keys(path, keys)).label) == expected


def test_a_filled_in_form_field_prints_where_it_lies(tmp_path):
    def draw(canvas):
        canvas.acroForm.textfield(name="lot", value="MMM", x=60, y=5, width=50, height=20,
                                  borderWidth=0, fillColor=None, borderColor=None)

    label = print_file(write_pages(tmp_path / "form.pdf", ((40, 30), draw))).label
    left, top, right, bottom = ink_bounds(label)
    assert 168 <= left < right <= 312 and 168 <= top < bottom <= 228
