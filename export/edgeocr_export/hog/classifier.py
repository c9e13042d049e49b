"""PhotoOCR's network of rectified units, trained on the segments that the beam visits."""

import pickle
from collections.abc import Callable
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from sklearn.neural_network import MLPClassifier
from tqdm import tqdm

from edgeocr_export.hog.lines import ALPHABET
from edgeocr_export.synth.chance import Rng
from edgeocr_export.synth.strips import Sample
from edgeocr_runtime.files import write_whole
from edgeocr_runtime.frame.pixels import Bytes
from edgeocr_runtime.native.glyphs import hog_features
from edgeocr_runtime.score.hog import Floats, Segments

LAYERS = (960, 480, 480, 480)
BLANK, WRONG_CUT = 0, len(ALPHABET)  # classes; the last is the paper's noise
_UNSURE = -1

_LINES_A_ROUND = 1000
_VISITING_SHARE = 0.35  # of the lines; the others' wrong cuts are drawn at random
_BEAM_MARGIN = 8.0
_REPLAY = 2  # earlier examples trained on again, for each new one
_RATE = 1e-3
_INPUT_DROPOUT = 0.05

Examples = tuple[NDArray[np.float16], NDArray[np.intp]]


def segment_classes(sample: Sample, sides: NDArray[np.int32]) -> NDArray[np.intp]:
    """A segment is a character if it holds just that glyph. Near misses are _UNSURE."""
    assert sample.extents is not None
    glyph = np.array([char not in " \0" for char in sample.text])
    lefts, rights = sample.extents.T
    shared = (np.minimum(sides[:, 1:], rights) - np.maximum(sides[:, :1], lefts)).clip(0)
    missing = rights - lefts - shared  # (segments, characters) pixels of each that lie outside
    foreign = (shared * glyph).sum(axis=1, keepdims=True) - shared * glyph
    slack = 1.2 + 0.1 * (rights - lefts)
    misfit = np.maximum(
        missing / np.minimum(slack, 0.55 * (rights - lefts) + 1e-3), foreign / (slack + 0.6)
    )
    # An l or a point is thinner than the slack, but a neighbour may not swallow it.
    middles = (lefts + rights) / 2
    held = (sides[:, :1] < middles) & (middles < sides[:, 1:]) & glyph
    apart = (middles[:, None] < lefts) | (middles[:, None] > rights)  # (held, classed as)
    misfit[held @ apart | ~glyph] = np.inf
    labels = np.array([ALPHABET.index(char) for char in sample.text])[misfit.argmin(axis=1)]
    best = misfit.min(axis=1)
    classes = np.where(best <= 1.2, labels, np.where(best < 1.7, _UNSURE, WRONG_CUT))
    ink = (shared * glyph).sum(axis=1)
    empty = (best > 1.2) & (ink <= np.minimum(2.5, 0.5 * np.ptp(sides, axis=1)))
    in_space = (shared * np.array([char == " " for char in sample.text])).max(axis=1) > 3
    classes[empty] = np.where(in_space[empty], ALPHABET.index(" "), BLANK)
    return np.asarray(classes, np.intp)


def fit_classifier(
    lines: Callable[[Rng], Sample], segment: Callable[[Bytes], Segments], rounds: int, state: Path
) -> tuple[MLPClassifier, Floats]:
    """Return the network, and some of its inputs. Each round is saved, and `state` resumes it."""
    model = MLPClassifier(LAYERS, batch_size=512, alpha=1e-3, random_state=0)
    done, pool = 0, []
    if state.exists():
        model, done = pickle.loads(state.read_bytes())
        pool = [pickle.loads(state.with_suffix(f".{index}").read_bytes()) for index in range(done)]
    for index in tqdm(range(done, rounds), desc="hog", initial=done, total=rounds):
        rng = np.random.default_rng((1, index))
        found = [
            _examples(rng, lines(rng), segment, model if index >= 2 else None)
            for _ in range(_LINES_A_ROUND)
        ]
        pool.append((np.concatenate([x for x, _ in found]), np.concatenate([y for _, y in found])))
        lessons = [pool[-1], *(pool[at] for at in rng.integers(len(pool), size=_REPLAY))]
        inputs = np.concatenate([x for x, _ in lessons]).astype(np.float32)
        inputs *= (rng.random(inputs.shape, np.float32) > _INPUT_DROPOUT) / np.float32(
            1 - _INPUT_DROPOUT
        )
        if index:  # scikit-learn has no schedule for Adam
            model._optimizer.learning_rate_init = _RATE * min(1.0, 1.4 * (1 - index / rounds))
        model.partial_fit(
            inputs, np.concatenate([y for _, y in lessons]), classes=np.arange(WRONG_CUT + 1)
        )
        write_whole(state.with_suffix(f".{index}"), pickle.dumps(pool[-1]))
        write_whole(state, pickle.dumps((model, index + 1)))
    return model, pool[-1][0][:4000].astype(np.float32)


def _examples(
    rng: Rng, sample: Sample, segment: Callable[[Bytes], Segments], model: MLPClassifier | None
) -> Examples:
    found = segment(sample.pixels)
    sides = found.cuts[found.spans]
    classes = segment_classes(sample, sides)
    right, wrong = (
        np.flatnonzero((classes >= 0) & (classes != WRONG_CUT)),
        np.flatnonzero(classes == WRONG_CUT),
    )
    if model is not None and rng.random() < _VISITING_SHARE:
        features = hog_features(found.strip, sides)
        standings = found.lattice(model.predict_proba(features)).standings().max(axis=1)
        visited = wrong[standings[wrong] > -_BEAM_MARGIN]
        chosen = np.concatenate([right, visited[np.argsort(-standings[visited])][: 2 * len(right)]])
        return features[chosen].astype(np.float16), classes[chosen]
    chosen = np.concatenate([right, rng.permutation(wrong)[: round(0.8 * len(right))]])
    return hog_features(found.strip, sides[chosen]).astype(np.float16), classes[chosen]
