"""The forward algorithm over a strip's candidate cuts."""

import torch
from torch import Tensor
from torch.nn import functional

REACH = 4  # a segment ends at one of the next few candidate cuts, or at the strip's end
IMPOSSIBLE = -1e4
_SHORT = 11  # characters


def sum_over_paths(edges: Tensor, lengths: Tensor, at_ends: Tensor, inside: Tensor) -> Tensor:
    """Log-sum of path scores (strips,), given edges (strips, cuts, REACH + 1, characters).

    `edges[s, c, r, i]` scores character i from cut c to cut c + r + 1, or for the last r to
    the strip's end. A path may begin at any cut. `at_ends` (strips, cuts, REACH + 1) scores a
    segment that a path may add before the label and after it, and `inside` one between characters.
    """
    totals = edges.new_zeros(len(edges))
    # Most labels are short, and would be padded to many times their size.
    for group in (lengths > 0) & (lengths <= _SHORT), lengths > _SHORT:
        if group.any():
            used = (edges[group, :, :, 0] > IMPOSSIBLE).any(dim=0).any(dim=1).cumsum(0)
            cuts, longest = int(used.argmax()) + 1, int(lengths[group].max())
            totals[group] = _sum_over_group(
                edges[:, :cuts, :, :longest][group],
                lengths[group],
                at_ends[group, :cuts],
                inside[group, :cuts],
            )
    return totals


def sum_over_all(leading: Tensor, links: Tensor, ends: Tensor) -> Tensor:
    """Log-sum (strips,) over every path to each strip's end, whatever it spells.

    `leading` (strips, cuts) scores beginning at a cut, and `links` (strips, cuts, cuts) going from
    one to a later one. They are log chances, so that nothing overflows.
    """
    arrival = functional.one_hot(ends, links.shape[1]).double()[..., None]
    onward: Tensor = torch.linalg.solve_triangular(
        -links.double().exp(), arrival, upper=True, unitriangular=True
    )
    return ((leading.double().exp() * onward[..., 0]).sum(dim=1) + 1e-200).log().float()


def _sum_over_group(edges: Tensor, lengths: Tensor, at_ends: Tensor, inside: Tensor) -> Tensor:
    onward = _by_arrival(edges.permute(3, 0, 1, 2))
    leading, between = _by_arrival(at_ends), _by_arrival(inside)
    reached = edges.new_zeros(edges.shape[:2])
    before, after = [], []  # each character
    for index, scores in enumerate(onward.unbind()):
        reached = reached.logaddexp(_advance(reached, between if index else leading))
        before.append(reached)
        reached = _advance(reached, scores)
        after.append(reached)
    strips, last = torch.arange(len(edges), device=edges.device), lengths - 1
    finished = torch.stack(before)[last, strips] + edges[strips, :, REACH, last]
    finished = finished.logaddexp(torch.stack(after)[last, strips] + at_ends[..., REACH])
    return finished.logsumexp(dim=1)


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
