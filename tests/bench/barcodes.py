"""Prints the table of docs/barcodes.md: how many of 192 symbols scan after lp.

  barcodes.py [SEED [SETUP...]]
"""
import subprocess
import sys
import tempfile
from pathlib import Path

from PIL import Image

from printing import custom, lp
from private_cups import PrivateCups
from programs import STAGE, TOP

NO_GHOSTSCRIPT = ["cupsfilters-ghostscript.convs"]
SETUPS = {
    "default": ("Ghostscript, 8 dots/mm, default options", "jpl-3in", [], []),
    "poppler": ("Poppler, 8 dots/mm", "jpl-3in", [], NO_GHOSTSCRIPT),
    "300": ("Ghostscript, 12 dots/mm", "jpl-3in-300", [], []),
    "off": ("Ghostscript, 8 dots/mm, `jplBarcodes=Off`", "jpl-3in", ["jplBarcodes=Off"], []),
    "draft": ("Ghostscript, 8 dots/mm, Draft", "jpl-3in", ["cupsPrintQuality=Draft"], []),
}


def score(folder, model, options, without):
    with PrivateCups(STAGE, without=without) as cups:
        labels = lp(cups, folder / "barcodes.pdf", custom(72, 100), *options, model=model).labels
    paths = [folder / f"{number}.png" for number in range(len(labels))]
    for label, path in zip(labels, paths):
        Image.fromarray(~label).save(path)
    report = subprocess.check_output(
        [TOP / "scripts/score-barcodes", folder / "barcodes.tsv", *paths], text=True)
    *failures, misread, scanned = report.splitlines()
    if not options:
        print(*failures, sep="\n", end="\n" * bool(failures), file=sys.stderr)
    return scanned.split()[0], misread.split()[0]


def main(folder, seed="1", *names):
    subprocess.run([TOP / "scripts/make-samples", "barcodes", folder, seed], check=True)
    print("| Printed through | Scan, of 192 | Read as other data |\n| --- | ---: | ---: |")
    for title, *setup in (SETUPS[name] for name in names or SETUPS):
        print("|", " | ".join([title, *score(folder, *setup)]), "|", flush=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory(prefix="jpl-barcodes-") as scratch:
        main(Path(scratch), *sys.argv[1:])
