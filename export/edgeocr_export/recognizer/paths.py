"""The forward algorithm over a strip's candidate cuts."""

import torch
from torch import Tensor
from torch.nn import functional

REACH = 4  # a segment ends at one of the next few candidate cuts, or at the strip's end
IMPOSSIBLE = -1e4


def sum_over_paths(edges: Tensor, lengths: Tensor, at_ends: Tensor, inside: Tensor) -> Tensor:
    """Log-sum of path scores (strips,), given edges (strips, cuts, REACH + 1, characters).

    `edges[s, c, r, i]` scores character i from cut c to cut c + r + 1, or for the last r to
    the strip's end. A path may begin at any cut. `at_ends` (strips, cuts, REACH + 1) scores a
    segment that a path may add before the label and after it, and `inside` one between characters.
    """
    onward = _by_arrival(edges.permute(3, 0, 1, 2))
    leading, between = _by_arrival(at_ends), _by_arrival(inside)
    reached = torch.zeros(edges.shape[:2])
    before, after = [], []  # each character
    for index, scores in enumerate(onward.unbind()):
        reached = reached.logaddexp(_advance(reached, between if index else leading))
        before.append(reached)
        reached = _advance(reached, scores)
        after.append(reached)
    strips, last = torch.arange(len(edges)), (lengths - 1).clamp(min=0)
    finished = torch.stack(before)[last, strips] + edges[strips, :, REACH, last]
    finished = finished.logaddexp(torch.stack(after)[last, strips] + at_ends[..., REACH])
    return finished.logsumexp(dim=1) * (lengths > 0)


def _by_arrival(edges: Tensor) -> Tensor:
    """From (..., cuts, REACH + 1) to (..., cuts, REACH): the edges into a cut, longest first."""
    cuts = edges.shape[-2]
    shifted = [
        functional.pad(scores, (step, 0), value=IMPOSSIBLE)[..., :cuts]
        for step, scores in enumerate(edges.unbind(dim=-1)[:REACH], 1)
    ]
    return torch.stack(shifted[::-1], dim=-1)


def _advance(reached: Tensor, arriving: Tensor) -> Tensor:
    origins = functional.pad(reached, (REACH, -1), value=IMPOSSIBLE).unfold(1, REACH, 1)
    return (origins + arriving).logsumexp(dim=2)
