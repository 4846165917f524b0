"""jplsim's pages, shapes, bitmaps and text, and what it reports about a stream."""
import os
import subprocess

import numpy
import pytest
from PIL import Image

from programs import JPLSIM
from simulator import draw, simulate
from streams import LAZY_DOTS, LAZY_HEX, PAGE, PRINT, build, extent, labels_of


def page_with(*rectangles):
    label = numpy.zeros((320, 384), bool)
    for left, top, right, bottom in rectangles:
        label[top:bottom, left:right] ^= True
    return label


def same(labels, expected):
    return [numpy.array_equal(*pair) for pair in zip(labels, expected, strict=True)] == (
        [True] * len(expected))


def test_a_bitmap_lands_at_the_origin_of_its_page_once_for_each_copy():
    labels = draw(bytes.fromhex("1A5B01 0800 0400 2000 1000 00 1A2100 0100 0200 0800 0100 C1"
                                "1A4F0102"))
    assert [label.shape for label in labels] == [(20, 40)] * 2
    assert list(zip(*labels[1].nonzero())) == [(6, 9), (6, 10), (6, 16)]


def test_lines_boxes_and_blocks_cover_the_dots_that_they_name():
    shapes = {
        "line x=4 y=2 x2=9 y2=2": [(4, 2, 10, 3)],
        "line x=9 y=2 x2=4 y2=2 width=3": [(4, 2, 10, 5)],
        "line x=4 y=2 x2=4 y2=9 width=3": [(4, 2, 7, 10)],
        "line x=0 y=2 x2=2 y2=0": [(0, 2, 1, 3), (1, 1, 2, 2), (2, 0, 3, 1)],
        "line x=0 y=0 x2=17 y2=0 dashed": [(0, 0, 4, 1), (8, 0, 12, 1), (16, 0, 18, 1)],
        "box x=0 y=0 x2=384 y2=320": [(0, 0, 384, 320), (1, 1, 383, 319)],
        "box x=16 y=8 x2=99 y2=50 width=8": [(16, 8, 99, 50), (24, 16, 91, 42)],
        "box x=2 y=2 x2=6 y2=6 width=99": [(2, 2, 6, 6)],
        "block x=1 y=2 x2=9 y2=8\nblock x=3 y=3 x2=5 y2=5 white": [(1, 2, 9, 8), (3, 3, 5, 5)],
        "block x=0 y=0 x2=9 y2=9\nbox x=0 y=0 x2=9 y2=9 white": [(1, 1, 8, 8)],
        "block x=0 y=0 x2=9 y2=9\nline x=0 y=0 x2=8 y2=0 white": [(0, 1, 9, 9)],
    }
    assert same(draw(labels_of(*shapes)), [page_with(*parts) for parts in shapes.values()])


def test_the_open_questions_can_be_answered_the_other_way():
    stream = labels_of("block x=0 y=0 x2=8 y2=1\nbitmap x=0 y=0 width=8 height=1\nF0")
    assert same(draw(stream), [page_with((0, 0, 8, 1))])
    assert same(draw(stream, white_erases=True), [page_with((0, 0, 4, 1))])
    assert same(draw(stream, inclusive_corners=True), [page_with((0, 0, 9, 2))])


def turned(shape, turns, x=200, y=150):
    """The page with the shape turned clockwise about its top left corner at x, y."""
    shape = numpy.rot90(shape, -turns)
    left, top = x - shape.shape[1] * (turns in (1, 2)), y - shape.shape[0] * (turns >= 2)
    label = page_with()
    label[top:top + shape.shape[0], left:left + shape.shape[1]] = shape
    return label


@pytest.mark.parametrize("model", ["jpl-2in", "jq-jlp351"])
def test_a_bitmap_is_inverted_enlarged_and_turned(model):
    pages = [f"bitmap x=200 y=150 width=24 height=24 inverse scale-x=3 scale-y=2 rotate={angle}\n"
             + LAZY_HEX for angle in (0, 90, 180, 270)]
    shape = (~LAZY_DOTS).repeat(2, 0).repeat(3, 1)
    assert same(draw(labels_of(*pages, model=model), model), [turned(shape, n) for n in range(4)])


