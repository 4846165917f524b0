"""Stand-ins for the faults that real carriers' files showed, through lp and a real cupsd."""
import numpy
import pytest
from PIL import Image

from documents import PAGES, ink_of, ink_size, print_file, spans
from printing import box, ink_bounds, lp, scan, write_pdf

STOCKS = [[], ["media=4x6"]]


def parcel(cups, name, *options):
    return lp(cups, PAGES / name, *options, model="jpl-4in")


def symbols(label):
    return [line for line in scan(label).splitlines() if '"' in line]


@pytest.mark.parametrize("stock", STOCKS)
def test_a_frame_around_4_x_6_inches_keeps_all_four_sides(cups, stock):
    printed = parcel(cups, "framed-4x6.pdf", *stock)
    frame = ink_of(printed.label)
    assert all(side.mean() > 0.99 for side in (frame[0], frame[-1], frame[:, 0], frame[:, -1]))
    assert len(frame) >= 1195 and printed.messages == []


def test_a_label_200_mm_long_keeps_its_three_barcodes(cups):
    label = parcel(cups, "long-99x200.pdf", "media=4x6").label
    assert len(spans(label.any(axis=1))) == 3 and len(symbols(label)) == 3


@pytest.mark.parametrize("encoding", ["Cropped", "Whole", "Compact"])
def test_a_rule_from_edge_to_edge_stays_inside_its_page(cups, encoding):
    printed = parcel(cups, "edge-rule-4x6.pdf", "media=4x6", f"jplEncoding={encoding}")
    assert printed.label.all(axis=1).any() and printed.label.shape[1] == 813
    assert max(bitmap_ends(printed.stream), default=813) <= 813


def bitmap_ends(stream):
    at = stream.find(b"\x1A\x21\x01")
    while at >= 0:
        x, _, width, height = numpy.frombuffer(stream, "<u2", 4, at + 3).astype(int)
        yield x + width * max(stream[at + 12] & 15, 1)
        at = stream.find(b"\x1A\x21\x01", at + 13 + width // 8 * height)


def test_a_gif_with_a_blank_last_inch_prints_a_pixel_a_dot(cups):
    picture = numpy.array(Image.open(PAGES / "sideways-4x7.gif").convert("L")) < 128
    label = parcel(cups, "sideways-4x7.gif").label
    assert numpy.array_equal(ink_of(label), ink_of(numpy.rot90(picture)))


def test_a_picture_with_two_masks_is_solid(cups):
    label = parcel(cups, "two-masks.pdf").label
    widest = max(spans(label.sum(axis=1) > 600), key=lambda rows: rows[1] - rows[0])
    assert ink_of(label[widest[0] + 1:widest[1] - 1, 40:750]).all()
    # This reader looks for an Aztec code only in the middle of a picture.
    assert symbols(label[800:]) and "Aztec" in scan(ink_of(label[100:700, 100:740]))


@pytest.mark.parametrize("crop", [[], ["jplCrop=Label"]])
@pytest.mark.parametrize("name", ["sheet-long-left.pdf", "sheet-long-right.pdf", "sheet-a5.pdf"])
def test_a_long_label_comes_off_its_sheet_whole_and_as_large_as_fits(cups, name, crop):
    printed = parcel(cups, name, *crop)
    as_drawn = "jplCrop=None jplBarcodes=Off nopdfAutoRotate"
    whole = print_file(PAGES / name, as_drawn, "jpl-4in").label
    size, small = ink_size(printed.label), ink_size(whole)
    assert size[1] >= 1180 and printed.messages == []
    assert size[0] / size[1] == pytest.approx(small[0] / small[1], rel=0.03)
    assert symbols(printed.label)


@pytest.mark.parametrize("crop", [[], ["jplCrop=Label"]])
def test_four_labels_on_a_sheet_print_in_reading_order(cups, crop):
    labels = parcel(cups, "sheet-four-up.pdf", *crop).labels
    numbers = [symbols(label)[0].split('"')[1] for label in labels]
    assert len(set(numbers)) == 4 and numbers == sorted(numbers)


def test_instructions_beyond_a_cut_line_are_left_out_and_the_job_says_so(cups):
    printed = parcel(cups, "sheet-cut-line.pdf")
    assert ink_size(printed.label)[0] > 770 and len(symbols(printed.label)) == 1
    (message,) = printed.messages
    assert "cut line" in message and "left out" in message


def test_the_size_that_was_typed_wins_over_the_guess_of_cupsd(cups):
    printed = lp(cups, PAGES / "inch-size.pdf", "media=2.25x1.25in", model="jpl-3in")
    assert printed.label.shape == (254, 457) and printed.messages == []


@pytest.mark.parametrize("size", ["PageSize=56x40mm.Borderless", "media=om_label_56x40mm"])
def test_the_names_of_a_driverless_client_are_understood(cups, size):
    printed = lp(cups, PAGES / "inch-size.pdf", size, model="jpl-3in")
    assert printed.label.shape == (320, 448) and printed.messages == []


def test_landscape_leaves_a_wide_page_upright(cups, tmp_path):
    document = write_pdf(tmp_path / "wide.pdf", (40, 30), lambda canvas: box(canvas, 5, 20, 20, 5))
    assert ink_bounds(lp(cups, document, "landscape").label) == (40, 40, 200, 80)


def test_a_transparent_picture_prints_as_on_white(cups, tmp_path):
    picture = Image.open(PAGES / "transparent-exact.png")
    Image.alpha_composite(Image.new("RGBA", picture.size, "white"), picture).convert("L").save(
        tmp_path / "white.png")
    label = lp(cups, PAGES / "transparent-exact.png").label
    assert label.any() and numpy.array_equal(label, lp(cups, tmp_path / "white.png").label)


def test_a_large_transparent_picture_is_a_disc_on_white(cups):
    disc = ink_of(lp(cups, PAGES / "transparent-large.png").label)
    assert abs(disc.shape[0] - disc.shape[1]) <= 1
    assert disc.mean() == pytest.approx(numpy.pi / 4, abs=0.03)


def test_a_webp_picture_is_refused_by_name(cups):
    printed = lp(cups, PAGES / "picture.webp", errors=True)
    assert printed.stream == b"" and "WebP" in printed.messages[0]


def test_a_note_has_a_margin_and_every_character(cups):
    printed = lp(cups, PAGES / "note.txt")
    left, top, right, bottom = ink_bounds(printed.label)
    assert min(left, top, 320 - right, 240 - bottom) >= 11 and printed.messages == []
    chinese = printed.label[slice(*spans(printed.label.any(axis=1))[0])]
    glyphs = {chinese[:, start:end].tobytes() for start, end in spans(chinese.any(axis=0))}
    assert len(glyphs) >= 6, "empty boxes would all be alike"
