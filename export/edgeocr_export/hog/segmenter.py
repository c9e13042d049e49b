"""The sliding window's logistic classifier, and how many true cuts the over-segmentation finds."""

from collections.abc import Callable, Iterable

import numpy as np
from numpy.typing import NDArray
from sklearn.linear_model import LogisticRegression

from edgeocr_export.synth.strips import Sample
from edgeocr_runtime.binarize.thresholds import niblack
from edgeocr_runtime.frame.pixels import Bytes
from edgeocr_runtime.score.hog import Segments, prepared
from edgeocr_runtime.score.oversegment import WINDOW_STRIDE, window_features

CUT_TOLERANCE = 3.2  # pixels: a tenth of the line's height, the paper's own window stride


def true_gaps(sample: Sample) -> NDArray[np.float32]:
    """(characters + 1, 2): the room before, between and after the glyphs. Spaces are room."""
    assert sample.extents is not None
    glyphs = sample.extents[[char != " " for char in sample.text]]
    sides = np.concatenate([[0], glyphs.ravel(), [sample.pixels.shape[1]]])
    return np.sort(sides.reshape(-1, 2), axis=1).astype(np.float32)


def fit_segmenter(samples: Iterable[Sample]) -> tuple[LogisticRegression, NDArray[np.float32]]:
    """Return the classifier, and some of its inputs."""
    features, targets = [], []
    for sample in samples:
        strip = prepared(sample.pixels)
        windows, gaps = window_features(strip, niblack(strip)), true_gaps(sample)
        xs = WINDOW_STRIDE * np.arange(len(windows))[:, None]
        # A narrow gap is cut in its middle, and a wide one beside each glyph.
        reach = np.minimum(np.ptp(gaps, axis=1) / 2, 1.5)
        cuts = np.concatenate([gaps[1:, 0] + reach[1:], gaps[:-1, 1] - reach[:-1]])
        distances = np.abs(xs - cuts).min(axis=1)
        clear = (distances <= 1) | (distances > 2)
        features.append(windows[clear])
        targets.append(distances[clear] <= 1)
    inputs = np.concatenate(features)
    model = LogisticRegression(C=0.1, max_iter=120, tol=1e-3).fit(inputs, np.concatenate(targets))
    return model, inputs[:4000]


def cut_recall(
    samples: Iterable[Sample], segment: Callable[[Bytes], Segments]
) -> tuple[float, float]:
    """The share of boundaries between glyphs that have a cut, and the cuts for each boundary."""
    found = boundaries = proposed = 0
    for sample in samples:
        cuts, gaps = segment(sample.pixels).cuts[1:-1, None], true_gaps(sample)[1:-1]
        near = (cuts >= gaps[:, 0] - CUT_TOLERANCE) & (cuts <= gaps[:, 1] + CUT_TOLERANCE)
        found, boundaries, proposed = (
            found + near.any(axis=0).sum(),
            boundaries + len(gaps),
            proposed + len(cuts),
        )
    return float(found / boundaries), proposed / boundaries
