"""Train the `hog` scorer's two classifiers, and export them in 8 bits."""

import pickle
from pathlib import Path
from typing import Any

import numpy as np
from sklearn.neural_network import MLPClassifier
from tqdm import trange

from edgeocr_export.hog.classifier import fit_classifier
from edgeocr_export.hog.lines import PlacedLines
from edgeocr_export.hog.segmenter import fit_segmenter
from edgeocr_export.onnx_export.estimators import export_dense
from edgeocr_runtime.files import write_whole
from edgeocr_runtime.frame.pixels import Bytes
from edgeocr_runtime.score.hog import Floats, Segments, oversegment

_SEGMENTER_LINES_A_ROUND, _MOST_SEGMENTER_LINES = 300, 2500


def train_hog(lines: PlacedLines, rounds: int, run: Path) -> dict[str, bytes]:
    saved = run / "hog" / "segmenter"
    if not saved.exists():
        rng, count = (
            np.random.default_rng(0),
            min(_SEGMENTER_LINES_A_ROUND * rounds, _MOST_SEGMENTER_LINES),
        )
        write_whole(
            saved, pickle.dumps(fit_segmenter(lines(rng) for _ in trange(count, desc="cuts")))
        )
    logistic, windows = pickle.loads(saved.read_bytes())
    segmenter = _as_network(logistic, windows)

    def cut_chances(features: Floats) -> Floats:
        return np.asarray(
            1 / (1 + np.exp(-features @ logistic.coef_[0] - logistic.intercept_)), np.float32
        )

    def segment(strip: Bytes) -> Segments:
        return oversegment(strip, cut_chances)

    classifier, inputs = fit_classifier(lines, segment, rounds, run / "hog" / "classifier")
    return {
        "segmenter.onnx": export_dense(segmenter, windows),
        "characters.onnx": export_dense(classifier, inputs),
    }


def _as_network(logistic: Any, windows: Floats) -> MLPClassifier:
    """The same function with no hidden layer, which skl2onnx writes in operators that quantize."""
    network = MLPClassifier(()).partial_fit(windows[:256], np.arange(256) % 2, classes=[0, 1])
    network.coefs_, network.intercepts_ = [logistic.coef_.T], [logistic.intercept_]
    return network
