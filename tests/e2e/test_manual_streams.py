"""The manuals' own examples, and the oddities of streams from real programs."""
import numpy
import pytest

from simulator import draw, simulate
from streams import (LAZY_DOTS, LAZY_HEX, MANUAL, MANUAL_FILE, PAGE, PRINT, build, dump, extent,
                     labels_of, zxing)

SYMBOLS = {
    "upca": [("UPC-A", "036000291452")],
    "upce": [("UPC-E", "01234565")],
    "ean13": [("EAN-13", "9787121192111")],
    "ean8": [("EAN-8", "12345670")],
    "code39": [("Code39", "0123456789")],
    "itf": [("ITF", "0123456789")],
    "codabar": [("Codabar", "0123456789")],
    "code93": [("Code93", "0123456789")],
    "code128": [("Code128", "NO.0123456789")],
    "code128-manual": [("Code128", "0123456789")],
    "ean128": [("Code128", "0123456789")],
    "barcode-rotations": [("Code128", angle) for angle in ("0", "180", "270", "90")],
    "qr-versions": [("QRCode", "Hello")] * 3,
    "qr-units": [("QRCode", "Hello")] * 3,
}


@pytest.fixture(scope="module")
def pictures():
    assert len(MANUAL) == 23
    drawing = simulate(b"".join(MANUAL.values()))
    assert (drawing.complaints, drawing.notes, len(drawing.labels)) == ([], [], 23)
    return dict(zip(MANUAL, drawing.labels))


def test_each_of_the_23_streams_draws_one_label_of_its_own(pictures):
    assert {picture.shape for picture in pictures.values()} == {(320, 384)}
    assert all(picture.sum() > 1000 for picture in pictures.values())
    assert len({picture.tobytes() for picture in pictures.values()}) == 23


def test_the_symbols_read_back_as_their_data(pictures):
    assert {name: zxing(pictures[name]) for name in SYMBOLS} == SYMBOLS


def test_symbols_that_repeat_or_touch_read_back_one_by_one(pictures):
    sizes, turns = pictures["barcode-sizes"], pictures["qr-rotations"]
    assert zxing(sizes[:90]) == zxing(sizes[90:]) == [("Code128", "NO.01")]
    for quarter in (turns[:192, :192], turns[:192, 192:], turns[192:, :192], turns[192:, 192:]):
        assert zxing(quarter) == [("QRCode", "Hello")]


def test_a_qr_unit_of_8_makes_modules_of_8_dots(pictures):
    assert extent(pictures["qr-units"][30:, 192:]) == (0, 0, 21 * 8, 21 * 8)


@pytest.mark.parametrize("name", MANUAL)
def test_dump_then_build_gives_the_same_bytes(name):
    text = dump(MANUAL[name])
    assert "bytes" not in text and "unchecked" not in text and "\\x" not in text
    assert build(text, None) == MANUAL[name]


def test_the_hex_builds_as_the_manual_prints_it():
    assert build(MANUAL_FILE.read_text()) == b"".join(MANUAL.values())


def test_a_dump_shows_chinese_text():
    assert 'text x=0 y=60 size=48 inverse "测试48号字反白"\n' in dump(MANUAL["text-styles"])


def lazy_example():
    return build("1A 5B 01 00 00 00 00 80 01 40 01 00\n1A 21 01 00 00 00 00 18 00 18 00 00 22\n"
                 + LAZY_HEX + "1A 4F 00\n")


def likeness(one, other):
    """How well two glyphs overlap once both are blurred to 8 x 8."""
    one, other = (dots.reshape(8, 3, 8, 3).mean((1, 3)).ravel() for dots in (one, other))
    return numpy.corrcoef(one, other)[0, 1]


def test_the_bitmap_example_draws_its_character_at_twice_the_size():
    label, = draw(lazy_example())
    assert numpy.array_equal(label[:48, :48], LAZY_DOTS.repeat(2, 0).repeat(2, 1))
    assert label.sum() == 4 * LAZY_DOTS.sum()
    drawn = label[:48:2, :48:2]
    glyph, *others = (text[:24, :24] for text in
                      draw(labels_of(*(f'text x=0 y=0 "{character}"' for character in "懒茶国爱"))))
    assert likeness(drawn, glyph) > max(likeness(drawn, other) for other in others)
    assert likeness(drawn, glyph) > likeness(drawn[:, ::-1], glyph)


def test_the_bitmap_example_draws_the_same_in_the_jq_dialect():
    stream = build(dump(lazy_example()), "jq-jlp351")
    assert bytes.fromhex("1A2101 0000 0000 1800 1800 0011 100401 701C07") in stream
    assert numpy.array_equal(draw(stream, "jq-jlp351")[0], draw(lazy_example())[0])


@pytest.mark.parametrize("model, commands, remark", [
    ("jpl-2in", b"\0\0\n\x1A\x54\0\0\0\0\0Tea\0\n\0", None),
    ("my-lp567", b"\x1A\x54\0\0\0\0\0Tea\0", "no page end"),
    ("jpl-2in", b"\x1A\x54\x01\0\0\0\0\0\x60\0\0Tea\0", "00 60"),
    ("jpl-2in", b"\x1A\x54\0\x90\x01\0\0Off\0\x1A\x54\0\0\0\0\0Tea\0", "off the page"),
])
def test_the_oddities_of_real_streams_are_read(model, commands, remark):
    stream = PAGE + commands + PRINT
    drawing = simulate(stream, model)
    assert drawing.complaints == []
    assert [remark in note for note in drawing.notes] == ([True] if remark else [])
    assert numpy.array_equal(drawing.labels[0], draw(labels_of('text x=0 y=0 "Tea"'))[0])
    assert '"Tea"' in dump(stream)
    assert build(dump(stream), model) == build(stream.hex(" "), model) == stream
