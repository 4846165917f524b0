"""What the sample documents are drawn with. The symbols are zint's."""
import io
import random
import subprocess

import numpy as np
from PIL import Image
from reportlab.lib.units import mm
from reportlab.lib.utils import ImageReader
from reportlab.pdfgen.canvas import Canvas

MIL = 0.072  # points
DIGITS = "0123456789"
LETTERS = "ABCDEFGHJKLMNPRSTUVWXYZ" + DIGITS


def modules(symbology: str, data: str, *options: str) -> np.ndarray:
    """Return the symbol as rows of 0 and 1, one entry a module."""
    dump = subprocess.run(
        ["zint", "-b", symbology, "-d", data, "--dump", *options],
        capture_output=True, text=True, check=True
    ).stdout
    rows = np.array(
        [
            [int(bit) for digit in line.replace(" ", "") for bit in f"{int(digit, 16):04b}"]
            for line in dump.splitlines()
        ],
        np.uint8,
    )
    return rows[:, :np.flatnonzero(rows.any(0))[-1] + 1]


def draw_symbol(page: Canvas, symbology: str, data: str, x: float, y: float, mils: float,
                height: float = 12 * mm, form: str = "vector") -> None:
    rows = modules(symbology, data)
    unit = mils * MIL
    row_height = unit if len(rows) > 1 else height
    if form == "vector":
        for index, row in enumerate(rows[::-1]):
            edges = np.flatnonzero(np.diff(np.r_[0, row, 0]))
            for left, right in zip(edges[::2], edges[1::2]):
                page.rect(
                    x + left * unit,
                    y + index * row_height,
                    (right - left) * unit,
                    row_height,
                    stroke=0,
                    fill=1,
                )
        return
    picture = Image.fromarray(
        255 - 255 * np.kron(rows, np.ones((3 if len(rows) > 1 else 48, 3), np.uint8))
    )
    if form == "jpeg":
        packed = io.BytesIO()
        picture.save(packed, "JPEG", quality=60)
        packed.seek(0)
        picture = packed
    page.drawImage(ImageReader(picture), x, y, rows.shape[1] * unit, len(rows) * row_height)


def text(page: Canvas, x: float, y: float, size: float, words: str, bold: bool = False) -> None:
    page.setFont("Helvetica-Bold" if bold else "Helvetica", size)
    page.drawString(x * mm, y * mm, words)


def code(rng: random.Random, alphabet: str, length: int) -> str:
    return "".join(rng.choice(alphabet) for _ in range(length))
