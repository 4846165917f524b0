"""Files given straight to documenttojpl, and drawings for them."""
import subprocess

import numpy
from reportlab.graphics.barcode import code128, qr
from reportlab.graphics.shapes import Drawing
from reportlab.lib.units import mm
from reportlab.pdfgen.canvas import Canvas

from printing import ink_bounds
from programs import DOCUMENTTOJPL, TOP, assert_no_sanitizer_report
from rasters import Filtered, filter_environment

PAGES = TOP / "tests/data/pages"
A4, A5, LETTER = (210, 297), (148, 210), (215.9, 279.4)


def document_command(path, options="", copies=1, program=DOCUMENTTOJPL):
    return [program, "1", "user", "title", str(copies), options, path]


def print_file(path, options="", model="jpl-2in", copies=1, program=DOCUMENTTOJPL, **how):
    done = subprocess.run(document_command(path, options, copies, program), capture_output=True,
                          env=filter_environment(model), timeout=120, **how)
    log = done.stderr.decode(errors="replace")
    assert_no_sanitizer_report(log)
    assert done.returncode in (0, 1), log
    return Filtered(done.stdout, log, done.returncode, model)


def write_pages(path, *pages, **how):
    """Each page is its size in mm, and a function that draws on it in mm from the bottom left."""
    canvas = Canvas(str(path), invariant=True, **how)
    for (width, height), draw in pages:
        canvas.setPageSize((width * mm, height * mm))
        canvas.scale(mm, mm)
        canvas.setLineWidth(0.3)
        draw(canvas)
        canvas.showPage()
    canvas.save()
    return path


def block(canvas, left, bottom, width, height):
    canvas.rect(left, bottom, width, height, stroke=0, fill=1)


def words(canvas, x, y, text, points=9, font="Helvetica"):
    canvas.setFont(font, points / mm)
    canvas.drawString(x, y, text)


def barcode(canvas, x, y, data, module=0.5, height=20):
    code128.Code128(data, barWidth=module, barHeight=height, quiet=False).drawOn(canvas, x, y)


def qr_code(canvas, x, y, data, side=24):
    drawing = Drawing(side, side)
    drawing.add(qr.QrCodeWidget(data, barWidth=side, barHeight=side, barBorder=0))
    drawing.drawOn(canvas, x, y)


def ink_size(label):
    left, top, right, bottom = ink_bounds(label)
    return numpy.array([right - left, bottom - top])


def ink_of(label):
    left, top, right, bottom = ink_bounds(label)
    return label[top:bottom, left:right]


def spans(inked):
    """The start and end of each stretch of True."""
    return numpy.flatnonzero(numpy.diff(numpy.r_[0, inked, 0])).reshape(-1, 2)
