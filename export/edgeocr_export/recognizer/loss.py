"""The semi-Markov likelihood of a label, summed over ways to cut its strip.

A path picks the columns where characters start. Its probability is that of every column's
tag (start or not) times that of each character given the segment up to the next start.
No character boxes are needed; where they are known, they are a soft prior on the starts.
"""

import torch
from torch import Tensor
from torch.nn import functional

from edgeocr_export.recognizer.batches import Batch
from edgeocr_export.recognizer.network import Recognizer
from edgeocr_export.training.layers import centred

REACH = 4  # a segment ends at one of the next few candidate cuts, or at the strip's end
IMPOSSIBLE = -1e4
_FREE_SHIFT = 0.8  # columns that a start may lie from the glyph's edge at no cost
_GAP_WEIGHT = 0.1
_SMOOTHING = 0.02


def recognizer_loss(model: Recognizer, batch: Batch) -> Tensor:
    """Nats a character."""
    features, tags = model.columns(centred(batch.pixels))
    start_logits = tags[:, 0]
    cuts, counts = _candidate_cuts(start_logits.detach(), batch)
    strips, slots = cuts.shape

    # Slot `counts` holds the strip's end. The extra reach goes straight to it.
    origin = torch.arange(slots)[None, :, None]
    steps = (origin + torch.arange(1, REACH + 1)).expand(strips, -1, -1)
    total = counts[:, None, None]
    target = torch.cat([steps, total.expand(-1, slots, 1)], dim=2)
    near_end = (origin < total) & (total - origin <= 2 * REACH)
    strip, slot, step = torch.cat([steps < total, near_end], dim=2).nonzero(as_tuple=True)
    ends = cuts[strip, target[strip, slot, step]]
    log_probs = model.characters(features, cuts[strip, slot], ends).float().log_softmax(dim=1)

    labels = batch.labels[strip]  # (segments, characters, 2)
    first, second = (log_probs.gather(1, labels[..., side]) for side in (0, 1))
    said = torch.where(labels[..., 0] == labels[..., 1], first, torch.logaddexp(first, second))
    said = (1 - _SMOOTHING) * said + _SMOOTHING * log_probs[:, :96].mean(dim=1, keepdim=True)
    edges = torch.full((strips, slots, REACH + 1, labels.shape[1]), IMPOSSIBLE)
    edges = edges.index_put((strip, slot, step), said)

    shift = (cuts[:, :, None] + 0.5 - batch.starts[:, None, :]).abs()
    prior = (-4 * (shift - _FREE_SHIFT).clamp(0, 5) ** 2).nan_to_num(0.0)
    starting = start_logits[cuts.clamp(max=len(start_logits) - 1)][:, :, None] + prior
    paths = sum_over_paths(edges + starting[:, :, None, :], batch.lengths)

    no_start = functional.pad(functional.logsigmoid(-start_logits).cumsum(0), (1, 0))
    likelihood = paths + no_start[batch.bounds[:, 1]] - no_start[batch.bounds[:, 0]]
    known = ~batch.gaps.isnan()
    gaps = functional.binary_cross_entropy_with_logits(
        tags[known, 1], batch.gaps[known], reduction="sum"
    )
    feasible = paths > IMPOSSIBLE / 2
    return (_GAP_WEIGHT * gaps - likelihood[feasible].sum()) / batch.lengths.sum().clamp(min=1)


def sum_over_paths(edges: Tensor, lengths: Tensor) -> Tensor:
    """Log-sum of path scores (strips,), given edges (strips, cuts, REACH + 1, characters).

    `edges[s, c, r, i]` scores character i from cut c to cut c + r + 1, or for the last r to
    the strip's end. A path may begin at any cut.
    """
    strips, slots = edges.shape[:2]
    reached = torch.zeros(strips, slots)
    finished = [torch.zeros(strips)]
    for scores in edges.unbind(dim=3):
        *onward, last = (reached[:, :, None] + scores).unbind(dim=2)
        finished.append(last.logsumexp(dim=1))
        arrivals = [
            functional.pad(score, (step, 0), value=IMPOSSIBLE)[:, :slots]
            for step, score in enumerate(onward, 1)
        ]
        reached = torch.stack(arrivals).logsumexp(dim=0)
    return torch.stack(finished, dim=1).gather(1, lengths[:, None])[:, 0]


def _candidate_cuts(start_logits: Tensor, batch: Batch) -> tuple[Tensor, Tensor]:
    """The likeliest columns of each strip, ascending and padded with its end, and their counts."""
    first, end = batch.bounds[:, :1], batch.bounds[:, 1:]
    columns = first + torch.arange(int((end - first).max()))
    merit = start_logits[columns.clamp(max=len(start_logits) - 1)]
    shift = (columns[:, :, None] + 0.5 - batch.starts[:, None, :]).abs().nan_to_num(9.0).amin(2)
    merit = (merit + 100 * (shift <= _FREE_SHIFT)).masked_fill(columns >= end, -torch.inf)
    counts = torch.minimum(2 * batch.lengths + 1, (end - first)[:, 0])
    rank = merit.argsort(dim=1, descending=True).argsort(dim=1)
    cuts = torch.where(rank < counts[:, None], columns, end).sort(dim=1).values
    return torch.cat([cuts, end], dim=1)[:, : int(counts.max()) + 1], counts
