"""Rasters written from the format's specification, not by libcups, and rastertojpl run on them.

A picture is a numpy array, picture[y, x]: booleans with True for black, or ink from 0 to 255.
"""
import os
import struct
import subprocess
from dataclasses import dataclass
from functools import cached_property

import numpy

from programs import PLAIN_JPLSIM, RASTERTOJPL, assert_no_sanitizer_report, ppd
from simulator import simulate

SPACES = {"W": 0, "RGB": 1, "K": 3, "CMY": 4, "CMYK": 6, "sGray": 18, "sRGB": 19, "AdobeRGB": 20}
OFFSETS = {
    "HWResolution": 276,
    "ImagingBoundingBox": 284,
    "NumCopies": 340,
    "PageSize": 352,
    "cupsWidth": 372,
    "cupsHeight": 376,
    "cupsBitsPerColor": 384,
    "cupsBitsPerPixel": 388,
    "cupsBytesPerLine": 392,
    "cupsColorOrder": 396,
    "cupsColorSpace": 400,
    "cupsNumColors": 420,
    "cupsPageSize": 428,
}


def points(mm):
    return mm * 72 / 25.4


def channels(picture, space):
    ink = picture.astype(numpy.uint8) * (255 if picture.dtype == bool else 1)
    if ink.ndim == 3:
        return ink
    if space == "CMYK":
        return numpy.dstack([0 * ink] * 3 + [ink])
    level = ink if space in ("K", "CMY") else 255 - ink
    return numpy.dstack([level] * (1 if space in ("W", "K", "sGray") else 3))


def lines(values, bits, order, padding):
    height, _, colors = values.shape
    if bits == 16:
        return (
            (values.astype(numpy.uint16) * 257).astype(order + "u2").reshape(height, -1).view("u1")
        )
    if bits == 8:
        return values.reshape(height, -1)
    if colors == 3:
        values = numpy.pad(values, ((0, 0), (0, 0), (1, 0)))
    row = values.reshape(height, -1) > 127
    return numpy.packbits(
        numpy.pad(row, ((0, 0), (0, -row.shape[1] % 8)), constant_values=padding), 1
    )


def compressed(rows, unit):
    """Version 2's encoding, with repeated lines, repeated pixels and literal runs."""
    out = bytearray()
    y = 0
    while y < len(rows):
        repeats = 1
        while repeats < 256 and y + repeats < len(rows) and (rows[y + repeats] == rows[y]).all():
            repeats += 1
        out.append(repeats - 1)
        pixels = rows[y].reshape(-1, unit)
        for run in numpy.split(pixels, range(128, len(pixels), 128)):
            alike = (run == run[0]).all()
            out += bytes([len(run) - 1 if alike else 257 - len(run)])
            out += (run[0] if alike else run).tobytes()
        y += repeats
    return bytes(out)


def page(
    picture,
    dpi=203,
    mm=None,
    bits=None,
    space="K",
    version=3,
    order="<",
    padding=False,
    media="",
    **fields,
):
    """One page. `mm` is the paper's size, by default the picture's at 8 or 12 dots/mm."""
    dpi = dpi if isinstance(dpi, tuple) else (dpi, dpi)
    bits = bits or (1 if picture.dtype == bool else 8)
    values = channels(picture, space)
    height, width, colors = values.shape
    per_mm = [{203: 8, 305: 12}.get(each, each / 25.4) for each in dpi]
    size = [points(length) for length in mm or (width / per_mm[0], height / per_mm[1])]
    rows = lines(values, bits, order, padding)
    pixel_bits = 4 if (bits, colors) == (1, 3) else bits * colors

    header = bytearray(1796)
    header[128:128 + len(media)] = media.encode()
    for name, value in {
        "HWResolution": dpi,
        "PageSize": [round(each) for each in size],
        "cupsPageSize": size,
        "cupsWidth": width,
        "cupsHeight": height,
        "cupsBitsPerColor": bits,
        "cupsBitsPerPixel": pixel_bits,
        "cupsBytesPerLine": rows.shape[1],
        "cupsColorSpace": SPACES[space],
        "cupsNumColors": colors,
        **fields,
    }.items():
        numbers = value if isinstance(value, (list, tuple)) else [value]
        kind = "f" if name == "cupsPageSize" else "I"
        struct.pack_into(order + kind * len(numbers), header, OFFSETS[name], *numbers)
    if version == 2:
        return bytes(header) + compressed(rows, (pixel_bits + 7) // 8)
    return bytes(header[: 420 if version == 1 else None]) + rows.tobytes()


def magic(version=3, order="<"):
    word = {1: b"RaSt", 2: b"RaS2", 3: b"RaS3"}[version]
    return word if order == ">" else word[::-1]


def raster(*pictures, version=3, order="<", **details):
    return magic(version, order) + b"".join(
        page(picture, version=version, order=order, **details) for picture in pictures
    )


def pwg_raster(*pictures, **details):
    pages = (page(each, version=2, order=">", cupsPageSize=(0, 0), **details) for each in pictures)
    return b"RaS2" + b"".join(b"PwgRaster" + each[9:] for each in pages)


def apple_raster(*pictures, dpi=203, space="sGray"):
    out = b"UNIRAST\0" + struct.pack(">I", len(pictures))
    for picture in pictures:
        values = channels(picture, space)
        height, width, colors = values.shape
        out += struct.pack(">BBBB8xIII8x", 8 * colors, int(colors == 3), 1, 4, width, height, dpi)
        out += compressed(values.reshape(height, -1), colors)
    return out


def marked(width, height, left, top, right, bottom):
    picture = numpy.zeros((height, width), bool)
    picture[top:bottom, left:right] = True
    return picture


def noise(width, height, seed=1):
    return numpy.random.default_rng(seed).random((height, width)) < 0.5


def enlarged(picture, times=5):
    return picture.repeat(times, 0).repeat(times, 1)


@dataclass
class Filtered:
    stream: bytes
    log: str
    status: int
    model: str

    def messages(self, level):
        return [
            line.removeprefix(f"{level}: ")
            for line in self.log.splitlines()
            if line.startswith(f"{level}: ")
        ]

    @cached_property
    def drawing(self):
        drawing = simulate(self.stream, self.model, PLAIN_JPLSIM)
        assert drawing.complaints == []
        return drawing

    @property
    def labels(self):
        return self.drawing.labels

    @property
    def label(self):
        assert self.status == 0, self.log
        (only,) = self.labels
        return only


def filter_command(options="", title="title", program=RASTERTOJPL):
    return [program, "1", "user", title, "1", options]


def filter_environment(model="jpl-2in", **more):
    names = {name: os.environ[name] for name in ("ASAN_OPTIONS", "UBSAN_OPTIONS")}
    return {name: value for name, value in {**names, "PPD": ppd(model), **more}.items() if value}


def convert(data, options="", model="jpl-2in", title="title", program=RASTERTOJPL, **environment):
    done = subprocess.run(
        filter_command(options, title, program),
        input=data,
        capture_output=True,
        env=filter_environment(model, **environment),
        timeout=120,
    )
    log = done.stderr.decode(errors="replace")
    assert_no_sanitizer_report(log)
    assert done.returncode in (0, 1), log
    return Filtered(done.stdout, log, done.returncode, model)