def test_a_bitmap_ends_at_its_width_and_at_the_edge_of_the_page():
    labels = draw(labels_of("bitmap x=0 y=0 width=3 height=2\nFF FF",
                            "bitmap x=380 y=319 width=8 height=2\nFF FF"))
    assert same(labels, [page_with((0, 0, 3, 2)), page_with((380, 319, 384, 320))])


def test_a_page_turns_as_a_whole():
    pages = (f"page width=40 height=24 rotate={angle}\nbitmap x=0 y=0 width=24 height=24\n"
             f"{LAZY_HEX}end\nprint\n" for angle in (0, 90, 180, 270))
    upright = numpy.pad(LAZY_DOTS, ((0, 0), (0, 16)))
    assert same(draw(build("".join(pages), "dapu-q803"), "dapu-q803"),
                [numpy.rot90(upright, -n) for n in range(4)])


@pytest.mark.parametrize("model, shape", [("kaicong-portable", (1200, 576)),
                                          ("jq-jlp351", (640, 576))])
def test_the_default_page_has_the_size_of_the_dialect(model, shape):
    assert draw(bytes.fromhex("1A5B00 1A5D00 1A4F00"), model)[0].shape == shape


def test_each_style_of_text_changes_the_plain_glyphs_as_it_should():
    styles = ["", "size=24", "bold", "underline", "strike", "inverse", "scale-x=2 scale-y=3",
              "rotate=90", "rotate=180", "rotate=270"]
    plain, sized, bold, *others = draw(labels_of(*(f'text x=200 y=150 {style} "Ag茶"'
                                                   for style in styles)))
    cells = plain[150:174, 200:248]
    assert cells.sum() == plain.sum() and cells[:, :12].any() and cells[:, 36:].any()
    assert same([sized, bold], [plain, plain | numpy.roll(plain, 1, 1)])
    assert same(others, [plain | page_with((200, 173, 248, 174)),
                         plain | page_with((200, 162, 248, 163)), turned(~cells, 0),
                         turned(cells.repeat(3, 0).repeat(2, 1), 0),
                         *(turned(cells, n) for n in (1, 2, 3))])


def test_a_cell_is_as_high_as_the_size_and_long_text_is_cut_at_the_edge():
    labels = draw(labels_of(*(f'text x=0 y=0 size={size} inverse "a茶"' for size in (16, 37, 96)),
                            f'text x=5 y=0 inverse "{"茶" * 2000}"',
                            f'text x=50 y=30 inverse rotate=180 "{"茶" * 2000}"'))
    assert [extent(label) for label in labels] == [
        (0, 0, 24, 16), (0, 0, 55, 37), (0, 0, 144, 96), (5, 0, 384, 24), (0, 6, 50, 30)]


def test_a_character_looks_the_same_in_each_of_the_five_encodings():
    first, *others = draw(labels_of(*(f'chinese\nencoding {name}\ntext x=0 y=0 "中茶"' for name in
                                      ("gbk", "utf-8", "big5", "shift-jis", "euc-kr"))))
    assert same(others, [first] * 4)
    assert first[:, :24].any() and not numpy.array_equal(first[:, :24], first[:, 24:48])


def test_bytes_that_are_no_character_leave_a_gap_and_a_note():
    drawing = simulate(labels_of(r'text x=0 y=0 "a\xFFb"', 'text x=0 y=0 "a b"'))
    assert same(drawing.labels[:1], drawing.labels[1:])
    assert drawing.notes == ["offset 12: note: text: the byte FF is no printable character in GBK"]


def test_text_without_a_font_is_reported_and_not_faked(tmp_path):
    config = tmp_path / "fonts.conf"
    config.write_text(f"<fontconfig><cachedir>{tmp_path}</cachedir></fontconfig>")
    done = subprocess.run([JPLSIM, "--out", tmp_path, "-"], input=labels_of('text x=0 y=0 "茶"'),
                          env=dict(os.environ, FONTCONFIG_FILE=str(config)), capture_output=True)
    assert done.returncode == 1 and b"no installed font has U+8336" in done.stderr


