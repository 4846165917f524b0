#!/usr/bin/python3
"""Show a label as a scanner would see it on thermal paper.

  on_paper.py LABEL.png SEEN.png    LABEL has one pixel a dot; SEEN is grey, with three pixels a dot

Heat spreads past a dot's edge, and a scanner's aperture is about a dot wide. One Gaussian blur
stands for both. It is a model: its width was chosen, not measured on paper.
Needs Debian's python3-numpy and python3-pil.
"""
import sys

import numpy as np
from PIL import Image, ImageFilter

BLUR_DOTS = 0.5
FINE = 6  # pixels a dot while blurring
MARGIN_DOTS = 20  # the liner or the parcel around the label


def on_paper(ink: np.ndarray) -> Image.Image:
    """`ink` is true where a dot is black."""
    fine = np.pad(ink, MARGIN_DOTS).repeat(FINE, 0).repeat(FINE, 1)
    blur = ImageFilter.GaussianBlur(BLUR_DOTS * FINE)
    return Image.fromarray(~fine).convert("L").filter(blur).reduce(FINE // 3)


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    on_paper(np.array(Image.open(sys.argv[1]).convert("L")) < 128).save(sys.argv[2])
