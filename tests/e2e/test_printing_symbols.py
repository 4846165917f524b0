"""Barcodes and carriers' pages through lp, read back by ZXing and ZBar."""
import random

import numpy
import pytest
from reportlab.lib.units import mm

from printing import custom, ink_bounds, lp, make_samples, scan, write_pdf
from programs import TOP

A4, LETTER = (210, 297), (215.9, 279.4)
NUMBER = "00340434161094015902"


@pytest.mark.parametrize("model", ["jpl-3in", "jpl-3in-300"])
def test_symbols_of_every_kind_and_form_scan(cups, tmp_path, model):
    """A part of the full set, which scripts/make-samples writes."""
    rng = random.Random(f"cups {model}")
    cases = [
        (symbology, rng.choice(sizes), form, make_samples.code(rng, alphabet, length))
        for symbology, sizes, alphabet, length in make_samples.SYMBOLOGIES
        for form in ("vector", "image", "jpeg")
    ]

    def page(symbology, mils, form, data):
        def draw(canvas):
            turned = rng.random() < 0.5
            canvas.translate(((30 if turned else 7) + rng.random()) * mm, (7 + rng.random()) * mm)
            canvas.rotate(90 * turned)
            make_samples.draw_symbol(canvas, symbology, data, 0, 0, mils, form=form)

        return draw

    document = write_pdf(tmp_path / "symbols.pdf", (64, 64), *(page(*case) for case in cases))
    labels = lp(cups, document, custom(64, 64), model=model).labels
    for (symbology, mils, form, data), label in zip(cases, labels, strict=True):
        left, top, right, bottom = ink_bounds(label)
        for reader in ["zxing"] if symbology == "DATAMATRIX" else ["zxing", "zbar"]:
            assert data in scan(label[top:bottom, left:right], reader), (
                symbology,
                mils,
                form,
                reader,
            )


# Where each sample has symbols: left, top, right and bottom in mm, a little generously.
SYMBOL_AREAS = {
    "price-40x30": [(1, 15, 39, 26)],
    "address-56x40": [],
    "asset-48x30": [(2, 2, 26, 26)],
    "drink-56x40": [],
    "nutrition-56x60": [],
    "tube-48x25": [(5, 6, 42, 19)],
    "shelf-72x50": [(6, 20, 67, 46)],
    "parcel-72x130": [(7, 77, 65, 100), (53, 110, 68, 125)],
}


@pytest.mark.parametrize("name", SYMBOL_AREAS)
def test_aligning_changes_nothing_but_the_symbols(cups, name):
    size = custom(*name.split("-")[1].split("x"))
    aligned, off = (
        lp(cups, TOP / f"samples/{name}.pdf", size, f"jplBarcodes={choice}", model="jpl-3in").label
        for choice in ("Align", "Off")
    )
    changed = aligned != off
    for left, top, right, bottom in SYMBOL_AREAS[name]:
        area = numpy.s_[8 * top:8 * bottom, 8 * left:8 * right]
        assert changed[area].any() and "None" not in scan(aligned[area])
        changed[area] = False
    assert not changed.any()


def draw_label(canvas, framed):
    """100 x 145 mm, from the origin."""
    if framed:
        canvas.rect(0, 0, 100 * mm, 145 * mm)
    make_samples.text(canvas, 6, 130, 28, "EXPRESS", bold=True)
    for line, words in enumerate(("Sample Receiver", "7 Demo Road", "Mocktown 54321")):
        make_samples.text(canvas, 6, 105 - 8 * line, 12, words)
    make_samples.draw_symbol(canvas, "CODE128", NUMBER, 15 * mm, 30 * mm, 16, 30 * mm)
    make_samples.text(canvas, 6, 5, 9, f"Parcel 1 of 1, 2.4 kg, reference {NUMBER}")


def carrier_page(paper, sideways, framed):
    def draw(canvas):
        for line in range(12):
            make_samples.text(
                canvas,
                20,
                100 - 6 * line,
                10,
                "Cut out the label and stick it on the largest side of the parcel.",
            )
        canvas.setDash(4, 4)
        canvas.line(0, 112 * mm, paper[0] * mm, 112 * mm)
        canvas.setDash()
        canvas.translate(
            (160 if sideways else 12) * mm, (paper[1] - (112 if sideways else 157)) * mm
        )
        canvas.rotate(90 * sideways)
        draw_label(canvas, framed)

    return draw


@pytest.mark.parametrize(
    "paper, sideways, framed",
    [
        (A4, False, True),
        (A4, True, True),
        (LETTER, True, True),
        (A4, True, False),
        (LETTER, False, False),
    ],
)
def test_a_carriers_label_is_cut_out_turned_and_enlarged(cups, tmp_path, paper, sideways, framed):
    document = write_pdf(tmp_path / "carrier.pdf", paper, carrier_page(paper, sideways, framed))
    label = lp(cups, document, "jplCrop=Label", model="jpl-4in").label
    left, top, right, bottom = ink_bounds(label)
    assert label.shape == (1200, 800) and right - left > (770 if framed else 650)
    assert bottom - top > 1120
    assert NUMBER in scan(label) and NUMBER in scan(label, "zbar")
    assert not label[480:640, 30:770].any(), "the gap in the label is where it should be"


def test_a_page_of_text_alone_is_printed_whole(cups, tmp_path):
    def draw(canvas):
        for line in range(20):
            make_samples.text(
                canvas, 20, 250 - 5 * line, 10, "No label on this page, only words. " * 2
            )

    document = write_pdf(tmp_path / "words.pdf", A4, draw)
    assert lp(cups, document, "jplCrop=Label").stream == lp(cups, document).stream


@pytest.mark.parametrize(
    "name", ["parcel-72x130", "address-56x40", "asset-48x30", "shelf-72x50", "tube-48x25"]
)
def test_cropping_leaves_a_page_that_is_already_a_label_alone(cups, name):
    size = custom(*name.split("-")[1].split("x"))
    cropped, whole = (
        lp(cups, TOP / f"samples/{name}.pdf", size, f"jplCrop={choice}", model="jpl-3in").stream
        for choice in ("Label", "None")
    )
    assert cropped == whole


def test_cropping_leaves_a_full_size_label_with_a_box_on_it_alone(cups, tmp_path):
    def draw(canvas):
        draw_label(canvas, False)
        canvas.rect(3 * mm, 80 * mm, 62 * mm, 38 * mm)

    document = write_pdf(tmp_path / "label.pdf", (100, 150), draw)
    assert (
        lp(cups, document, "jplCrop=Label", model="jpl-4in").stream
        == lp(cups, document, model="jpl-4in").stream
    )
