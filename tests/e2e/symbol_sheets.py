"""Oversampled pages with symbols on them, at five samples a dot, and what they print as."""
import io
import subprocess

import numpy
from PIL import Image

from printing import runs
from rasters import convert, raster
from sample_drawing import modules

MM = 40  # samples


def blank(width=72, height=40):
    return numpy.zeros((height * MM, width * MM), "u1")


def zint(symbology, data, module, *options, text=False):
    """zint's picture, with `module` dots to a module."""
    png = subprocess.run(
        [
            "zint",
            "-b",
            symbology,
            "-d",
            data,
            "--direct",
            "--scale=4",
            "--noquietzones",
            *options,
            *([] if text else ["--notext"]),
        ],
        capture_output=True,
        check=True,
    ).stdout
    with Image.open(io.BytesIO(png)) as picture:
        size = [round(length * module * 5 / 8) for length in picture.size]
        return 255 - numpy.array(picture.convert("L").resize(size, Image.BOX))


def bars(widths, module, height=8 * MM, spread=0):
    edges = numpy.r_[0, numpy.cumsum(widths)] * module * 5
    line = numpy.zeros(round(edges[-1]) + 1, "u1")
    for left, right in zip(edges[::2], edges[1::2]):
        line[round(left):round(right + spread)] = 255
    return numpy.tile(line, (height, 1))


def widths_of(symbology, data):
    return runs(modules(symbology, data)[0])


def put(sheet, picture, x, y):
    area = sheet[y:y + picture.shape[0], x:x + picture.shape[1]]
    numpy.maximum(area, picture, out=area)
    return sheet


def frame(sheet, left, top, right, bottom, thickness=12):
    inside = sheet[top:bottom, left:right].copy()
    sheet[top - thickness:bottom + thickness, left - thickness:right + thickness] = 255
    sheet[top:bottom, left:right] = inside
    return sheet


def printed(sheet, options=""):
    return convert(raster(sheet, dpi=1016), options, "jpl-3in").label


def is_left_alone(sheet):
    return (printed(sheet) == printed(sheet, "jplBarcodes=Off")).all()
