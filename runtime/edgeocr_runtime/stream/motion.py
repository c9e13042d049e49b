"""How the whole picture has moved, and whether anything new has come into it."""

from dataclasses import dataclass

import cv2
import numpy as np
from numpy.typing import NDArray

from edgeocr_runtime.frame.pixels import Bytes, Pixels

Affine = NDArray[np.float64]  # (2, 3)

_THUMBNAIL_SIDE = 256
_FEATURES = 30
_CHANGED_LEVELS = 18  # of grey, beyond what its neighbours had
_CHANGED_CELLS = 6
_NEW_BORDER_SHARE = 0.1
_NEIGHBOURS = np.ones((3, 3), np.uint8)


@dataclass(frozen=True, slots=True)
class Glimpse:
    """A small grey copy of a frame."""

    grey: Bytes
    size: tuple[int, int]  # of the frame

    @classmethod
    def of(cls, pixels: Pixels) -> "Glimpse":
        zoom = min(_THUMBNAIL_SIDE / max(pixels.size), 1.0)
        width, height = (max(round(side * zoom), 1) for side in pixels.size)
        return cls(pixels.thumbnail(width, height), pixels.size)


class Anchor:
    """The frame in which lines were last searched for. Motion is measured from it."""

    def __init__(self, glimpse: Glimpse) -> None:
        self._glimpse = glimpse
        self._corners = cv2.goodFeaturesToTrack(glimpse.grey, _FEATURES, 0.02, 8)
        self._motion: Affine = np.eye(2, 3)  # in thumbnail pixels
        self._zoom = np.array(glimpse.grey.shape[::-1]) / glimpse.size

    def follow(self, glimpse: Glimpse) -> Affine:
        """The move since the last call, in the frame's pixels."""
        before = self._motion
        if self._corners is not None and len(self._corners) >= 3:
            guess = cv2.transform(self._corners, before)
            found, status, _ = cv2.calcOpticalFlowPyrLK(
                self._glimpse.grey, glimpse.grey, self._corners, guess, winSize=(11, 11),
                flags=cv2.OPTFLOW_USE_INITIAL_FLOW,
            )  # fmt: skip
            if len(good := np.flatnonzero(status)) >= 3:
                motion, agreed = cv2.estimateAffinePartial2D(
                    self._corners[good], found[good], ransacReprojThreshold=1.2, maxIters=50
                )
                if motion is not None and agreed.sum() >= max(3, len(found) / 3):
                    plausible = 0.5 < np.hypot(*motion[0, :2]) < 2
                    self._motion = np.asarray(motion, np.float64) if plausible else before
        step = self._motion @ np.vstack([cv2.invertAffineTransform(before), [0, 0, 1]])
        return np.asarray(step * [*self._zoom, 1] / self._zoom[:, None], np.float64)

    def shows_news(self, glimpse: Glimpse) -> bool:
        """Whether the frame has anything that motion, blur and exposure do not explain."""
        size = glimpse.grey.shape[::-1]
        seen = cv2.warpAffine(
            np.ones_like(glimpse.grey), self._motion, size, flags=cv2.INTER_NEAREST
        )
        if cv2.countNonZero(seen) < (1 - _NEW_BORDER_SHARE) * seen.size:
            return True
        old = cv2.warpAffine(
            self._glimpse.grey, self._motion, size, borderMode=cv2.BORDER_REPLICATE
        )
        gain = (cv2.mean(glimpse.grey, seen)[0] + 1) / (cv2.mean(old, seen)[0] + 1)
        old, new = (
            cv2.convertScaleAbs(cv2.blur(old, (3, 3)), alpha=gain),
            cv2.blur(glimpse.grey, (3, 3)),
        )
        beyond = cv2.max(
            cv2.subtract(new, cv2.dilate(old, _NEIGHBOURS)),
            cv2.subtract(cv2.erode(old, _NEIGHBOURS), new),
        )
        changed = (beyond > _CHANGED_LEVELS) & (cv2.erode(seen, _NEIGHBOURS, iterations=2) > 0)
        return int(np.count_nonzero(changed)) >= _CHANGED_CELLS
