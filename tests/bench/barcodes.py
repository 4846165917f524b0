"""Prints the tables of docs/barcodes.md: how many symbols scan after lp, through the paper model.

  barcodes.py [SEED [TABLE...]]    the tables are first, wider and lookalikes
"""
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy

from printing import custom, lp
from private_cups import PrivateCups
from programs import STAGE, TOP
from scanning import Case, Verdict, judge, read_listing

OFF = "jplBarcodes=Off"
SETUPS = (
    ("8 dots/mm, default options", "jpl-3in", []),
    ("12 dots/mm", "jpl-3in-300", []),
    (f"8 dots/mm, `{OFF}`", "jpl-3in", [OFF]),
)


def make(name: str, folder: Path, seed: str) -> Path:
    subprocess.run([TOP / "scripts/make-samples", name, folder, seed], check=True)
    return folder / f"{name}.pdf"


def labels_of(document: Path, *options: str, model: str = "jpl-3in") -> list[numpy.ndarray]:
    with PrivateCups(STAGE) as cups:
        return lp(cups, document, *options, model=model).labels


def score(cases: list[Case], labels: list[numpy.ndarray]) -> list[Verdict]:
    with ThreadPoolExecutor(2) as pool:
        return list(pool.map(lambda pair: judge(*pair), zip(cases, labels, strict=True)))


def row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def heading(*titles: str) -> None:
    print()
    row(*titles)
    row("---", *["---:"] * (len(titles) - 1))


def first(folder: Path, seed: str) -> None:
    document = make("barcodes", folder, seed)
    cases = read_listing(folder / "barcodes.tsv")
    heading("Printed at", f"Scan, of {len(cases)}", "Read as other data")
    for title, model, options in SETUPS:
        verdicts = score(cases, labels_of(document, custom(72, 100), *options, model=model))
        row(title, sum(each.scans for each in verdicts), sum(each.misread for each in verdicts))


def wider(folder: Path, seed: str) -> None:
    document = make("wider", folder, seed)
    cases = read_listing(folder / "wider.tsv")
    aligned, drawn = (score(cases, labels_of(document, custom(60, 40), *options))
                      for options in ([], [OFF]))
    scenes = numpy.array([case["scene"] for case in cases])
    counts = numpy.array([
        (1, case["room"] == "1", on.scans, off.scans, off.scans and not on.scans,
         case["room"] == "1" and not on.scans, on.misread)
        for case, on, off in zip(cases, aligned, drawn)])
    heading("Scene", "Symbols", "With room", "Scan, Align", "Scan, Off", "Only with Off",
            "Room but no scan", "Other data, Align")
    for scene in dict.fromkeys(scenes):
        row(scene.capitalize(), *counts[scenes == scene].sum(0))
    row("All", *counts.sum(0))
    for page in numpy.flatnonzero(counts[:, -3:].any(1)):
        print("Falls short:", *cases[page].values(), aligned[page].found, file=sys.stderr)


def lookalikes(folder: Path, seed: str) -> None:
    document = make("lookalikes", folder, seed)
    aligned, drawn = (labels_of(document, custom(60, 40), *options) for options in ([], [OFF]))
    heading("Pages without a symbol", "The same with Align and Off")
    row(len(aligned), sum(map(numpy.array_equal, aligned, drawn)))


if __name__ == "__main__":
    tables = {table.__name__: table for table in (first, wider, lookalikes)}
    with tempfile.TemporaryDirectory(prefix="jpl-barcodes-") as scratch:
        for name in sys.argv[2:] or tables:
            tables[name](Path(scratch), sys.argv[1] if len(sys.argv) > 1 else "1")
