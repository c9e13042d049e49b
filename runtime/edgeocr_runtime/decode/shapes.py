"""The shape model: each character's size and place in some common fonts."""

import io
from zipfile import BadZipFile

import numpy as np
from numpy.typing import NDArray

from edgeocr_runtime.alphabet import SPACE
from edgeocr_runtime.bundle import SHAPES, Bundle
from edgeocr_runtime.errors import ModelError
from edgeocr_runtime.interruptions import reraise_interruption

STEPS = 64  # stored units to a capital's height
_ASPECT_SPREAD = 0.45  # in log aspect, beyond the fonts' own: stretching and loose cuts
_WORST_MISS = 0.3  # capital heights; beyond it, the measurement is likely wrong

Boxes = NDArray[np.int32]  # (n, 4) left, right, top, bottom


class Shapes:
    def __init__(self, metrics: NDArray[np.float32]) -> None:
        """(fonts, alphabet, 3): top and bottom from the baseline, and width; in cap heights."""
        self._rows = metrics[..., :2]
        aspects = np.log((metrics[..., 2] + 0.1) / (metrics[..., 1] - metrics[..., 0] + 0.1))
        self._aspects, self._spreads = aspects.mean(axis=0), aspects.std(axis=0) + _ASPECT_SPREAD

    @classmethod
    def of(cls, bundle: Bundle) -> "Shapes | None":
        if SHAPES not in bundle.checksums:
            return None
        try:
            with np.load(io.BytesIO(bundle.read(SHAPES))) as saved:
                known = {
                    chr(code): index for index, code in enumerate(saved["characters"].tolist())
                }
                columns = [known.get(char, known["H"]) for char in bundle.alphabet.characters]
                return cls(saved["metrics"][:, columns].astype(np.float32) / STEPS)
        except (
            ValueError,
            KeyError,
            IndexError,
            TypeError,
            OSError,
            EOFError,
            BadZipFile,
        ) as error:
            reraise_interruption(error)
            raise ModelError(f"{bundle.folder / SHAPES} is damaged: {error!r}") from error

    def fit(self, boxes: Boxes, labels: NDArray[np.intp]) -> NDArray[np.float32]:
        """From 0 to 1: how usual each box's aspect ratio is for its class."""
        aspects = np.log((boxes[:, 1] - boxes[:, 0] + 2) / (boxes[:, 3] - boxes[:, 2] + 2))
        misses = (aspects - self._aspects[labels]) / self._spreads[labels]
        return np.where(labels == SPACE, 1, np.exp(-0.5 * misses**2)).astype(np.float32)

    def misfit(self, boxes: Boxes, labels: NDArray[np.intp]) -> float:
        """How far a text's tops and bottoms are from those of the font that fits best.

        Each glyph is compared with its neighbour, so that a slope or a curve costs nothing.
        """
        seen, expected = boxes[labels != SPACE, 2:], self._rows[:, labels[labels != SPACE]]
        scales = np.maximum(np.diff(seen).sum() / (np.diff(expected).sum((1, 2)) + 1e-3), 1)
        misses = np.diff(seen, axis=0) / scales[:, None, None] - np.diff(expected, axis=1)
        return float((np.minimum(np.abs(misses), _WORST_MISS) ** 2).sum((1, 2)).min())
