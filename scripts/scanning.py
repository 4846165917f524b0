"""Whether the symbol of a sample page scans, seen through the paper model."""
import csv
import itertools
import re
import subprocess
import tempfile
from pathlib import Path
from typing import Iterator, NamedTuple

import numpy as np

from on_paper import on_paper

BOTH = ("zxing", "zbar")
# ZBar lacks the first three, and ZXing 1.4 aborts on some pictures of the last.
READERS = {"DATAMATRIX": BOTH[:1], "AZTEC": BOTH[:1], "PDF417": BOTH[:1], "DBAR_OMN": BOTH[1:]}

Case = dict[str, str]


class Verdict(NamedTuple):
    scans: bool  # every reader found the data
    misread: bool  # some reader found other data
    found: list[list[str]]


def read_listing(path: Path | str) -> list[Case]:
    with open(path) as listing:
        return list(csv.DictReader(listing, delimiter="\t"))


def run_reader(*command: str) -> str:
    done = subprocess.run(command, capture_output=True, text=True, errors="replace")
    if done.returncode < 0:
        raise RuntimeError(f"{command[0]} crashed: {done.stderr}")
    return done.stdout


def read_file(reader: str, path: str) -> list[str]:
    if reader == "zbar":
        return run_reader("zbarimg", "-q", "--nodbus", "--raw", path).splitlines()
    # ZXing 1.4 aborts when it rescales a linear symbol.
    return re.findall(r'"(.*)"', run_reader("ZXingReader", "-noscale", "-1", path))


def readings(ink: np.ndarray, readers: tuple[str, ...] = BOTH) -> list[list[str]]:
    """The data that each reader finds on paper."""
    with tempfile.NamedTemporaryFile(suffix=".pgm") as seen:
        on_paper(ink).save(seen.name)
        return [read_file(reader, seen.name) for reader in readers]


def aimed_at(case: Case, ink: np.ndarray) -> np.ndarray:
    """The part of the label that the scanner is pointed at. Neither reader takes white on black."""
    shares = np.array(case["aim"].split(), float)
    left, top, right, bottom = (shares * (ink.shape[::-1] * 2)).round().astype(int)
    return ink[top:bottom, left:right] ^ (case.get("scene") == "white on black")


def views_of(case: Case, ink: np.ndarray) -> Iterator[np.ndarray]:
    """ZXing 1.4 misses even some flawless Aztec codes, so aim and angle are varied."""
    ink = aimed_at(case, ink)
    if case["symbology"] == "AZTEC":
        for down, right, turns in itertools.product((0, -7, 7), (0, -7, 7), range(4)):
            yield np.rot90(np.pad(ink, ((7 + down, 7 - down), (7 + right, 7 - right))), turns)
    else:
        rows, columns = np.nonzero(ink)
        yield ink[rows.min():rows.max() + 1, columns.min():columns.max() + 1] if len(rows) else ink


def judge(case: Case, ink: np.ndarray) -> Verdict:
    for view in views_of(case, ink):
        found = readings(view, READERS.get(case["symbology"], BOTH))
        if all(found):
            break
    right = [[case["data"] in text for text in texts] for texts in found]
    return Verdict(all(map(any, right)), not all(map(all, right)), found)
