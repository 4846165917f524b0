"""make soak-app: jobs in a row through the printer application, with bad files among them.

    soak_app.py [JOBS]
"""
import os
import re
import sys
import tempfile
import time
from pathlib import Path

import numpy

import jobs
import rasters
from application import INSIDE, App, in_lone_network
from queues import write_pdf
from simulator import Printer

MOST_GROWTH_KB = 1024  # for the attributes of the ended jobs that it remembers


def stripes(number):
    """What write_pdf() draws, at five samples a dot."""
    row = numpy.repeat([255 * (number >> bit & 1) for bit in range(40)], 40)
    return numpy.tile(row.astype("u1"), (1200, 1))


def make_file(path, number):
    """Gives whether it should print."""
    raster = rasters.pwg_raster(stripes(number), dpi=1016, space="sGray")
    pdf = write_pdf(path, [number]).read_bytes()
    good = [pdf, jobs.job([number]), raster, pdf]
    bad = [b"%PDF-1.4\nrubbish", b"\x89PNG\r\n\x1a\n" + bytes(40), raster[:-20],
           b"PK\3\4" + bytes(40)]
    is_good = number % 5 != 0
    path.write_bytes((good if is_good else bad)[number % 4])
    return is_good


def usage(app):
    time.sleep(1)  # for the last client's thread to end
    status = Path(f"/proc/{app.process.pid}/status").read_text()
    memory, threads = (int(re.search(rf"{name}:\s*(\d+)", status)[1])
                       for name in ("VmRSS", "Threads"))
    return memory, jobs.open_descriptors(app.process.pid), threads


def soak(count):
    print("| Jobs | Memory, KB | Descriptors | Threads |\n|--:|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as folder, Printer() as printer, \
            App("log-level=fatal") as app:
        app.add("shop", "jpl-2in", printer.uri)
        path, expected, samples = Path(folder) / "job", [], []
        for number in range(1, count + 1):
            is_good = make_file(path, number)
            app.http("/shop/preview", f"session={app.token('shop')}\n".encode() + path.read_bytes())
            assert app.print("shop", path)["end"] == ("completed" if is_good else "aborted"), number
            expected += [number] * is_good
            if number % (count // 4) == 0:
                samples.append(usage(app))
                print("| {} | {} | {} | {} |".format(number, *samples[-1]))
        assert jobs.printed(printer) == expected
        assert list(app.root.glob("*/spool/*")) == []
    assert samples[-1][0] - samples[0][0] < MOST_GROWTH_KB and samples[-1][1:] == samples[0][1:]
    print(f"{len(expected)} labels printed once, in order; {count - len(expected)} jobs failed")


if __name__ == "__main__":
    if INSIDE in os.environ:
        soak(int(sys.argv[1]) if sys.argv[1:] else 200)
    else:
        done = in_lone_network(sys.executable, __file__, *sys.argv[1:])
        print(done.stdout, end="")
        sys.exit(done.returncode)
