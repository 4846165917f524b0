"""The wider set: one symbol a page, set as real labels set theirs. Lengths are in dots, 8 a mm."""
import io
import random
from dataclasses import dataclass
from pathlib import Path
from typing import Callable

import numpy as np
from PIL import Image
from reportlab.lib.units import mm
from reportlab.lib.utils import ImageReader
from reportlab.pdfgen.canvas import Canvas

from sample_drawing import DIGITS, LETTERS, code, modules

WIDTH, HEIGHT = 480, 320
PAGES_A_SCENE = 20
BAR_HEIGHT = 80
# zint's name: alphabet, length, and the modules of quiet zone that count as room
SYMBOLOGIES = {
    "CODE128": (LETTERS, 8, 10), "CODE39": (LETTERS, 6, 10), "CODE93": (LETTERS, 8, 10),
    "EANX": (DIGITS[1:], 12, 10), "C25INTER": (DIGITS, 14, 11), "DBAR_OMN": (DIGITS, 13, 5),
    "PDF417": (LETTERS, 16, 3), "QRCODE": (LETTERS, 40, 4), "DATAMATRIX": (LETTERS, 30, 3),
    "AZTEC": (LETTERS, 24, 2),
}
ALL = tuple(SYMBOLOGIES)
LINEAR, MATRIX = ALL[:6], ALL[7:]
COLOURS = ((0.03, 0.76, 0.38), (0.09, 0.47, 1), (0.9, 0, 0.07), (1, 0.6, 0), (0, 0.2, 0.5))
TINTS = ((1, 1, 0.6), (0.8, 0.9, 1), (0.85, 0.85, 0.85), (1, 0.65, 0), (0.9, 0.1, 0.1))


@dataclass
class Symbol:
    symbology: str
    data: str
    cells: np.ndarray
    module: float
    x: float = 0
    y: float = 0
    has_room: bool = True  # for two dots a module

    @property
    def row_height(self) -> float:
        if len(self.cells) == 1:
            return BAR_HEIGHT
        return self.module * (3 if self.symbology == "PDF417" else 1)

    @property
    def width(self) -> float:
        return self.cells.shape[1] * self.module

    @property
    def height(self) -> float:
        return len(self.cells) * self.row_height

    def centre(self, rng: random.Random) -> None:
        self.x = (WIDTH - self.width) / 2 + rng.random()
        self.y = (HEIGHT - self.height) / 2 + rng.random()

    def note_room(self, dots: float, quiet_zones: int) -> None:
        needed = self.cells.shape[1] + quiet_zones * SYMBOLOGIES[self.symbology][2]
        self.has_room = dots >= 2 * needed + 2


def choose(rng: random.Random, kinds: tuple[str, ...], length: int = 0, *options: str,
           finest: float = 1.3) -> Symbol:
    symbology = rng.choice(kinds)
    alphabet, usual_length, _ = SYMBOLOGIES[symbology]
    data = code(rng, alphabet, length or usual_length)
    cells = modules(symbology, data, *options)
    cells = cells[:, cells.any(0).argmax():]
    coarsest = min(4.4, (WIDTH - 80) / cells.shape[1])
    symbol = Symbol(symbology, data, cells, finest + (coarsest - finest) * rng.random() ** 2)
    symbol.centre(rng)
    return symbol


def box(page: Canvas, x: float, y: float, width: float, height: float) -> None:
    page.rect(x, y, width, height, stroke=0, fill=1)


def words(page: Canvas, x: float, y: float, size: float, text: str) -> None:
    page.setFont("Helvetica", size)
    page.drawCentredString(x, y, text)


def runs_of(row: np.ndarray) -> np.ndarray:
    return np.flatnonzero(np.diff(np.r_[0, row, 0])).reshape(-1, 2)


def draw(page: Canvas, s: Symbol) -> None:
    for index, row in enumerate(s.cells[::-1]):
        for left, right in runs_of(row):
            box(page, s.x + left * s.module, s.y + index * s.row_height, (right - left) * s.module,
                s.row_height)


def fills_label(page: Canvas, rng: random.Random) -> Symbol:
    s = choose(rng, ("CODE128", "CODE39", "CODE93"), rng.randint(8, 22))
    s.module = rng.uniform(0.84, 0.98) * WIDTH / s.cells.shape[1]
    s.centre(rng)
    s.note_room(WIDTH, 0)
    draw(page, s)
    words(page, WIDTH / 2, s.y - 26, 22, s.data)
    return s


