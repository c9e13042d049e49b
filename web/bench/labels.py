"""Draw a label for each of the scanner's kinds. The values are their standards' own examples."""

import sys
from pathlib import Path

import cv2
import numpy as np

sys.path.append(str(Path(__file__).parents[2] / "tests" / "support"))
import faces

VALUES = {
    "iban": ["DE89 3704 0044 0532 0130 00"],
    "vin": ["1M8GDM9AXKP042788"],
    "card": ["4111 1111 1111 1111"],
    "gtin": ["4006381333931"],
    "container": ["CSQU 305438 3"],
    "mrz": [
        "P<UTOERIKSSON<<ANNA<MARIA<<<<<<<<<<<<<<<<<<<",
        "L898902C36UTO7408122F1204159ZE184226B<<<<<10",
    ],
}


def label(kind, seed):
    """BGR. Seed 0 is clean, and the others are tilted, blurred and noisy."""
    rng = np.random.default_rng(seed)
    font = "DejaVuSansMono" if kind == "mrz" else faces.ALL[seed % len(faces.ALL)]
    grey = faces.lines(VALUES[kind], font, margin=70, ink=20, paper=230)
    if seed:
        height, width = grey.shape
        turn = cv2.getRotationMatrix2D((width / 2, height / 2), rng.uniform(-5, 5), 1)
        grey = cv2.warpAffine(grey, turn, (width, height), borderMode=cv2.BORDER_REPLICATE)
        grey = cv2.GaussianBlur(grey, (0, 0), rng.uniform(0.5, 1.5)) + rng.normal(0, 6, grey.shape)
    return cv2.cvtColor(grey.clip(0, 255).astype(np.uint8), cv2.COLOR_GRAY2BGR)
