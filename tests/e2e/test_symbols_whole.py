"""A symbol moves whole or not at all, the rest stays dot for dot, and the user is told."""
import numpy
import pytest

from documents import ink_of
from printing import runs
from rasters import convert, raster
from symbol_sheets import MM, bars, blank, frame, is_left_alone, printed, put, widths_of, zint

WIDTHS = widths_of("CODE128", "Whole 1")


def with_bars(module=1.6):
    return put(blank(), bars(WIDTHS, module), 800, 400)


@pytest.mark.parametrize("ink", [255, 90, 29])
@pytest.mark.parametrize("thickness", [3, 40])
def test_a_symbol_with_a_line_across_it_is_left_as_drawn(ink, thickness):
    sheet = put(with_bars(), numpy.full((thickness, 1400), ink, "u1"), 600, 540)
    assert is_left_alone(sheet)


@pytest.mark.parametrize("ink", [255, 90, 29])
def test_ink_of_any_colour_beside_a_symbol_stays_and_is_kept_clear_of(ink):
    mark = put(blank(), numpy.full((200, 12), ink, "u1"), 680, 450)
    label = printed(numpy.maximum(with_bars(), mark))
    assert numpy.array_equal(label[:, :157], printed(mark)[:, :157])
    assert list(runs(label[100, 150:])) == list(2 * WIDTHS)


@pytest.mark.parametrize("thickness", [2, 4, 13])
@pytest.mark.parametrize("phase", range(5))
def test_a_rule_that_touches_the_bars_stays_and_no_stubs_are_left(thickness, phase):
    sheet = numpy.roll(with_bars(), phase, 0)
    sheet[400 + phase - thickness:400 + phase] = 255
    label, off = printed(sheet), printed(sheet, "jplBarcodes=Off")
    assert off[:81, :100].any() and numpy.array_equal(label[:80], off[:80])
    assert numpy.array_equal(label[:81, :100], off[:81, :100])
    assert all(list(runs(row)) == list(2 * WIDTHS) for row in label[82:] if row.any())


@pytest.mark.parametrize("style", ["--bind", "--box"])
def test_bearers_grow_with_bars_that_are_too_fine(style):
    picture = zint("C25INTER", "15400141288763", 1.5, style, "--border=4", "-w11")
    symbol = ink_of(printed(put(blank(), picture, 800, 401)))
    assert symbol[:6].all() and symbol[-6:].all()
    line = runs(symbol[40])
    line = line[2:-2] if style == "--box" else line
    assert list(line) == list(2 * widths_of("C25INTER", "15400141288763"))
    assert symbol.shape[1] >= sum(line) + 2 * 21


@pytest.mark.parametrize("symbology, data, options", [
    ("DBAR_EXPSTK", "[01]98898765432106[3202]012345[15]991231", ["--cols=2"]),
    ("GS1_128_CC", "[21]A1B2C3D4", ["--primary=[01]03212345678906"]),
    ("CODABLOCKF", "Several rows of Code 128", []),
])
def test_a_row_of_a_stacked_symbol_does_not_move_alone(symbology, data, options):
    assert is_left_alone(put(blank(), zint(symbology, data, 2.3, *options), 400, 201))


def test_two_symbols_that_both_grow_keep_a_quiet_zone_between_them():
    sheet = put(put(blank(), bars(WIDTHS, 1.5), 400, 400), bars(WIDTHS, 1.5), 1500, 400)
    line = list(runs(printed(sheet)[100]))
    assert line[:len(WIDTHS)] == line[-len(WIDTHS):] == list(2 * WIDTHS)
    assert line[len(WIDTHS)] >= 18


def warnings(*sheets):
    return convert(raster(*sheets, dpi=1016), model="jpl-3in").messages("WARNING")


def too_fine(width):
    widths = widths_of("CODE128", "Far too much data")
    assert sum(widths) == 222
    return put(blank(width, 20), bars(widths, 1.4), 22, 200)


def test_a_job_warns_once_of_a_symbol_that_is_too_fine_and_names_the_cure():
    assert warnings(with_bars()[:20 * MM], too_fine(40), too_fine(40)) == [
        "Page 2: a barcode has bars of 1.4 dots and no room to grow, so it may not scan. "
        "It needs a label 61 mm wide, or less data."]
    assert warnings(too_fine(61)) == []


def test_the_warning_asks_for_length_where_the_bars_lie_across_the_head():
    (warning,) = warnings(numpy.rot90(too_fine(40)))
    assert "It needs a label 61 mm long" in warning


def test_a_symbol_that_is_hemmed_in_needs_the_whole_label_enlarged():
    picture = zint("QRCODE", "Hemmed in", 1.6)
    sheet = frame(put(blank(40, 30), picture, 400, 400), 390, 390, 578, 578)
    assert warnings(sheet) == [
        "Page 1: a QR code has modules of 1.6 dots and no room to grow, so it may not scan. "
        "It needs a label 50 mm wide, or less data."]
