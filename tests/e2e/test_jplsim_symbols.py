"""jplsim's barcodes, QR codes and PDF417, read back by ZXing, zbar or from their bars."""
import subprocess
from itertools import groupby

import numpy
import pytest

from simulator import draw, simulate
from streams import PAGE, PRINT, extent, labels_of, run_reader, try_build, zxing

# Type: its data, then the format and text that ZXing reads, with any check digit.
ZXING_TYPES = {
    "upca": ("03600029145", "UPC-A", "036000291452"),
    "upce": ("123456", "UPC-E", "01234565"),
    "ean13": ("690123456789", "EAN-13", "6901234567892"),
    "ean8": ("1234567", "EAN-8", "12345670"),
    "code39": ("TEA-1", "Code39", "TEA-1"),
    "itf": ("12345678", "ITF", "12345678"),
    "codabar": ("A123-45B", "Codabar", "123-45"),
    "code93": ("Tea 1", "Code93", "Tea 1"),
    "code128": ("Tea 123456", "Code128", "Tea 123456"),
    "code128-manual": ("!104Tea 12", "Code128", "Tea 12"),
    "ean128": ("0106901234567892", "Code128", "0106901234567892"),
    "itf-check": ("1234567", "ITF", "12345670"),
    "code39-check": ("CODE39", "Code39", "CODE39W"),
    "code39-ascii": ("Ab", "Code39", "Ab"),
    "itf14": ("1234567890123", "ITF", "12345678901231"),
    "ean14": ("1234567890123", "Code128", "0112345678901231"),
}


def barcodes(*types_and_data, unit=2):
    return draw(labels_of(*(f'digits none\nbarcode x=0 y=0 {name} unit={unit} height=50 "{data}"'
                            for name, data in types_and_data)))


def widths(row):
    return "".join(str(len(list(run))) for _, run in groupby(numpy.trim_zeros(row)))


def test_each_type_that_zxing_knows_reads_back():
    labels = barcodes(*((name, row[0]) for name, row in ZXING_TYPES.items()))
    assert {name: zxing(label) for name, label in zip(ZXING_TYPES, labels)} == {
        name: [row[1:]] for name, row in ZXING_TYPES.items()}


@pytest.mark.parametrize("add_on", ["12", "54321"])
def test_each_type_with_an_add_on_reads_back(add_on):
    names = ["upca", "upce", "ean13", "ean8"]
    labels = barcodes(*((f"{name}+{len(add_on)}", ZXING_TYPES[name][0] + add_on) for name in names))
    for name, label in zip(names, labels):
        read = run_reader(label, "zbarimg", "-q", "--raw", "--nodbus", "-Sean2.enable",
                          "-Sean5.enable", "-Supca.enable", "-Supce.enable")
        assert set(read.decode().split()) == {ZXING_TYPES[name][2], add_on}


def test_the_types_without_a_reader_have_the_bars_of_their_symbology():
    def msi(digits):
        bits = "".join(f"{int(digit):04b}" for digit in digits)
        return "21" + "".join("21" if bit == "1" else "12" for bit in bits) + "121"

    once, twice, code11, plessey, postnet = barcodes(
        ("msi", "1234567"), ("msi-check", "1234567"), ("code11", "1"), ("plessey", "1"),
        ("postnet", "12345"), unit=1)
    assert (widths(once[0]), widths(twice[0])) == (msi("12345674"), msi("123456741"))
    assert widths(code11[0]) == "112211" + "211121" * 2 + "11221"
    assert widths(plessey[0]).startswith("31311331" + "31131313")
    assert "".join("01"[int(tall)] for tall in postnet[0][postnet[49]]) == (
        "1" "00011" "00101" "00110" "01001" "01010" "01010" "1")


def test_wide_bars_are_twice_the_narrow_ones_as_the_manuals_say():
    names = ["code39", "itf", "itf-check", "itf14", "codabar"]
    for label in barcodes(*((name, ZXING_TYPES[name][0]) for name in names), unit=3):
        assert set(widths(label[0])) == {"3", "6"}


def test_the_two_kinds_of_code_128_that_scan_alike_have_their_own_start():
    set_b, set_c, gs1 = barcodes(("code128-manual", "1234"), ("code128-manual", "!1051234"),
                                 ("ean128", "1234"), unit=1)
    assert (widths(set_b[0])[:6], widths(set_c[0])[:6]) == ("211214", "211232")
    assert widths(gs1[0])[:12] == "211232" "411131"


