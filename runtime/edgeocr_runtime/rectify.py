"""Lines of any shape, and the straight strips that are cut along them."""

from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import NDArray

from edgeocr_runtime.frame.pixels import Pixels
from edgeocr_runtime.native import bands, strips

STRIP_HEIGHT = 32
COLUMN_WIDTH = 4  # strip pixels to one column of features
STRIP_MARGIN = 4  # neutral pixels at each end
NEUTRAL = 128
LONGEST_STRIP = 2**15

_HUE_GRID = (12, 96)  # samples across and along a band
_LUMA_OF_BGR, _LUMA_OF_YUV = np.array([0.114, 0.587, 0.299]), np.array([1.0, 0, 0])
_LEAST_HUE_CONTRAST = 6.0  # levels of standard deviation
_HUE_GAIN = 1.3  # in contrast over grey, that is worth another look


@dataclass(frozen=True, slots=True)
class Band:
    """Where a line of text lies in the upright frame."""

    ribs: NDArray[np.float32]  # (ribs, 4) evenly spaced: x, y, and the vector from top to bottom
    score: float | None = None  # the detector's belief; None for a crop that the caller made
    sense: float = 1.0  # how sure the detector is that the line runs this way, 0 to 1
    hue: tuple[float, ...] | None = None  # weights of the frame's three planes, in place of grey
    spare: bool = False  # worth reading only if the other lines in its place are in doubt
    height: float = field(init=False)
    length: float = field(init=False)

    def __post_init__(self) -> None:
        height, length = bands.measure(self.ribs)
        object.__setattr__(self, "height", height)
        object.__setattr__(self, "length", length)

    @classmethod
    def of_box(cls, left: float, top: float, right: float, bottom: float) -> "Band":
        middle, height = (top + bottom) / 2, bottom - top
        return cls(np.array([[left, middle, 0, height], [right, middle, 0, height]], np.float32))

    def turned(self) -> "Band":
        """The same place, read the other way up."""
        return replace(self, ribs=self.ribs[::-1] * np.array([1, 1, -1, -1], np.float32))

    def moved(self, affine: NDArray[np.floating]) -> "Band":
        """Under a (2, 3) map of points."""
        ribs = self.ribs.reshape(-1, 2, 2) @ affine[:, :2].T
        ribs[:, 0] += affine[:, 2]
        return replace(self, ribs=ribs.reshape(-1, 4).astype(np.float32))


def rectify(
    pixels: Pixels, band: Band, loosen: float = 1.0, stretch: float = 1.0
) -> NDArray[np.uint8]:
    """Cut a grey strip that is `loosen` text heights tall, and widened by `stretch`."""
    width = round(STRIP_HEIGHT * stretch * band.length / (band.height * loosen))
    width = min(max(width, 8), LONGEST_STRIP)
    if band.hue is None or not (planes := _planes(pixels)):
        return strips.cut(pixels.upright(), band.ribs, STRIP_HEIGHT, width, loosen=loosen)
    mixed = _cut_planes(planes, band, STRIP_HEIGHT, width, loosen) @ np.array(band.hue, np.float32)
    return np.asarray(np.clip(mixed - mixed.mean() + NEUTRAL, 0, 255), np.uint8)


def by_hue(pixels: Pixels, band: Band) -> Band | None:
    """The band with the colours' main axis to be read along, if brightness shows little of it."""
    if band.hue is not None or not (planes := _planes(pixels)):
        return None
    colours = _cut_planes(planes, band, *_HUE_GRID, loosen=1).reshape(-1, 3)
    colours -= colours.mean(axis=0)
    covariance = colours.T @ colours / len(colours)
    brightness = _LUMA_OF_YUV if pixels.chroma else _LUMA_OF_BGR
    variances, axes = np.linalg.eigh(covariance)
    axis = axes[:, -1] / np.abs(axes[:, -1]).sum()  # as grey, its weights add up to 1
    axis *= np.sign(axis[np.abs(axis).argmax()])  # LAPACK's sign varies between builds
    along_axis, by_brightness = axis @ covariance @ axis, brightness @ covariance @ brightness
    if variances[-1] < _LEAST_HUE_CONTRAST**2 or along_axis < _HUE_GAIN**2 * by_brightness:
        return None
    return replace(band, hue=tuple(axis.tolist()))


def _planes(pixels: Pixels) -> list[tuple[NDArray[np.uint8], float]]:
    """Each upright, with its scale. None for a grey frame."""
    view = pixels.upright()
    if pixels.chroma:
        return [(view, 1), *((np.rot90(p, -pixels.turns)[..., None], 0.5) for p in pixels.chroma)]
    return [(view[..., n : n + 1], 1) for n in range(3)] if view.shape[2] == 3 else []


def _cut_planes(
    planes: list[tuple[NDArray[np.uint8], float]], band: Band, rows: int, width: int, loosen: float
) -> NDArray[np.float32]:
    """(rows, width, 3)"""
    cuts = [
        strips.cut(plane, band.ribs * np.float32(scale), rows, width, 2, loosen)
        for plane, scale in planes
    ]
    return np.stack(cuts, axis=2).astype(np.float32)


def network_input(strip: NDArray[np.uint8]) -> NDArray[np.uint8]:
    """(1, STRIP_HEIGHT, width, 1): normalized, with margins, in whole columns."""
    return strips.normalize(strip, STRIP_MARGIN, COLUMN_WIDTH)[None, :, :, None]
