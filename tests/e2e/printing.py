"""Documents for lp, and the labels that come of them."""
import itertools
import runpy
import subprocess
import tempfile
import types
from dataclasses import dataclass
from pathlib import Path

import numpy
from PIL import Image
from reportlab.lib.units import mm
from reportlab.pdfgen.canvas import Canvas

from programs import TOP
from simulator import Printer

queue_numbers = itertools.count()
make_samples = types.SimpleNamespace(**runpy.run_path(str(TOP / "scripts/make-samples")))


def write_pdf(path, size_mm, *pages):
    """Each page is a function that draws on a ReportLab canvas."""
    canvas = Canvas(str(path), (size_mm[0] * mm, size_mm[1] * mm), invariant=True)
    for draw in pages:
        draw(canvas)
        canvas.showPage()
    canvas.save()
    return path


def box(canvas, left, bottom, width, height):
    canvas.rect(left * mm, bottom * mm, width * mm, height * mm, stroke=0, fill=1)


def custom(width, height):
    return f"PageSize=Custom.{width}x{height}mm"


def lp(cups, document, *options, model="jpl-2in", copies=1, defaults=(), errors=False):
    """Print through the stock socket backend. Gives the labels, the stream and the messages."""
    with Printer(model) as printer:
        queue = f"filter{next(queue_numbers)}"
        cups.add_queue(queue, printer.socket_uri, cups.ppd(model), defaults)
        words = [word for option in options for word in ("-o", option)]
        job = cups.submit(queue, document, "-n", str(copies), *words)
        cups.wait(job, 600)
        assert bool(cups.job_messages(job, "E")) == errors, "\n".join(cups.job_log(job))
        if printer.received:
            printer.wait_for_line("disconnected")
        assert printer.complaints == []
        return Printed(printer.labels, printer.received, printer.events, cups.job_messages(job))


@dataclass
class Printed:
    labels: list
    stream: bytes
    events: list
    messages: list

    @property
    def label(self):
        (only,) = self.labels
        return only


def ink_bounds(label):
    """Left, top, right and bottom, the last two being one past the ink."""
    rows, columns = numpy.nonzero(label)
    return columns.min(), rows.min(), columns.max() + 1, rows.max() + 1


def runs(line):
    """The widths of the bars and spaces between a line's first and last black dots."""
    return numpy.diff(numpy.flatnonzero(numpy.diff(numpy.r_[0, line, 0])))


def scan(label, reader="zxing"):
    """What an independent reader finds, a line a symbol."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "label.pgm"
        Image.fromarray(numpy.kron(~numpy.pad(label, 30), numpy.full((3, 3), 255, "u1"))).save(path)
        command = {
            "zxing": ["ZXingReader", "-noscale", "-1"],
            "zbar": ["zbarimg", "-q", "--nodbus", "-Sean2.enable", "-Sean5.enable"],
        }[reader]
        done = subprocess.run([*command, path], capture_output=True, text=True, errors="replace")
    assert done.returncode >= 0, done.stderr
    return done.stdout
