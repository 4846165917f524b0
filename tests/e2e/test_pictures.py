"""PNG, JPEG and GIF files through documenttojpl."""
import struct
import zlib

import numpy
import pytest
from PIL import Image, ImageDraw, ImageOps

from documents import ink_of, ink_size, print_file
from printing import ink_bounds
from rasters import noise


def lettering(size=(300, 220)):
    picture = Image.new("1", size, 1)
    pen = ImageDraw.Draw(picture)
    pen.rectangle((0, 0, size[0] - 1, size[1] - 1))
    pen.rectangle((10, 100, 90, 140), fill=0)
    for line in range(6):
        pen.text((8, 8 + 13 * line), f"Best before 2027-12-{line} Lot 88", fill=0)
    return picture


def dots_of(picture):
    return numpy.array(picture.convert("L")) < 128


def printed(tmp_path, picture, name="picture.png", options="", **saving):
    picture.save(tmp_path / name, **saving)
    result = print_file(tmp_path / name, options)
    assert result.messages("WARNING") == []
    return result.label


@pytest.mark.parametrize("name, mode, saving", [
    ("a.png", "1", {}), ("a.png", "L", {"dpi": (72, 72)}), ("a.png", "P", {"bits": 2}),
    ("a.png", "RGB", {"dpi": (300, 300)}), ("a.png", "LA", {}), ("a.png", "RGBA", {}),
    ("a.gif", "P", {"interlace": True}), ("a.gif", "L", {"interlace": False}),
    ("a.jpg", "L", {"quality": 75}), ("a.jpg", "RGB", {"quality": 85, "progressive": True}),
    ("a.jpg", "CMYK", {"quality": 90}),
])
def test_ink_that_nearly_fills_the_label_prints_dot_for_dot(tmp_path, name, mode, saving):
    padded = ImageOps.expand(lettering(), (3, 5, 130, 7), 1).convert("L")
    picture = padded.quantize(2) if mode == "P" else padded.convert(mode)
    assert numpy.array_equal(ink_of(printed(tmp_path, picture, name, **saving)),
                             dots_of(lettering()))


def test_sixteen_bits_and_interlacing_change_nothing(tmp_path):
    dots = noise(320, 240)
    assert numpy.array_equal(printed(tmp_path, Image.fromarray(~dots * numpy.uint16(65535))), dots)
    write_interlaced_png(tmp_path / "woven.png", dots)
    assert numpy.array_equal(print_file(tmp_path / "woven.png").label, dots)


def png_chunk(kind, data):
    return len(data).to_bytes(4, "big") + kind + data + zlib.crc32(kind + data).to_bytes(4, "big")


def png_file(width, height, rows, interlaced=False):
    header = struct.pack(">IIBBBBB", width, height, 8, 0, 0, 0, interlaced)
    return (b"\x89PNG\r\n\x1a\n" + png_chunk(b"IHDR", header)
            + png_chunk(b"IDAT", zlib.compress(rows)) + png_chunk(b"IEND", b""))


def write_interlaced_png(path, dots):
    grey = ~dots * numpy.uint8(255)
    passes = [(0, 0, 8, 8), (4, 0, 8, 8), (0, 4, 4, 8), (2, 0, 4, 4), (0, 2, 2, 4), (1, 0, 2, 2),
              (0, 1, 1, 2)]
    rows = b"".join(b"\0" + row.tobytes() for x, y, across, down in passes
                    for row in grey[y::down, x::across])
    path.write_bytes(png_file(*dots.shape[::-1], rows, True))


@pytest.mark.parametrize("name", ["a.png", "a.gif"])
def test_a_transparent_colour_is_paper(tmp_path, name):
    dots = noise(320, 240)
    picture = Image.fromarray(dots.astype("u1"), "P")
    picture.putpalette([0, 0, 0, 1, 1, 1])
    assert numpy.array_equal(printed(tmp_path, picture, name, transparency=0), dots)


@pytest.mark.parametrize("orientation", range(1, 9))
def test_the_exif_turn_is_obeyed(tmp_path, orientation):
    exif = Image.Exif()
    exif[0x0112] = orientation
    name = "a.png" if orientation % 4 == 2 else "a.jpg"
    stored = lettering((240, 320) if orientation > 4 else (320, 240)).convert("L")
    label = printed(tmp_path, stored, name, exif=exif.tobytes(), quality=95)
    assert numpy.array_equal(label, dots_of(ImageOps.exif_transpose(Image.open(tmp_path / name))))


@pytest.mark.parametrize("size, options, expected", [
    ((100, 50), "", (0, 40, 320, 200)),
    ((1000, 500), "", (0, 40, 320, 200)),
    ((500, 1000), "", (0, 40, 320, 200)),
    ((500, 1000), "orientation-requested=3", (100, 0, 220, 240)),
    ((1000, 500), "landscape", (100, 0, 220, 240)),
    ((300, 150), "fit-to-page", (0, 40, 320, 200)),
    ((200, 100), "ppi=254", (80, 80, 240, 160)),
    ((200, 100), "scaling=50", (80, 80, 240, 160)),
    ((200, 100), "scaling=50 position=bottom-left", (0, 160, 160, 240)),
    ((200, 100), "natural-scaling=200", (80, 80, 240, 160)),
    ((400, 200), "print-scaling=none", (80, 80, 240, 160)),
])
def test_the_size_of_any_other_picture(tmp_path, size, options, expected):
    label = printed(tmp_path, Image.new("1", size), options=options, dpi=(508, 508))
    assert ink_bounds(label) == expected


def test_white_margins_go_before_a_picture_shrinks_but_a_quiet_zone_stays(tmp_path):
    picture = ImageOps.expand(Image.new("1", (600, 600)), (400, 900, 400, 100), 1)
    assert ink_size(printed(tmp_path, picture)) == pytest.approx([212, 212], abs=2)
    assert ink_size(printed(tmp_path, picture, options="jplCrop=None")) == pytest.approx(
        [103, 103], abs=2)


def test_brightness_and_gamma_lighten_and_darken(tmp_path):
    grey = Image.new("L", (320, 240), 128)
    light, plain, dark = (printed(tmp_path, grey, options=options).mean()
                          for options in ("brightness=200", "", "gamma=2000"))
    assert light < plain - 0.1 and plain < dark - 0.1
