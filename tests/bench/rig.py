"""The benchmark's tools: documents, their rasters, and timed runs of a filter or a whole queue."""
import os
import random
import runpy
import socket
import statistics
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

from reportlab.lib.units import mm
from reportlab.pdfgen.canvas import Canvas

from private_cups import SEARCH_PATH, SYSTEM_DATA, SYSTEM_SERVERBIN
from programs import RASTERTOJPL, TOP, ppd
from simulator import Printer

MODEL = "jpl-3in"
MAKE_SAMPLES = TOP / "scripts/make-samples"
PARCEL_MM = (72, 130)
RUNS = 15


@dataclass
class Document:
    path: Path
    width: int
    height: int

    @property
    def name(self):
        return self.path.stem

    @property
    def size_option(self):
        return f"PageSize=Custom.{self.width}x{self.height}mm"


def sample_labels(folder, seed):
    folder = folder / f"seed-{seed}"
    subprocess.run([MAKE_SAMPLES, "labels", folder, str(seed)], check=True)
    return [Document(path, *map(int, path.stem.rpartition("-")[2].split("x")))
            for path in sorted(folder.glob("*.pdf"))]


def parcels(folder, pages, height=PARCEL_MM[1]):
    """Every label differs, so that nothing can be sent as a copy. A tall page holds several."""
    draw, rng = runpy.run_path(str(MAKE_SAMPLES))["parcel"], random.Random(1)
    document = Document(folder / f"parcels-{pages}-{height}.pdf", PARCEL_MM[0], height)
    canvas = Canvas(str(document.path), (document.width * mm, height * mm))
    for _ in range(pages):
        for _ in range(0, height, PARCEL_MM[1]):
            draw(canvas, rng)
            canvas.translate(0, PARCEL_MM[1] * mm)
        canvas.showPage()
    canvas.save()
    return document


@dataclass
class Cost:
    ms: float
    mb: float


@dataclass
class Driver:
    program: Path
    ppd: Path

    def rasterise(self, document):
        """What CUPS's own filters hand to this driver."""
        raster = document.path.with_suffix(f".{self.ppd.stem}.ras")
        with open(raster, "wb") as output:
            subprocess.run(["cupsfilter", "-p", self.ppd, "-m", "application/vnd.cups-raster",
                            "-o", document.size_option, document.path], env={"PATH": SEARCH_PATH},
                           stdout=output, stderr=subprocess.DEVNULL, check=True)
        return raster

    def _run(self, raster, options, output, wrapper=()):
        return subprocess.run([*wrapper, self.program, "1", "user", "title", "1", options, raster],
                              env=dict(os.environ, PPD=str(self.ppd)), stdout=output,
                              stderr=subprocess.DEVNULL, check=True).stdout

    def stream(self, raster, options=""):
        return self._run(raster, options, subprocess.PIPE)

    def cost(self, raster, options=""):
        """The median wall time, from start to exit, and the peak resident memory."""
        times = []
        for _ in range(RUNS):
            start = time.perf_counter()
            self._run(raster, options, subprocess.DEVNULL)
            times.append(time.perf_counter() - start)
        # A child of this process would be charged with Python's memory.
        with tempfile.NamedTemporaryFile("r") as report:
            self._run(raster, options, subprocess.DEVNULL, ["time", "-f%M", "-o", report.name])
            return Cost(1000 * statistics.median(times), int(report.read()) * 1024 / 1e6)


JPL = Driver(RASTERTOJPL, ppd(MODEL))


def zebra_driver(folder):
    subprocess.run(["ppdc", "-d", folder / "ppd", SYSTEM_DATA / "drv/sample.drv"], check=True)
    return Driver(SYSTEM_SERVERBIN / "filter/rastertolabel", folder / "ppd/zebra.ppd")


def ms_from_lp(cups, queue, document, wait_for_label):
    times = []
    for _ in range(RUNS):
        start = time.perf_counter()
        job = cups.submit(queue, document.path, "-o", document.size_option)
        times.append(wait_for_label() - start)
        cups.wait(job)
    return 1000 * statistics.median(times)


def ms_to_jpl_label(cups, document):
    """Through the jpl backend, until jplsim has drawn the label."""
    with Printer(MODEL) as printer:
        seen = []

        def wait_for_label():
            deadline = time.perf_counter() + 60
            while len(printer.paths) == len(seen):
                assert time.perf_counter() < deadline, cups.log()[-2000:]
                time.sleep(0.001)
            seen.append(time.perf_counter())
            return seen[-1]

        cups.add_queue("jpl", printer.uri, JPL.ppd)
        return ms_from_lp(cups, "jpl", document, wait_for_label)


def ms_to_zebra_label(cups, zebra, document):
    """Through the socket backend, until ZPL's end of label arrives."""
    with socket.create_server(("127.0.0.1", 0)) as server:
        server.settimeout(60)

        def wait_for_label():
            with server.accept()[0] as link:
                received = b""
                while b"^XZ" not in received:
                    more = link.recv(1 << 16)
                    assert more, cups.log()[-2000:]
                    received += more
                arrived = time.perf_counter()
                while link.recv(1 << 16):
                    pass
            return arrived

        cups.add_queue("zebra", f"socket://127.0.0.1:{server.getsockname()[1]}/?snmp=false",
                       zebra.ppd)
        return ms_from_lp(cups, "zebra", document, wait_for_label)
