"""Score only the doubtful words of a strip again, and put them into the lattice of the whole."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from edgeocr_runtime.lattice import Lattice
from edgeocr_runtime.rectify import COLUMN_WIDTH

_CONTEXT = 40  # strip pixels on each side of the words: about four characters
_SURE_CUT = -1.0  # a segment's score


class Window(NamedTuple):
    """In pixels of the strip: what is in doubt, and what is shown to the network for it."""

    start: float
    end: float
    left: int
    right: int


def windows_around(places: list[tuple[float, float]], width: int) -> list[Window]:
    """`places` run from left to right. Those whose context would overlap share a window."""
    windows: list[Window] = []
    for start, end in places:
        left = max(int(start - _CONTEXT) // COLUMN_WIDTH * COLUMN_WIDTH, 0)
        if windows and left < windows[-1].right:
            start, _, left, _ = windows.pop()
        windows.append(Window(start, end, left, min(int(end + _CONTEXT), width)))
    return windows


def spliced(whole: Lattice, part: Lattice, window: Window) -> Lattice | None:
    """Joined at cuts that both are sure of. None if one side has no such cut."""
    part = replace(part, cuts=part.cuts + window.left, ink_ends=part.ink_ends + window.left)
    ours, theirs = _sure_cuts(whole), _sure_cuts(part)
    xs, *found = np.intersect1d(whole.cuts[ours], part.cuts[theirs], return_indices=True)
    joints = np.column_stack([ours[found[0]], theirs[found[1]]])
    before, after = joints[xs <= window.start].tolist(), joints[xs >= window.end].tolist()
    last = len(whole.cuts) - 1
    if window.left == 0:
        before.insert(0, [0, 0])
    if window.right == whole.strip.shape[1]:
        after.append([last, len(part.cuts) - 1])
    if not before or not after:
        return None
    (leave, enter), (rejoin, end) = before[-1], after[0]
    pieces = whole.between(0, leave), part.between(enter, end), whole.between(rejoin, last)
    joined = _joined([piece for piece, _ in pieces])
    return replace(joined, foreign=_foreign(whole, part, window))


def _sure_cuts(lattice: Lattice) -> NDArray[np.int32]:
    """Indices of those at which a likely segment starts, other than the strip's own start."""
    starts = lattice.spans[lattice.span_scores > _SURE_CUT, 0]
    return starts[starts > 0]


def _joined(pieces: list[Lattice]) -> Lattice:
    """Each piece ends at the cut where the next one starts."""
    firsts = np.cumsum([0, *(len(piece.cuts) - 1 for piece in pieces[:-1])], dtype=np.int32)
    return Lattice(
        np.concatenate([*(piece.cuts[:-1] for piece in pieces), pieces[-1].cuts[-1:]]),
        np.concatenate([piece.spans + first for piece, first in zip(pieces, firsts, strict=True)]),
        np.concatenate([piece.span_scores for piece in pieces]),
        np.concatenate([piece.log_probs for piece in pieces]),
        np.concatenate([piece.ink_ends for piece in pieces]),
        pieces[0].strip,
    )


def _foreign(whole: Lattice, part: Lattice, window: Window) -> NDArray[np.float32] | None:
    if whole.foreign is None or part.foreign is None:
        return None
    tags, first = whole.foreign.copy(), window.left // COLUMN_WIDTH
    tags[first : first + len(part.foreign)] = part.foreign
    return tags
