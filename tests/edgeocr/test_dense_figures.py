"""In a reduced frame, a column of small figures looks like one line that runs down it."""

from collections import Counter

import numpy as np
import pytest
from PIL import Image

import faces


@pytest.mark.parametrize(
    ("size", "height", "down", "degrees"),
    [((1500, 1100), 15, 24, 0), ((1500, 1100), 15, 24, 3), ((1920, 1080), 13, 20, 0)],
)
def test_a_dense_table_gives_its_figures(reader, size, height, down, degrees):
    rng = np.random.default_rng(0)
    cells = [
        (x, y, str(rng.integers(1000, 9999)))
        for x in range(200, 900, 5 * height)
        for y in range(200, 900, down)
    ]
    page = Image.fromarray(faces.page(cells, size, "DejaVuSans", height))
    result = reader.read(page.rotate(degrees, Image.BICUBIC, fillcolor=255))
    right = Counter(word.text for word in result.words) & Counter(text for *_, text in cells)
    assert right.total() >= 0.98 * max(len(cells), len(result.words))
