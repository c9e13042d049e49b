"""The centre lines of labelled polygons."""

import numpy as np
from numpy.typing import NDArray

from edgeocr_export.data.labels import Region

Points = NDArray[np.float32]


def spine(region: Region) -> tuple[Points, Points] | None:
    """Return centres (n, 2) in reading order and the vector from top to bottom at each.

    None for a region that is ignored, or whose outline is not a top and a bottom edge.
    """
    half, odd = divmod(len(region.points), 2)
    if region.ignore or odd or half < 2:
        return None
    top, bottom = region.points[:half], region.points[half:][::-1]
    centres, downs = (top + bottom) / 2, bottom - top
    if np.linalg.norm(downs, axis=1).min() < 2 or arc_lengths(centres)[-1] < 1:
        return None
    return centres, downs


def arc_lengths(points: Points) -> Points:
    steps = np.linalg.norm(np.diff(points, axis=0), axis=1)
    return np.concatenate([[0], np.cumsum(steps)]).astype(np.float32)


def along(centres: Points, downs: Points, distances: NDArray[np.floating]) -> tuple[Points, Points]:
    """Centres and down vectors at `distances` along the spine, which continues past its ends."""
    arcs = arc_lengths(centres)
    piece = np.clip(np.searchsorted(arcs, distances) - 1, 0, len(arcs) - 2)
    share = ((distances - arcs[piece]) / np.maximum(arcs[piece + 1] - arcs[piece], 0.5))[:, None]
    points = centres[piece] + share * (centres[piece + 1] - centres[piece])
    vectors = downs[piece] + np.clip(share, 0, 1) * (downs[piece + 1] - downs[piece])
    return points.astype(np.float32), vectors.astype(np.float32)


def turned_if_stacked(region: Region) -> Region:
    """Upright letters in a column are labelled as one tall box. Their line runs down it."""
    if len(region.text) < 3 or (found := spine(region)) is None:
        return region
    if arc_lengths(found[0])[-1] > 0.6 * np.linalg.norm(found[1], axis=1).mean():
        return region
    return Region(np.roll(region.points, -1, axis=0), region.text, len(region.points) != 4)
