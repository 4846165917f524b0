"""Pages with no symbol, but with much that resembles one. Lengths are in dots, 8 a mm."""
import random
from pathlib import Path

import numpy as np
from PIL import Image, ImageFilter
from reportlab.lib.units import mm
from reportlab.lib.utils import ImageReader
from reportlab.pdfgen.canvas import Canvas

from sample_drawing import LETTERS, code
from wider_samples import HEIGHT, PAGES_A_SCENE, WIDTH, box, start_page


def text(page: Canvas, rng: random.Random) -> None:
    y = 6.0
    while y < HEIGHT:
        size = rng.uniform(12, 60)
        page.setFont(rng.choice(("Helvetica", "Helvetica-Bold", "Times-Bold", "Courier")), size)
        page.drawString(6, y, code(rng, rng.choice((LETTERS + " ", "Il|1 ", "HILTUE")), 90))
        y += size * rng.uniform(0.8, 1.2)


def table(page: Canvas, rng: random.Random) -> None:
    unit = rng.uniform(1.3, 4)
    x = 20.0
    while x < WIDTH - 40:
        thickness = rng.choice((1, 1, 2)) * unit
        box(page, x, 20, thickness, HEIGHT - 40)
        x += thickness + rng.randint(1, 6) * unit
    for y in np.linspace(20, HEIGHT - 20, rng.randint(2, 9)):
        box(page, 20, y, x - 20, unit)


def ruler(page: Canvas, rng: random.Random) -> None:
    step, thickness = rng.choice((4, 8, 12.7, 6.35)), rng.uniform(1, 2)
    for tick in range(int((WIDTH - 40) / step)):
        box(page, 20 + tick * step, 100, thickness * (1 + (tick % 5 == 0)),
            30 + 15 * (tick % 5 == 0) + 15 * (tick % 10 == 0))


def logo_of_bars(page: Canvas, rng: random.Random) -> None:
    unit, widest, ragged = rng.uniform(1.4, 4.5), rng.randint(2, 4), rng.choice((0, 20))
    x = 30.0
    for _ in range(rng.randint(12, 40)):
        width, more = rng.randint(1, widest) * unit, rng.uniform(0, ragged)
        box(page, x, 120 - more, width, 80 + 2 * more)
        x += width + rng.randint(1, widest) * unit


def pixel_art(page: Canvas, rng: random.Random) -> None:
    side, unit = rng.randint(8, 33), rng.uniform(1.5, 8)
    half = np.random.default_rng(rng.getrandbits(32)).random((side, (side + 1) // 2)) < 0.5
    page.setFillGray(rng.choice((0, 0, 0.6)))
    for row, column in np.argwhere(np.hstack([half, half[:, ::-1]])):
        box(page, 100 + column * unit, 20 + row * unit, unit, unit)


def photograph(page: Canvas, rng: random.Random) -> None:
    """Noise at several scales, as of foliage or cloth."""
    noise = np.random.default_rng(rng.getrandbits(32))
    layers = [Image.fromarray(noise.integers(0, 256, (rows, rows * 3 // 2), np.uint8))
              .resize((300, 200), Image.BICUBIC) for rows in (4, 20, rng.choice((50, 200)))]
    picture = Image.fromarray(np.mean([np.array(each) for each in layers], 0).astype(np.uint8))
    picture = picture.filter(ImageFilter.UnsharpMask(3, rng.randint(0, 400)))
    page.drawImage(ImageReader(picture), 20, 20, WIDTH - 40, HEIGHT - 40)


def write_lookalikes(folder: Path, rng: random.Random, pages_a_scene: int = PAGES_A_SCENE) -> None:
    page = Canvas(str(folder / "lookalikes.pdf"), (WIDTH * mm / 8, HEIGHT * mm / 8), invariant=True)
    for scene in (text, table, ruler, logo_of_bars, pixel_art, photograph):
        for _ in range(pages_a_scene):
            start_page(page, rng)
            scene(page, rng)
            page.showPage()
    page.save()
