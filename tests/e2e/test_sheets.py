"""Office sheets that hold labels, and pages that only look like them."""
import random
import subprocess

import pytest

from documents import (A4, A5, LETTER, barcode, block, ink_size, print_file, qr_code, words,
                       write_pages)
from printing import scan
from rasters import convert

SEEDS = range(3)
WORDS = "fold the sheet and keep this part as your receipt when you hand in the parcel".split()


def sentence(rng, count):
    return " ".join(rng.choices(WORDS, k=count))


def draw_label(canvas, rng, size, number, framed=False, matrix=False):
    """Its ink reaches all four sides."""
    width, height = size
    if framed:
        canvas.rect(0.15, 0.15, width - 0.3, height - 0.3)
    block(canvas, 0, height - 4, 6, 4)
    block(canvas, width - 20, 0, 20, 0.6)
    for line in range(3):
        words(canvas, 9, height - 6 - 4.5 * line, sentence(rng, rng.randint(2, 5)))
    if matrix:
        qr_code(canvas, 9, 5, number, 20)
    else:
        barcode(canvas, 9, 5, number, height=min(22, height / 3))


def at(canvas, x, y, draw, sideways=False):
    canvas.saveState()
    canvas.translate(x, y)
    canvas.rotate(90 * sideways)
    draw(canvas)
    canvas.restoreState()


def prose(canvas, rng, left, top, lines):
    words(canvas, left, top, "How To Send Your Parcel", 14, "Helvetica-Bold")
    for line in range(1, lines):
        words(canvas, left, top - 2 - 5 * line, sentence(rng, 14), rng.choice([7, 9, 10]))


def dashed(canvas, rng, *ends):
    canvas.saveState()
    canvas.setLineWidth(rng.uniform(0.1, 0.6))
    canvas.setDash(rng.choice([[2, 2], [0.4, 0.8], [5, 2, 1, 2], [3, 1]]))
    canvas.line(*ends)
    canvas.restoreState()


def printed(tmp_path, paper, draw, options=""):
    return print_file(write_pages(tmp_path / "sheet.pdf", (paper, draw)), options, "jpl-4in")


def assert_is_label(label, size, number):
    scale = min(1, 100 / min(size), 150 / max(size))
    assert sorted(ink_size(label) / 8) == pytest.approx(sorted(scale * side for side in size),
                                                        abs=0.6)
    assert number in scan(label)


@pytest.mark.parametrize("seed", range(6))
def test_one_label_and_white_space(tmp_path, seed):
    rng = random.Random(seed)
    paper, sideways = rng.choice([(A4, False), (A4, True), (LETTER, True), (A5, False)])
    size = rng.uniform(80, 105), rng.uniform(100, 200)
    lying = size[::-1] if sideways else size
    x, y = (rng.uniform(0, room - side) for room, side in zip(paper, lying))

    def draw(canvas):
        at(canvas, x + sideways * lying[0], y,
           lambda _: draw_label(canvas, rng, size, "1234567890", seed % 2), sideways)

    result = printed(tmp_path, paper, draw)
    assert_is_label(result.label, size, "1234567890")
    assert result.messages("WARNING") == []


def label_above_a_line(rng, size, matrix, beyond):
    def draw(canvas):
        line = rng.uniform(130, 150)
        at(canvas, 25 + size[1], line + rng.uniform(5, 20),
           lambda _: draw_label(canvas, rng, size, "1234567890", matrix=matrix), True)
        dashed(canvas, rng, rng.uniform(0, 15), line, 210 - rng.uniform(0, 15), line)
        words(canvas, 20, line - 1.5, "\u2702", 12, "ZapfDingbats")
        beyond(canvas, line)
    return draw


@pytest.mark.parametrize("matrix", [False, True])
@pytest.mark.parametrize("seed", SEEDS)
def test_a_cut_line_parts_the_label_from_what_has_no_symbol(tmp_path, seed, matrix):
    rng = random.Random(seed)
    size = rng.uniform(90, 102), rng.uniform(130, 155)
    result = printed(tmp_path, rng.choice([A4, LETTER]), label_above_a_line(
        rng, size, matrix, lambda canvas, line: prose(canvas, rng, 15, line - 15, 20)))
    assert_is_label(result.label, size, "1234567890")
    assert ["left out" in each for each in result.messages("WARNING")] == [True]


def test_a_cut_line_with_nothing_beyond_it_is_no_cause_for_a_warning(tmp_path):
    draw = label_above_a_line(random.Random(1), (98, 140), False, lambda *_: None)
    result = printed(tmp_path, A4, draw)
    assert_is_label(result.label, (98, 140), "1234567890")
    assert result.messages("WARNING") == [] and "the cut line is left out" in result.log


@pytest.mark.parametrize("symbol", [
    lambda canvas: barcode(canvas, 30, 20, "RECEIPT7", 0.5, 5),
    lambda canvas: qr_code(canvas, 30, 20, "RECEIPT7", 13),
    lambda canvas: qr_code(canvas, 30, 5, "RECEIPT7", 38),
], ids=["low bars", "small matrix", "large matrix"])
def test_a_part_that_holds_a_symbol_is_never_left_out(tmp_path, symbol):
    rng = random.Random(1)

    def receipt(canvas, line):
        prose(canvas, rng, 15, line - 15, 12)
        symbol(canvas)

    result = printed(tmp_path, A4, label_above_a_line(rng, (98, 140), False, receipt))
    assert_is_label(result.labels[0], (98, 140), "1234567890")
    assert "RECEIPT7" in scan(result.labels[1]) and result.messages("WARNING") == []


