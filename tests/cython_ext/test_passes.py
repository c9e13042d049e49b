"""Which lines the detector traces again, from closer."""

import numpy as np
import pytest

from edgeocr_runtime.frame.frame import load
from edgeocr_runtime.native import binding
from staged import Staged


class Measuring(Staged):
    """Its detector's first pass finds lines of a given height, and later ones find them large."""

    def __init__(self, height, score):
        self.height, self.passes = height, 0
        detection = {"first_look_pixels": 400 * 200, "small_text": 16, "large_text": 1e6}
        super().__init__(score=score, detection=detection)
        self.passes = 0

    def detect(self, batch):
        band, geometry = super().detect(batch)
        self.passes += 1
        geometry[..., 0] = np.log((self.height if self.passes == 1 else 24) / 24)  # 0 is 24 pixels
        return [band, geometry]


@pytest.mark.parametrize(
    ("height", "length", "score", "passes"),
    [(18, 60, 0.7, 1), (14, 300, 0.9, 1), (14, 60, 0.9, 2), (14, 300, 0.7, 2), (10, 300, 0.9, 2)],
)
def test_a_long_sure_line_may_be_lower_than_others(height, length, score, passes):
    image = np.full((400, 800, 3), 255, np.uint8)
    image[192:208, 80 : 80 + 2 * length] = 0
    staged = Measuring(height, score)
    assert len(binding.detect(staged.reader, load(image))) == 1
    assert staged.passes == passes
