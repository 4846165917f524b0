"""Small stand-ins for what real labels do to their symbols, each through lp on its own stock."""
import random

import numpy
import pytest

from lookalike_samples import write_lookalikes
from printing import box, custom, ink_bounds, lp, runs, write_pdf
from programs import TOP
from scanning import judge, read_listing, readings
from wider_samples import write_wider


@pytest.fixture
def both(cups):
    """Gives each page's label as aligned, and as drawn."""
    def labels(document, width, height):
        if isinstance(document, str):
            document = TOP / f"tests/data/symbols/{document}.pdf"
        model = "jpl-4in" if width > 72 else "jpl-3in"
        return list(zip(*(
            lp(cups, document, custom(width, height), f"jplBarcodes={choice}", model=model).labels
            for choice in ("Align", "Off")), strict=True))

    return labels


def scans(label, *readers):
    left, top, right, bottom = ink_bounds(label)
    return all(readings(label[top:bottom, left:right], readers or ("zxing", "zbar")))


def has_modules_of(dots, area):
    """Whether every run of every row is a whole number of them."""
    return area.any() and all((runs(row) % dots == 0).all() for row in area)


def test_nearly_two_dots_become_two(both):
    ((label, _),) = both("nearly-two-dots", 40, 30)
    assert has_modules_of(2, label) and scans(label)


def test_nearly_three_dots_do_not_become_two(both):
    ((label, off),) = both("nearly-three-dots", 100, 150)
    assert numpy.array_equal(label, off) or has_modules_of(3, label[560:700, 20:-20])
    assert scans(label[500:760])


def test_databar_is_not_cut_at_its_wide_space(both):
    ((label, _),) = both("databar-wide-space", 50, 12)
    assert has_modules_of(3, label) and runs(label[40]).sum() == 3 * 95 and scans(label, "zbar")


def test_a_pale_logo_and_the_pale_end_of_a_gradient_stay(both):
    (logo, logo_off), (gradient, _) = both("qr-light-ink", 40, 30)
    middle = numpy.s_[90:108, 126:152]
    assert logo[middle].sum() > 0.9 * logo_off[middle].sum() > 100
    assert has_modules_of(4, gradient) and gradient[140:165, 180:205].mean() > 0.3
    assert scans(logo) and scans(gradient)


def test_coloured_modules_are_solid_aligned_or_not(both):
    pages = both("qr-coloured", 40, 30)
    for page, (label, off) in enumerate(pages):
        left, top, _, _ = ink_bounds(off)
        assert off[top + 13:top + 27, left + 13:left + 27].all()
        assert has_modules_of(6, label[:90]) and has_modules_of(6, label[142:])
        assert has_modules_of(6, label[90:142]) == (page >= 4), "the first four have a round logo"
        assert scans(label) and scans(off)


def test_an_overprinted_symbol_is_not_resized_in_part(both):
    ((label, off),) = both("overprinted", 100, 150)
    assert label.any() and numpy.array_equal(label, off)


def test_a_caption_that_touches_the_bars_stays_as_it_is(both):
    for label, off in both("caption-touches", 60, 24):
        assert off[:64].any() and numpy.array_equal(label[:64], off[:64])
        assert has_modules_of(2, label[68:]) and scans(label)


def test_bearer_bars_follow_the_bars(both):
    ((label, off),) = both("bearer-bars", 60, 20)
    left, top, right, bottom = ink_bounds(label)
    assert label[top:top + 5, left:right].all() and label[bottom - 5:bottom, left:right].all()
    assert label[80, left] and label[80, right - 1] and ink_bounds(off)[1::2] == (top, bottom)
    assert min(runs(label[80])) == 3 and scans(label)


def test_guard_bars_follow_the_bars_and_the_rule_that_they_touch_stays(both):
    ((label, off),) = both("guards-touch-rule", 40, 30)
    rule = numpy.flatnonzero(off[:, 10])
    assert len(rule) and numpy.array_equal(label[rule[0]:], off[rule[0]:])
    first = numpy.flatnonzero(label[100])[0]
    guards = label[100:rule[0], first + numpy.array([0, 1, 4, 5, 92, 96, 184, 189])]
    assert guards.all() and not label[100:rule[0], first + 190:].any()
    assert has_modules_of(2, label[80:160]) and scans(label)


def test_a_logo_of_bars_is_untouched(both):
    ((label, off),) = both("bar-logo", 60, 30)
    assert label.any() and numpy.array_equal(label, off)


def test_a_matrix_symbol_close_to_text_is_aligned_and_the_text_stays(both):
    for label, off in both("matrix-near-text", 40, 30):
        assert off[:96].any() and numpy.array_equal(label[:94], off[:94])
        assert has_modules_of(2, label[97:]) and scans(label[97:], "zxing")


def test_white_letters_have_the_bands_tone_inside(both):
    ((label, _),) = both("white-on-colour", 40, 30)
    windows = numpy.lib.stride_tricks.sliding_window_view(label[:, :290], (4, 4))
    assert label.mean() > 0.3 and not windows.all((2, 3)).any()


def test_yellow_text_prints_as_black_text_does(cups, tmp_path):
    def page(*colour):
        def draw(canvas):
            canvas.setFillColorRGB(*colour)
            canvas.drawString(10, 40, "Yellow 1.50")
            box(canvas, 3, 10, 30, 0.3)

        return draw

    document = write_pdf(tmp_path / "yellow.pdf", (40, 30), page(0, 0, 0), page(1, 1, 0))
    black, yellow = lp(cups, document, custom(40, 30)).labels
    assert (black != yellow).sum() <= black.sum() / 50


def test_the_wider_set_scans_on_paper_wherever_there_is_room(both, tmp_path):
    """A part of it: tests/bench/barcodes.py scores the whole."""
    write_wider(tmp_path, random.Random("test"), 3)
    pages = both(tmp_path / "wider.pdf", 60, 40)
    for case, (label, off) in zip(read_listing(tmp_path / "wider.tsv"), pages, strict=True):
        verdict = judge(case, label)
        assert not verdict.misread, case
        assert verdict.scans or (case["room"] == "0" and not judge(case, off).scans), case


def test_pages_without_a_symbol_are_the_same_aligned_or_not(both, tmp_path):
    write_lookalikes(tmp_path, random.Random("test"), 4)
    pages = both(tmp_path / "lookalikes.pdf", 60, 40)
    assert len(pages) == 24 and all(numpy.array_equal(*pair) for pair in pages)