def table_cell(page: Canvas, rng: random.Random) -> Symbol:
    s = choose(rng, ALL)
    quiet = SYMBOLOGIES[s.symbology][2]
    beside = min(rng.uniform(1, 3) * quiet * s.module, s.x - 4)
    above = rng.uniform(2, 12) if s.symbology in LINEAR else beside
    s.note_room(s.width + 2 * beside, 2)
    for x in (s.x - beside - 2, s.x + s.width + beside):
        box(page, x, 0, 2, HEIGHT)
    for y in (s.y - above - 2, s.y + s.height + above):
        box(page, 0, y, WIDTH, 2)
    draw(page, s)
    return s


def caption_touches(page: Canvas, rng: random.Random) -> Symbol:
    s = choose(rng, LINEAR)
    draw(page, s)
    words(page, WIDTH / 2, s.y + s.height + rng.uniform(0, 5), 24, "Organic yogurt, plain, 1 kg")
    words(page, WIDTH / 2, s.y - rng.uniform(15, 17), 22, s.data)
    return s


def rule_touches(page: Canvas, rng: random.Random) -> Symbol:
    s = choose(rng, LINEAR)
    thickness = rng.uniform(0.6, 4)
    draw(page, s)
    box(page, 0, s.y + s.height, WIDTH, thickness)
    box(page, 0, s.y - thickness, WIDTH * (rng.random() < 0.5), thickness)
    return s


def bearers(page: Canvas, rng: random.Random) -> Symbol:
    s = choose(rng, ("C25INTER",))
    thickness = rng.uniform(2, 5) * s.module
    style = rng.choice(("flush", "overhanging", "box"))
    beside = 0 if style == "flush" else 11 * s.module
    draw(page, s)
    for y in (s.y - thickness, s.y + s.height):
        box(page, s.x - beside, y, s.width + 2 * beside, thickness)
    for x in (s.x - beside - thickness, s.x + s.width + beside) * (style == "box"):
        box(page, x, s.y - thickness, thickness, s.height + 2 * thickness)
    return s


def guards_and_digits(page: Canvas, rng: random.Random) -> Symbol:
    s = choose(rng, ("EANX",))
    unit = s.module
    draw(page, s)
    for guard in (0, 2, 46, 48, 92, 94):
        box(page, s.x + guard * unit, s.y - 9 * unit, unit, 10 * unit)
    for middle, digits in ((-5, s.data[0]), (24, s.data[1:7]), (70, s.data[7:] + "0")):
        words(page, s.x + middle * unit, s.y - 8.7 * unit, 11 * unit, digits)
    if rng.random() < 0.5:
        box(page, 0, s.y - 9 * unit - 1.5, WIDTH, 1.5)
    return s


def coarse_picture(page: Canvas, rng: random.Random) -> Symbol:
    s = choose(rng, ALL)
    pixels = rng.choice((1, 2, 3, rng.uniform(1.5, 3), rng.uniform(1.5, 3)))
    rows = s.cells.repeat(round(s.row_height / s.module), 0)
    sharp = Image.fromarray(255 - 255 * rows.repeat(8, 0).repeat(8, 1))
    size = [round(length * pixels) for length in rows.shape[::-1]]
    picture = sharp.resize(size, rng.choice((Image.NEAREST, Image.BOX)))
    if pixels >= 2 and rng.random() < 0.4:
        packed = io.BytesIO()
        picture.save(packed, "JPEG", quality=80)
        picture = io.BytesIO(packed.getvalue())
    page.drawImage(ImageReader(picture), s.x, s.y, s.width, s.height)
    return s


