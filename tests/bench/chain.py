"""The whole chain, from lp to the printer, beside CUPS's Zebra driver. Part of bench.py."""
import contextlib
import fcntl
import io
import itertools
import os
import random
import re
import select
import socket
import statistics
import subprocess
import threading
import time
from pathlib import Path

import numpy
from PIL import Image
from reportlab.lib.utils import ImageReader

import rig
from documents import A4, barcode, document_command, qr_code, words, write_pages
from private_cups import PrivateCups
from programs import STAGE, ppd
from simulator import Printer

MODEL = "jpl-4in"
STOCK = (100, 150)
SIZE_OPTION = "PageSize=Custom.100x150mm"
MANY = 50
TARGETS = {"50 labels: processor time": 2, "One label: from lp to the last byte": 1}


def parcel(canvas, rng):
    number = "".join(rng.choices("0123456789", k=18))
    canvas.rect(2, 2, 96, 146)
    words(canvas, 6, 134, "EXPRESS " + number[:3], 26, "Helvetica-Bold")
    for line in range(9):
        words(canvas, 6, 122 - 5.5 * line, f"{rng.randint(1, 999)} Sample Road, Testtown", 11)
    qr_code(canvas, 66, 90, f"https://example.com/track/{number}", 28)
    canvas.line(2, 66, 98, 66)
    barcode(canvas, 12, 24, number, 0.52, 34)
    words(canvas, 26, 16, number, 13)


def parcel_with_photograph(canvas, rng):
    tones = numpy.random.default_rng(rng.getrandbits(32)).integers(0, 256, (12, 12, 3), "u1")
    jpeg = io.BytesIO()
    Image.fromarray(tones).resize((400, 400), Image.BICUBIC).save(jpeg, "JPEG")
    parcel(canvas, rng)
    canvas.drawImage(ImageReader(jpeg), 66, 119, 28, 28)


def sheet(canvas, rng):
    for line in range(14):
        words(canvas, 15, 100 - 6 * line, "Keep this part as your receipt. " * 3, 10)
    canvas.setDash(2, 2)
    canvas.line(5, 120, 205, 120)
    canvas.setDash()
    canvas.translate(20, 135)
    parcel(canvas, rng)


def document(folder, draw, pages, size=STOCK):
    rng = random.Random(1)
    return write_pages(folder / f"{draw.__name__}-{pages}.pdf",
                       *[(size, lambda canvas: draw(canvas, rng))] * pages)


def picture(folder):
    subprocess.run(["gs", "-q", "-sDEVICE=pnggray", "-r300", "-o", folder / "parcel.png",
                    document(folder, parcel, 1)], check=True)
    return folder / "parcel.png"


class Sink:
    """A printer that never answers, and notes when each job's last byte came."""

    def __init__(self):
        self.server = socket.create_server(("127.0.0.1", 0))
        self.uri = f"socket://127.0.0.1:{self.server.getsockname()[1]}/?snmp=false"
        self.last_byte = 0
        threading.Thread(target=self.listen, daemon=True).start()

    def listen(self):
        while True:
            with self.server.accept()[0] as link:
                while link.recv(1 << 16):
                    self.last_byte = time.perf_counter()


def children_seconds(cups):
    """Ghostscript is in it too, as a child of a filter."""
    fields = Path(f"/proc/{cups.pid}/stat").read_text().rpartition(")")[2].split()
    return (int(fields[13]) + int(fields[14])) / os.sysconf("SC_CLK_TCK")


def processor_seconds(cups, queue, path):
    before = children_seconds(cups)
    job = cups.submit(queue, path, "-o", SIZE_OPTION)
    cups.wait(job, 600)
    assert cups.job_messages(job, "E") == []
    return children_seconds(cups) - before


def seconds_to_last_byte(cups, queue, path, sink):
    start = time.perf_counter()
    job = cups.submit(queue, path, "-o", SIZE_OPTION)
    while sink.last_byte < start:
        assert time.perf_counter() < start + 60, cups.log()[-2000:]
        time.sleep(0.05)
    cups.wait(job)
    return sink.last_byte - start


def in_turns(runs, ours, theirs):
    """Medians. Taking turns spreads any other load on the machine over both."""
    return [statistics.median(each) for each in zip(*((ours(), theirs()) for _ in range(runs)))]


