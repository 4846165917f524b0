"""The cells of a matrix or stacked symbol come out right from pale, tinted and coarse drawings."""
import numpy
import pytest
from PIL import Image

from documents import ink_of
from rasters import enlarged
from sample_drawing import modules
from symbol_sheets import blank, printed, put

MODULE = 13  # samples, which become three dots


def cells_of(symbology, data, *options):
    cells = modules(symbology, data, *options).astype(bool)
    return cells.repeat(3, 0) if symbology == "PDF417" else cells


@pytest.mark.parametrize("palest", [70, 100, 120])
@pytest.mark.parametrize("data", ["https://example.com/pay/1", "https://example.com/pay/20394857"])
def test_a_qr_code_with_a_logo_keeps_the_pale_corner_of_its_gradient(data, palest):
    cells = cells_of("QRCODE", data, "--secure=4")
    picture = enlarged(cells, MODULE)
    side = len(picture)
    ramp = numpy.linspace(0, 0.5, side)
    picture = (picture * (200 - (200 - palest) * numpy.add.outer(ramp, ramp))).astype("u1")
    logo = slice(side * 2 // 5, side * 3 // 5)
    picture[logo, logo] = 150

    corner = numpy.s_[-30:, -30:]
    label = ink_of(printed(put(blank(), picture, 801, 402)))
    assert numpy.array_equal(label[corner], enlarged(cells, 3)[corner])


@pytest.mark.parametrize("tint", [40, 80])
def test_a_watermark_behind_a_qr_code_is_no_blot(tint):
    cells = cells_of("QRCODE", "https://example.com/pay/20394857")
    sheet = put(blank(), 255 * enlarged(cells, MODULE).astype("u1"), 801, 402)
    put(sheet, numpy.full((9 * MODULE, 9 * MODULE), tint, "u1"), 801 + 16 * MODULE,
        402 + 16 * MODULE)
    label = ink_of(printed(sheet))
    assert label[1::3, 1::3][~cells].mean() < 0.05
    assert label[1::3, 1::3][cells].all()


@pytest.mark.parametrize("pixels", [1.6, 1.85, 2.3, 2.7])
@pytest.mark.parametrize("symbology", ["AZTEC", "DATAMATRIX", "PDF417"])
def test_a_picture_with_a_fraction_of_a_pixel_a_module_is_aligned(symbology, pixels):
    cells = cells_of(symbology, "Parcel 20394857 of 3")
    shape = numpy.array(cells.shape[::-1])
    picture = Image.fromarray(255 * enlarged(cells, 8).astype("u1"))
    picture = picture.resize(tuple((shape * pixels).round().astype(int)), Image.NEAREST)
    picture = picture.resize(tuple(shape * MODULE), Image.NEAREST)
    label = ink_of(printed(put(blank(), numpy.array(picture), 801, 402)))
    if symbology == "PDF417":  # its rows keep their height
        assert {row.tobytes() for row in label} == {row.tobytes() for row in cells.repeat(3, 1)}
    else:
        assert numpy.array_equal(label, enlarged(cells, 3))


def test_a_tint_is_cleared_above_and_below_a_pdf417():
    picture = 255 * enlarged(cells_of("PDF417", "Parcel 20394857 of 3"), 15).astype("u1")
    label = printed(put(blank() + 60, picture, 500, 400))
    bottom = 80 + len(picture) // 5
    assert label[:60].any() and label[80:bottom, 100].all()
    assert not label[74:80, 100:400].any() and not label[bottom:bottom + 6, 100:400].any()