def font(page: Canvas, rng: random.Random) -> Symbol:
    """As a barcode font is set: thin bars, and each character's advance rounded."""
    s = choose(rng, ("CODE128", "CODE39"))
    bars_a_glyph = 3 if s.symbology == "CODE128" else 5
    slip, thinning = rng.uniform(-0.3, 0.3), rng.uniform(0, 0.15)
    bars = runs_of(s.cells[0])
    for index, (left, right) in enumerate(bars):
        glyph = min(index // bars_a_glyph, len(bars) // bars_a_glyph - 1)
        box(page, s.x + (left + glyph * slip) * s.module, s.y,
            (right - left - thinning) * s.module, s.height)
    return s


def coloured(page: Canvas, rng: random.Random) -> Symbol:
    s = choose(rng, ALL)
    page.setFillColorRGB(*rng.choice(COLOURS))
    draw(page, s)
    return s


def on_colour(page: Canvas, rng: random.Random) -> Symbol:
    s = choose(rng, ALL)
    page.setFillColorRGB(*rng.choice(TINTS))
    box(page, 0, 0, WIDTH, HEIGHT)
    page.setFillGray(0)
    draw(page, s)
    return s


def white_on_black(page: Canvas, rng: random.Random) -> Symbol:
    s = choose(rng, ALL)
    box(page, 0, 0, WIDTH, HEIGHT)
    page.setFillGray(1)
    draw(page, s)
    return s


def draw_logo(page: Canvas, rng: random.Random, s: Symbol) -> None:
    side = s.width * rng.uniform(0.16, 0.24)
    x, y = s.x + s.width / 2, s.y + s.height / 2
    page.setFillGray(1)
    box(page, x - side / 2, y - side / 2, side, side)
    page.setFillColorRGB(*rng.choice(COLOURS))
    if rng.random() < 0.6:
        page.roundRect(x - 0.42 * side, y - 0.42 * side, 0.84 * side, 0.84 * side, side / 5, 0, 1)
        page.setFillGray(1)
    words(page, x, y - side / 7, side / 2.4, "Pay")


def payment_code(page: Canvas, rng: random.Random) -> Symbol:
    """A QR code in a colour or a gradient, with square, round or gapped modules, and a logo."""
    s = choose(rng, ("QRCODE",), 0, "--secure=4", finest=1.7)
    first, last = (np.array(rng.choice(COLOURS + ((0, 0, 0),))) for _ in range(2))
    last = rng.choice((first, last))
    inset, radius = rng.choice(((0, 0), (0, 0), (0.05, 0.45), (0.1, 0)))
    size = len(s.cells)
    for row, column in np.argwhere(s.cells):
        in_eye = min(row, column) < 7 and not 7 <= max(row, column) < size - 7
        page.setFillColorRGB(*(first + (last - first) * (row + column) / (2 * size)))
        x, y = s.x + column * s.module, s.y + (size - 1 - row) * s.module
        margin = 0 if in_eye else inset * s.module
        page.roundRect(x + margin, y + margin, s.module - 2 * margin, s.module - 2 * margin,
                       0 if in_eye else radius * s.module, 0, 1)
    if rng.random() < 0.75:
        draw_logo(page, rng, s)
    return s


def text_close_by(page: Canvas, rng: random.Random) -> Symbol:
    s = choose(rng, MATRIX)
    draw(page, s)
    gap = rng.uniform(0.2, 1.2) * s.module
    if rng.random() < 0.5:
        words(page, WIDTH / 2, s.y + s.height + gap, 22, "SERIAL NUMBER")
    else:
        page.setFont("Helvetica", 18)
        for line in range(4):
            page.drawString(s.x + s.width + gap - 1, s.y + 18 * line, "Lot " + code(rng, DIGITS, 4))
    return s


SCENES: tuple[Callable[[Canvas, random.Random], Symbol], ...] = (
    fills_label, table_cell, caption_touches, rule_touches, bearers, guards_and_digits,
    coarse_picture, font, coloured, on_colour, white_on_black, payment_code, text_close_by)


def start_page(page: Canvas, rng: random.Random) -> None:
    page.scale(mm / 8, mm / 8)
    if rng.random() < 0.25:
        page.translate(WIDTH, HEIGHT)
        page.rotate(180)


def write_wider(folder: Path, rng: random.Random, pages_a_scene: int = PAGES_A_SCENE) -> None:
    page = Canvas(str(folder / "wider.pdf"), (WIDTH * mm / 8, HEIGHT * mm / 8), invariant=True)
    listing = ["page\tscene\tsymbology\tdots\troom\taim\tdata"]
    for scene in SCENES:
        for _ in range(pages_a_scene):
            start_page(page, rng)
            s = scene(page, rng)
            page.showPage()
            aim = "0.25 0.15 0.75 0.85" if s.symbology in MATRIX else "0 0.25 1 0.75"
            row = (len(listing), scene.__name__.replace("_", " "), s.symbology, f"{s.module:.2f}",
                   int(s.has_room), aim, s.data)
            listing.append("\t".join(map(str, row)))
    page.save()
    (folder / "wider.tsv").write_text("\n".join(listing) + "\n")