def against_zebra(folder, zebra):
    """Each row is a name, our seconds and Zebra's."""
    sink = Sink()
    kinds = [("labels", parcel, STOCK), ("labels with a photograph", parcel_with_photograph, STOCK),
             ("A4 sheets", sheet, A4)]
    with PrivateCups(STAGE) as cups, Printer(MODEL) as printer:
        cups.add_queue("jpl", printer.uri, ppd(MODEL))
        cups.add_queue("jpl-socket", sink.uri, ppd(MODEL))
        cups.add_queue("zebra", sink.uri, zebra.ppd)
        for name, draw, size in kinds:
            path = document(folder, draw, MANY, size)
            yield f"{MANY} {name}: processor time", *in_turns(
                3, lambda: processor_seconds(cups, "jpl", path),
                lambda: processor_seconds(cups, "zebra", path))
        assert len(printer.paths) == 3 * MANY * len(kinds)
        for name, path in (("label", document(folder, parcel, 1)),
                           ("label with a photograph", document(folder, parcel_with_photograph, 1)),
                           ("PNG of 300 dpi", picture(folder)),
                           ("A4 sheet", document(folder, sheet, 1, A4))):
            yield f"One {name}: from lp to the last byte", *in_turns(
                rig.RUNS, lambda: seconds_to_last_byte(cups, "jpl-socket", path, sink),
                lambda: seconds_to_last_byte(cups, "zebra", path, sink))


def family_mb(parent):
    """The peak resident memory of a process and of its present children, added up."""
    kb = 0
    for path in Path("/proc").glob("[0-9]*/status"):
        with contextlib.suppress(OSError):
            status = path.read_text()
            if re.search(rf"(?m)^P?Pid:\s*{parent}$", status):
                kb += sum(map(int, re.findall(r"VmHWM:\s*(\d+)", status)))
    return kb * 1024 / 1e6


def run_filter(path):
    """The seconds to the first byte and to the last, and the MB of the filter and Ghostscript.

    Through a pipe of one page the filter cannot finish unread, so both are there to be measured.
    """
    start = time.perf_counter()
    with subprocess.Popen(document_command(path), env=dict(os.environ, PPD=str(ppd(MODEL))),
                          stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, bufsize=0) as running:
        fcntl.fcntl(running.stdout, fcntl.F_SETPIPE_SZ, 4096)
        select.select([running.stdout], [], [])
        first, mb = time.perf_counter() - start, 0
        for turn in itertools.count():
            if turn % 50 == 0:
                mb = max(mb, family_mb(running.pid))
            if not running.stdout.read(4096):
                break
    assert running.returncode == 0 and mb
    return first, time.perf_counter() - start, mb


def scaling_targets(folder):
    one, some, many, photograph, a4 = (
        numpy.median([run_filter(path) for _ in range(runs)], axis=0) for path, runs in (
            (document(folder, parcel, 1), 9), (document(folder, parcel, 50), 3),
            (document(folder, parcel, 500), 3), (document(folder, parcel_with_photograph, 1), 1),
            (document(folder, sheet, 1, A4), 1)))
    yield ("The first label of 500 pages / of 1 page",
           f"{many[0]:.2f} s / {one[0]:.2f} s = {many[0] / one[0]:.2f} x", "1.5 x",
           many[0] <= 1.5 * one[0])
    yield ("500 pages / 50 pages",
           f"{many[1] / some[1]:.1f} x the time, {many[2] / some[2]:.2f} x the memory",
           "10 x, and 1 x within a tenth", many[1] <= 10 * some[1] and many[2] <= 1.1 * some[2])
    for name, (*_, mb) in (("a label", one), ("a label with a photograph", photograph),
                           ("an A4 sheet", a4)):
        yield f"Memory of documenttojpl and Ghostscript, {name}", f"{mb:.0f} MB", "64 MB", mb <= 64


def report(folder, zebra, table):
    """Prints the comparison, and returns the rows for the table of targets."""
    rows = list(against_zebra(folder, zebra))
    table("The whole chain", ["100 x 150 mm, default options", "JPL", "CUPS's Zebra PPD", "Ratio"],
          [[name, f"{ours:.2f} s", f"{theirs:.2f} s", f"{ours / theirs:.2f}"]
           for name, ours, theirs in rows])
    ratios = {name: ours / theirs for name, ours, theirs in rows}
    return [*((f"{name} / Zebra's", f"{ratios[name]:.2f} x", f"{most} x", ratios[name] <= most)
              for name, most in TARGETS.items()), *scaling_targets(folder)]
