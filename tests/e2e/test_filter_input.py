"""Every ordinary raster prints alike, and a broken one is refused by name."""
import os
import resource
import subprocess

import numpy
import pytest

from programs import PLAIN_RASTERTOJPL
from rasters import (
    SPACES,
    apple_raster,
    convert,
    filter_command,
    filter_environment,
    magic,
    noise,
    page,
    pwg_raster,
    raster,
)

PICTURE = noise(320, 240)
PICTURE[100:140] = PICTURE[100]
PICTURE[:, 150:300] &= PICTURE[:, :1]
OTHER = noise(317, 9, 2)


@pytest.mark.parametrize("version", [1, 2, 3])
@pytest.mark.parametrize("order", "<>")
def test_every_depth_and_colour_space_gives_the_same_dots(version, order):
    # From 2.4.17 on, libcups refuses a pixel of three one-bit colours.
    errors = convert(raster(OTHER, bits=1, space="RGB")).messages("ERROR")
    refused = errors == ["Page 1: libcups refuses the page header"]
    kinds = [(bits, space) for bits in (1, 8, 16) for space in SPACES for _ in range(2)
             if bits > 1 or not (refused and space.endswith(("RGB", "CMY")))]
    pictures = [PICTURE[90:150], OTHER] * (len(kinds) // 2)
    data = magic(version, order) + b"".join(
        page(picture, bits=bits, space=space, version=version, order=order)
        for picture, (bits, space) in zip(pictures, kinds)
    )
    for label, picture, kind in zip(convert(data).labels, pictures, kinds, strict=True):
        assert numpy.array_equal(label[:len(picture), :picture.shape[1]], picture), kind
        assert label.sum() == picture.sum(), kind


@pytest.mark.parametrize("order", "<>")
@pytest.mark.parametrize("bits, space", [(1, "K"), (1, "W"), (8, "K"), (8, "sGray"), (8, "sRGB")])
def test_one_picture_in_the_common_forms_gives_identical_dots(bits, space, order):
    assert numpy.array_equal(
        convert(raster(PICTURE, bits=bits, space=space, order=order)).label, PICTURE
    )


@pytest.mark.parametrize(
    "data",
    [
        lambda: pwg_raster(PICTURE, ~PICTURE),
        lambda: pwg_raster(PICTURE, ~PICTURE, bits=8, space="sRGB"),
        lambda: apple_raster(PICTURE, ~PICTURE),
        lambda: apple_raster(PICTURE, ~PICTURE, space="sRGB"),
    ],
)
def test_pwg_and_apple_raster_give_the_same_dots(data):
    assert numpy.array_equal(convert(data()).labels, [PICTURE, ~PICTURE])


@pytest.mark.parametrize("order", "<>")
def test_16_bits_are_read_from_the_high_byte(order):
    header = page(PICTURE[:1, :2], bits=16, order=order)[:-4]
    data = magic(3, order) + header + numpy.array([0xFF00, 0x00FF], order + "u2").tobytes()
    assert convert(data).label.tolist() == [[True, False]]


def test_colours_count_by_their_brightness():
    colours = numpy.array([[[255, 255, 0], [0, 0, 255], [255, 0, 0], [0, 255, 0]]], "u1")
    label = convert(raster(colours, space="sRGB"), "jplHalftone=Threshold").label
    assert label.tolist() == [[False, True, True, False]]


BROKEN_PAGES = {
    "header is cut": (lambda **kind: page(OTHER, **kind)[:200], "cut short inside a page header"),
    "one stray byte": (lambda **kind: b"\0", "cut short inside a page header"),
    "rows are cut": (lambda **kind: page(OTHER, **kind)[:-1], "cut short after 8 of"),
    "rows off the label are cut": (
        lambda **kind: page(noise(8, 241), mm=(1, 30), **kind)[:-1],
        "cut short after 240 of",
    ),
    **{
        name: (lambda fields=fields, **kind: page(OTHER, **kind, **fields), cause)
        for name, fields, cause in [
            ("zero resolution", {"HWResolution": (203, 0)}, "resolution is 203 x 0"),
            ("zero width", {"cupsWidth": 0}, "width or height is zero"),
            ("zero height", {"cupsHeight": 0}, "width or height is zero"),
            (
                "short line",
                {"cupsBytesPerLine": 39},
                "line length of 39 bytes disagrees with the width",
            ),
            ("long line", {"cupsBytesPerLine": 1 << 31}, "disagrees with the width"),
            ("pixel size", {"cupsBitsPerPixel": 24}, "24 bits a pixel disagree"),
            ("two bits", {"cupsBitsPerColor": 2}, "2 bits a colour"),
            ("Lab", {"cupsColorSpace": 16}, "CIELab"),
            ("ICC", {"cupsColorSpace": 34}, "ICC"),
            ("planar", {"space": "RGB", "cupsColorOrder": 2}, "planar"),
        ]
    },
}


@pytest.mark.parametrize("name", BROKEN_PAGES)
@pytest.mark.parametrize("version, order", [(2, ">"), (3, "<")])
def test_the_pages_before_a_broken_one_print_and_no_part_of_it_does(name, version, order):
    write, cause = BROKEN_PAGES[name]
    result = convert(
        raster(PICTURE, version=version, order=order) + write(version=version, order=order)
    )
    (error,) = result.messages("ERROR")
    assert result.status == 1 and error.startswith("Page 2: ") and cause in error
    assert result.stream == convert(raster(PICTURE)).stream


@pytest.mark.parametrize(
    "data, cause",
    [
        (b"", "empty"),
        (b"Ra", "not a raster"),
        (b"%PDF-1.4\n" * 300, "not a raster"),
        (b"UNIRAS", "cut short"),
        (apple_raster(OTHER)[:-5], "cut short"),
        (apple_raster(OTHER, dpi=0), "resolution"),
    ],
    ids=range(6),
)
def test_input_that_holds_no_page_is_refused_by_name(data, cause):
    result = convert(data)
    assert result.status == 1 and result.stream == b"" and cause in result.messages("ERROR")[0]


@pytest.mark.parametrize(
    "path, cause", [("/nonexistent/x", "cannot be opened"), ("/", "cannot be read")]
)
def test_a_file_that_cannot_be_read_is_an_error(path, cause):
    done = subprocess.run(
        [*filter_command(), path], env=filter_environment(), capture_output=True, text=True
    )
    assert done.returncode == 1 and "ERROR: " in done.stderr and cause in done.stderr


def closed_pipe():
    reading, writing = os.pipe()
    os.close(reading)
    return os.fdopen(writing, "wb")


@pytest.mark.parametrize(
    "opened, cause", [(lambda: open("/dev/full", "wb"), "No space"), (closed_pipe, "Broken pipe")]
)
def test_a_full_or_closed_output_is_an_error(opened, cause):
    with opened() as output:
        done = subprocess.run(
            filter_command(),
            input=raster(PICTURE),
            stdout=output,
            stderr=subprocess.PIPE,
            env=filter_environment(),
        )
    log = done.stderr.decode()
    assert done.returncode == 1 and f"ERROR: The output cannot be written: {cause}" in log
    assert "PAGE:" not in log


def run_capped(data, options="", megabytes=512, model="jpl-2in"):
    """The plain build, with little memory and a few seconds of processor time."""

    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (megabytes << 20,) * 2)
        resource.setrlimit(resource.RLIMIT_CPU, (5, 5))

    command = filter_command(options, program=PLAIN_RASTERTOJPL)
    return subprocess.run(
        command, input=data, capture_output=True, env=filter_environment(model), preexec_fn=cap
    )