@pytest.mark.parametrize("fields, complaint", [
    ('type=china-post "12345"', "china-post is not drawn: libzint lacks this type"),
    ('type=code128-manual "AB!0991234"', "libzint lacks these code set switches"),
    ('type=codabar "1234"', "codabar is not drawn"),
    ('type=ean13 "12"', "12 digits"),
])
def test_a_barcode_that_cannot_be_encoded_is_reported_and_not_faked(fields, complaint):
    drawing = simulate(labels_of(f"unchecked barcode x=0 y=0 {fields}"))
    assert complaint in drawing.complaints[0] and not drawing.labels[0].any()


def test_digits_lie_outside_the_height_and_those_above_push_the_bars_down():
    barcode = 'barcode x=10 y=20 height=50 "12345678"'
    none, above, below, both, as_ascii, after_init = draw(
        labels_of(*(f"digits {where}\n{barcode}" for where in
                    ("none", "above", "below", "both", "ascii-both")))
        + b"\x1B\x40" + labels_of(barcode))
    assert extent(none) == (10, 20, 10 + 79 * 2, 70)
    bars, digits = none[20:70], below[72:96]
    assert digits.any() and numpy.array_equal(below[:70], none[:70])
    assert numpy.array_equal(above[20:44], digits) and numpy.array_equal(above[46:96], bars)
    assert numpy.array_equal(both[:96], above[:96]) and numpy.array_equal(both[98:122], digits)
    assert numpy.array_equal(as_ascii, both) and numpy.array_equal(after_init, below)


def test_a_jq_barcode_has_its_own_type_number_and_a_tall_height():
    stream = PAGE + bytes.fromhex("1A3000 0000 0000 43 2C01 02 00") + b"1234567\0" + PRINT
    label, = draw(stream, "jq-jlp351")
    assert extent(label) == (0, 0, 67 * 2, 300) and zxing(label) == [("EAN-8", "12345670")]


@pytest.mark.parametrize("model", ["jpl-2in", "jq-jlp351"])
def test_a_qr_code_has_the_version_level_and_bytes_that_were_asked_for(model):
    labels = draw(labels_of(*(f'qr x=0 y=0 version=3 ecc={ecc} unit=3 "爱我"' for ecc in "LMQH"),
                            model=model), model)
    for ecc, label in zip("LMQH", labels):
        assert extent(label) == (0, 0, 29 * 3, 29 * 3)
        words = " ".join(run_reader(label, "ZXingReader", "-noscale").decode().split())
        assert f"ECLevel: {ecc}" in words.replace("EC Level", "ECLevel") and "B0 AE CE D2" in words


def test_pdf417_has_its_columns_and_its_row_height():
    label, = draw(labels_of('pdf417 x=4 y=6 columns=3 ecc=1 ratio=5 unit=2 "GREEN TEA"'))
    assert extent(label) == (4, 6, 4 + 2 * (17 * (3 + 4) + 1), 6 + 4 * 2 * 5)
    assert zxing(label) == [("PDF417", "GREEN TEA")]


def test_a_symbol_that_runs_off_the_page_draws_a_note():
    drawing = simulate(labels_of('qr x=300 y=0 "A"', 'qr x=301 y=0 "A"',
                                 'qr x=0 y=0 rotate=90 "A"'))
    assert len(drawing.notes) == 2 and "84 x 84 dots, and runs off the page" in drawing.notes[0]


@pytest.mark.parametrize("filler", "1Aa")
def test_libjpl_and_libzint_agree_on_what_a_qr_code_holds(filler):
    for version, ecc in (1, "H"), (9, "Q"), (10, "M"), (20, "L"):
        def qr(length):
            return f'qr x=0 y=0 unit=1 version={version} ecc={ecc} "{filler * length}"'

        refusal = try_build(f"page width=99 height=99\n{qr(4000)}").stderr
        most = int(refusal.split("only ")[1].split()[0])
        assert extent(draw(labels_of(qr(most)))[0])[2] == 17 + 4 * version
        assert b"Error" in run_zint(version, ecc, filler * (most + 1))


def run_zint(version, ecc, data):
    return subprocess.run(["zint", "--barcode=58", f"--vers={version}", "--dump", "--data", data,
                           f"--secure={'LMQH'.index(ecc) + 1}"], capture_output=True).stderr