@pytest.mark.parametrize("model, commands, complaint", [
    ("jpl-2in", "1A5D00", "jpl-2in does not have the command 1A 5D 00"),
    ("kaicong-portable", "1A2600 0000 0000 0900 0900", "does not have the command 1A 26 00"),
    ("my-lp567", "1B69", "does not have the command 1B 69"),
    ("dapu-eh204", "1A2A00 0000 0000 0900 0900 01", "does not have the command 1A 2A 00"),
    ("jpl-2in", "1A5B01 0000 0000 8101 4001 00", "width is 385"),
    ("goojprt-mtp2", "1A5B01 0000 0000 8001 A903 00", "height is 937"),
    ("jpl-2in", "1A5C00 0000 0000 8001 0000", "x2 is 384"),
    ("my-lp567", "1A5C01 0000 0000 0900 0000 0100 02", "color=dashed"),
    ("jpl-2in", "1A2101 0000 0000 0800 0100 0800 FF", "reserved is 1"),
    ("jq-jlp351", "1A2100 0000 0000 8001 6400" + "00" * 4800, "4096-byte buffer"),
    ("jpl-2in", "122310", "level is 16"),
    ("jpl-2in", "1A4F0100", "copies is 0"),
    ("jpl-2in", "1B7E01", "unknown byte 1B"),
], ids=lambda value: value[:30])
def test_what_the_manual_does_not_allow_is_reported_and_passed_over(model, commands, complaint):
    drawing = simulate(PAGE + bytes.fromhex(commands) + PRINT, model)
    only, = drawing.complaints
    assert only.startswith("offset 12: error: ") and complaint in only
    assert (drawing.status, len(drawing.labels)) == (1, 1)


@pytest.mark.parametrize("stream, complaint", [
    (PAGE + b"\x1B\x40" + PRINT, "no page has begun"), (PAGE + PRINT[:2], "ends 2 bytes into")])
def test_a_lost_page_or_a_cut_stream_prints_nothing(stream, complaint):
    drawing = simulate(stream)
    assert drawing.labels == [] and complaint in drawing.complaints[0]


@pytest.mark.parametrize("model, commands, note", [
    ("my-lp567", "end\nline x=0 y=0 x2=1 y2=1", "line: it comes after the page end"),
    ("jpl-2in", "print", "no manual says that a page survives"),
    ("jpl-2in", "encoding big5", "asks for Chinese mode")])
def test_what_the_manual_leaves_in_doubt_draws_a_note(model, commands, note):
    drawing = simulate(build(f"page width=8 height=8\n{commands}\nprint", model), model)
    assert drawing.status == 0 and [note in line for line in drawing.notes] == [True]


def test_cuts_and_feeds_are_told_in_order_with_the_labels():
    stream = labels_of("") + build("cut\nfeed\nfeed-label\nfeed offset=8\npartial-cut\nselftest")
    assert simulate(stream).events == ["label", "cut full", "feed", "feed label",
                                       "feed stop=gap-at-tear offset=8", "cut partial", "selftest"]


def test_labels_are_named_in_print_order_and_never_replace_earlier_ones(tmp_path):
    for height in (12, 24):
        subprocess.run([JPLSIM, "--model=jpl-2in-300", "--out", tmp_path / "new/folder", "-"],
                       input=build(f"page width=8 height={height}\nprint 6"), check=True)
    pictures = [Image.open(path) for path in sorted((tmp_path / "new/folder").iterdir())]
    assert [picture.height for picture in pictures] == [12] * 6 + [24] * 6
    assert pictures[0].info["dpi"] == pytest.approx((304.8, 304.8))


@pytest.mark.parametrize("arguments, status, message", [
    (["--model=zebra", "-"], 2, 'no model "zebra"'), ([], 2, "give one FILE"),
    (["--paper=2", "-"], 2, "needs --listen or --pty"), (["absent.jpl"], 1, "cannot open"),
    (["--listen=127.0.0.1:65536"], 1, "port from 0 to 65535"),
    (["--pty", "--paper=some"], 2, "whole number"),
])
def test_a_wrong_command_line_is_explained(tmp_path, arguments, status, message):
    done = subprocess.run([JPLSIM, "--out", tmp_path, *arguments], capture_output=True, text=True,
                          stdin=subprocess.DEVNULL, cwd=tmp_path, timeout=60)
    assert done.returncode == status and message in done.stderr
