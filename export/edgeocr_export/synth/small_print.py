"""Slogans and units beside a line, too small to be part of it."""

import cv2
import numpy as np
from numpy.typing import NDArray

from edgeocr_export.synth.chance import Rng, one_of, whole
from edgeocr_export.synth.typeset import Typesetter


def add_small_print(
    rng: Rng,
    ink: NDArray[np.uint8],
    typesetter: Typesetter,
    middle: int,
    top: int,
    tall: int,
    most: int = 12,
) -> None:
    """Up to `most` letters around x = `middle`, as far as they fit on `ink`."""
    letters = "".join(one_of(rng, "ABCDEFGHIKLMNOPRSTUVWkhmg") for _ in range(whole(rng, 1, most)))
    line = typesetter.set(rng, letters, typesetter.fonts.print_faces)
    if line is None or top < 0:
        return
    piece = line.ink[line.top : line.bottom, int(line.span[0]) : int(line.span[1])]
    size = max(round(piece.shape[1] * tall / len(piece)), 1), tall
    left = max(middle - size[0] // 2, 0)
    area = ink[top : top + tall, left : left + size[0]]
    small = cv2.resize(piece, size, interpolation=cv2.INTER_AREA)
    np.maximum(area, small[: len(area), : area.shape[1]], out=area)