@pytest.mark.parametrize(
    "fields, cause",
    [
        ({"cupsHeight": 0xFFFFFFFF}, "size limit"),
        ({"cupsHeight": 40000}, "size limit"),
        ({"cupsWidth": 0xFFFFFFF8, "cupsBytesPerLine": 0x1FFFFFFF}, "size limit"),
        ({"cupsPageSize": (1e30, 100)}, "size limit"),
        ({"cupsPageSize": (float("inf"), 1)}, "size limit"),
        ({"cupsPageSize": (2000, 2000)}, "size limit"),
        ({"HWResolution": (4801, 203)}, "1 to 4800"),
        ({"NumCopies": 10000}, "limit of 9999"),
        (
            {
                "bits": 16,
                "space": "CMYK",
                "HWResolution": (4800, 4800),
                "cupsWidth": 600000,
                "cupsBytesPerLine": 4800000,
            },
            "line length",
        ),
    ],
)
@pytest.mark.parametrize("version", [2, 3])
def test_past_a_limit_the_refusal_is_immediate(fields, cause, version):
    done = run_capped(raster(OTHER, version=version, **fields))
    assert done.returncode == 1 and done.stdout == b"" and cause in done.stderr.decode()


@pytest.mark.parametrize("options", ["", "jplCrop=Label"])
def test_the_largest_page_that_breaks_off_needs_little_memory(options):
    data = raster(noise(20000, 2), dpi=1016, bits=8, mm=(500, 5000), cupsHeight=200000)
    done = run_capped(data, options + " MediaType=Continuous", 128)
    assert done.returncode == 1 and b"cut short after 2 of" in done.stderr


def test_a_picture_on_a_stock_past_the_limit_gets_the_default_stock():
    result = convert(raster(OTHER), "PageSize=Custom.90000x90000mm", CONTENT_TYPE="image/jpeg")
    assert result.label.shape == (240, 320) and result.label.sum() == OTHER.sum()
    assert "up to 60 mm wide" in result.messages("WARNING")[0]