@pytest.mark.parametrize("seed, columns, rows, count", [
    (0, 2, 2, 4), (1, 2, 2, 4), (2, 2, 2, 3), (3, 2, 2, 3), (4, 1, 2, 2), (5, 1, 2, 2),
    (6, 2, 5, 10)])
def test_like_blocks_are_a_label_each_in_reading_order(tmp_path, seed, columns, rows, count):
    rng = random.Random(seed)
    size = rng.uniform(80, 98), rng.uniform(0.75, 0.95) * 290 / rows

    def draw(canvas):
        for i in range(count):
            at(canvas, 4 + 103 * (i % columns), 294 - size[1] - 290 / rows * (i // columns),
               lambda _: draw_label(canvas, rng, size, f"123456{i:04}", seed % 2, seed == 2))

    labels = printed(tmp_path, A4, draw).labels
    assert len(labels) == count
    for i, label in list(enumerate(labels))[-3:]:
        assert_is_label(label, size, f"123456{i:04}")


def framed_among_prose(rng, dashes):
    def draw(canvas):
        prose(canvas, rng, 15, 280, 10)
        prose(canvas, rng, 15, 50, 8)
        canvas.setDash(dashes)
        at(canvas, 40, 70, lambda _: draw_label(canvas, rng, (90, 135), "1234567890"))
        canvas.rect(37, 67, 96, 141)
    return draw


def test_a_dashed_frame_is_a_cut_line(tmp_path):
    result = printed(tmp_path, A4, framed_among_prose(random.Random(1), [2, 1]))
    assert_is_label(result.label, (96.3, 141.3), "1234567890")
    assert "left out" in result.messages("WARNING")[0]


def test_a_solid_frame_is_taken_from_among_other_matter_only_when_asked(tmp_path):
    whole, taken = (printed(tmp_path, A4, framed_among_prose(random.Random(1), []), options)
                    for options in ("", "jplCrop=Label"))
    assert "is shrunk to" in whole.log and "left out" not in whole.log
    assert ink_size(taken.label)[0] == pytest.approx(784, abs=2) and "left out" in taken.log


def invoice(canvas, rng):
    prose(canvas, rng, 15, 280, 38)
    barcode(canvas, 130, 275, "1234567890", 0.4, 12)
    dashed(canvas, rng, 5, 60, 205, 60)
    prose(canvas, rng, 15, 50, 8)


def pick_list(canvas, rng):
    prose(canvas, rng, 15, 285, 1)
    for row in range(12):
        words(canvas, 15, 265 - 21 * row, sentence(rng, 6))
        barcode(canvas, 140, 260 - 21 * row, f"123456{row:04}", 0.5, 12)
        dashed(canvas, rng, 10, 256 - 21 * row, 200, 256 - 21 * row)


def list_without_rules(canvas, rng):
    for row in range(12):
        words(canvas, 15, 265 - 21 * row, "Green tea, loose leaf, 250 g")
        barcode(canvas, 140, 260 - 21 * row, f"123456{row:04}", 0.5, 12)


def form_with_a_line_to_write_on(canvas, rng):
    barcode(canvas, 20, 260, "1234567890")
    prose(canvas, rng, 15, 240, 12)
    canvas.rect(10, 140, 190, 30)
    dashed(canvas, rng, 10, 155, 200, 155)
    prose(canvas, rng, 15, 120, 20)


def label_with_a_dashed_line(canvas, rng):
    at(canvas, 105, 150, lambda _: draw_label(canvas, rng, (50, 100), "12345678"), True)
    dashed(canvas, rng, 5, 145, 204, 145)
    prose(canvas, rng, 15, 135, 7)


def label_with_two_like_barcodes(canvas, rng):
    for y in (200, 232):
        barcode(canvas, 20, y, f"1234567{y}")
        words(canvas, 20, y - 4, f"Parcel 1234567{y}")


@pytest.mark.parametrize("draw", [invoice, pick_list, list_without_rules,
                                  form_with_a_line_to_write_on, label_with_a_dashed_line,
                                  label_with_two_like_barcodes])
@pytest.mark.parametrize("seed", range(2))
def test_a_page_that_only_looks_like_a_sheet_of_labels_keeps_all_its_ink(tmp_path, draw, seed):
    auto, whole = (printed(tmp_path, A4, lambda canvas: draw(canvas, random.Random(seed)), options)
                   for options in ("jplBarcodes=Off", "jplBarcodes=Off jplCrop=None"))
    shape, whole_shape = (min(size) / max(size)
                          for size in map(ink_size, (auto.label, whole.label)))
    assert shape == pytest.approx(whole_shape, rel=0.02) and "left out" not in auto.log


def test_dust_on_a_scanned_sheet_is_not_the_edge_of_the_label(tmp_path):
    def draw(canvas):
        at(canvas, 20, 140, lambda _: draw_label(canvas, random.Random(1), (98, 140), "123456"))
        block(canvas, 200, 10, 0.15, 0.15)

    assert_is_label(printed(tmp_path, A4, draw).label, (98, 140), "123456")


def test_a_sheet_that_comes_as_a_picture_or_a_raster_is_cropped_too(tmp_path):
    rng = random.Random(1)
    path = write_pages(tmp_path / "sheet.pdf", (A4, label_above_a_line(
        rng, (98, 140), False, lambda canvas, line: prose(canvas, rng, 15, line - 15, 20))))
    for device in ("pnggray", "pwgraster"):
        subprocess.run(["gs", "-q", f"-sDEVICE={device}", "-r300", "-o", tmp_path / device, path],
                       check=True, capture_output=True)
    for result in (print_file(tmp_path / "pnggray", model="jpl-4in"),
                   convert((tmp_path / "pwgraster").read_bytes(), model="jpl-4in")):
        assert_is_label(result.label, (98, 140), "1234567890")
