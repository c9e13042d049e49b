"""The semi-Markov likelihood of a label, summed over ways to cut its strip.

A path picks the columns where characters start. Its probability is that of every column's
tag (start or not) times that of each character given the segment up to the next start.
No character boxes are needed; where they are known, they are a soft prior on the starts.

A start may come early, if the short segment up to the true one is classed as noise. Otherwise a
glyph between two columns would get half a start in each, and be dropped or doubled half the time.

Columns are tagged each on its own, so some paths skip a start or take one twice. Each segment's
fit also weighs a path, and the likelihood is divided by the weight of all paths, which teaches
the fit to rule those out.
"""

from dataclasses import dataclass

import torch
from torch import Tensor
from torch.nn import functional

from edgeocr_export.recognizer.batches import Batch
from edgeocr_export.recognizer.network import FOREIGN_TAG, GAP, START, Recognizer, Recognizers
from edgeocr_export.recognizer.paths import IMPOSSIBLE, REACH, sum_over_all, sum_over_paths
from edgeocr_export.training.layers import centred

_FREE_SHIFT = 0.8  # columns that a start may lie from the glyph's edge at no cost
_HOPELESS = 14.0  # nats for passing over sure starts, at which a segment is not scored
_TAG_WEIGHTS = {GAP: 0.1, FOREIGN_TAG: 0.15}
_SMOOTHING = 0.01
_ASCII_CLASSES = 96
_UNLABELLED_MARKS = ".,:;!?'\"-&/()®™•*"
_MARK_COSTS = 1.0, 2.5  # nats for one of those, at the label's ends and inside it
_EARLY_START = 2  # columns
_FIT_DECAY = 0.01  # only differences between paths are learnt, so the fits would drift
_TEACHING = 1.0  # the weight of the teacher's odds, beside the label's


@dataclass(frozen=True, slots=True)
class _Segments:
    """The candidates of a batch. Segment i is `edges[strip[i], slot[i], step[i]]`."""

    cuts: Tensor  # (strips, slots) columns, ascending and padded with the strip's end
    strip: Tensor
    slot: Tensor
    step: Tensor
    target: Tensor  # the slot of its end
    starts: Tensor  # columns
    ends: Tensor
    chances: Tensor  # by the teacher's tags


@dataclass(frozen=True, slots=True)
class _Outputs:
    tags: Tensor  # (columns, 3)
    log_probs: Tensor  # (segments, alphabet)
    fits: Tensor  # (segments,)


def recognizer_loss(model: Recognizers, batch: Batch, teacher: Recognizer | None = None) -> Tensor:
    """Nats a character. Without a `teacher`, the careful recognizer teaches the quick one.

    All of them score the candidates of the one that teaches.
    """
    pixels, members = centred(batch.pixels), list(model.members.values())
    with torch.set_grad_enabled(teacher is None):
        leader = teacher or members[0]
        features, tags = leader.columns(pixels)
        segments = _candidates(tags[:, START].detach().float(), batch)
        wanted = _score(leader, features, tags, segments)
    pupils = [_score(own, *own.columns(pixels), segments) for own in members if own is not leader]
    outputs, marks = pupils if teacher else [wanted, *pupils], _marks(model.alphabet)
    parts = [_label_loss(own, segments, batch, marks) + _tag_loss(own, batch) for own in outputs]
    parts += [_fit_loss(own, segments, batch) for own in outputs]
    parts += [_TEACHING * _divergence(pupil, wanted, segments) for pupil in pupils]
    return torch.stack(parts).sum() / batch.lengths.sum().clamp(min=1)


def label_log_likelihoods(recognizer: Recognizer, batch: Batch) -> Tensor:
    """(strips,)"""
    features, tags = recognizer.columns(centred(batch.pixels))
    segments = _candidates(tags[:, START], batch)
    outputs = _score(recognizer, features, tags, segments)
    labelled = _label_weights(outputs, segments, batch, _marks(recognizer.alphabet), 0)
    return labelled - _path_weights(outputs, segments, batch)


def _marks(alphabet: str) -> list[int]:
    return [index for index, char in enumerate(alphabet) if char in _UNLABELLED_MARKS]


def _score(member: Recognizer, features: Tensor, tags: Tensor, segments: _Segments) -> _Outputs:
    logits, fits = member.characters(features, segments.starts, segments.ends)
    return _Outputs(tags.float(), logits.float().log_softmax(dim=1), fits.float())


def _label_loss(outputs: _Outputs, segments: _Segments, batch: Batch, marks: list[int]) -> Tensor:
    weights = _label_weights(outputs, segments, batch, marks, _SMOOTHING)
    return -weights[weights > IMPOSSIBLE / 2].sum()


def _label_weights(
    outputs: _Outputs, segments: _Segments, batch: Batch, marks: list[int], smoothing: float
) -> Tensor:
    """(strips,) the log weight of the paths that spell each label."""
    start_logits, log_probs, cuts = outputs.tags[:, START], outputs.log_probs, segments.cuts
    places = segments.strip, segments.slot, segments.step
    starting = (start_logits[segments.starts] + outputs.fits)[:, None]

    labels = batch.labels[segments.strip]  # (segments, characters, 2)
    with_any = functional.pad(log_probs, (0, 1))  # one past the last class stands for any
    said = with_any.gather(1, labels[..., 0])
    if (differ := labels[..., 0] != labels[..., 1]).any():
        said = torch.where(differ, said.logaddexp(with_any.gather(1, labels[..., 1])), said)
    uniform = log_probs[:, :_ASCII_CLASSES].mean(dim=1, keepdim=True)
    shift = (segments.starts[:, None] + 0.5 - batch.starts[segments.strip]).abs()
    prior = (-4 * (shift - _FREE_SHIFT).clamp(0, 5) ** 2).nan_to_num(0.0)
    scores = (1 - smoothing) * said + (smoothing * uniform + starting) + prior
    edges = scores.new_full((*cuts.shape, REACH + 1, labels.shape[1]), IMPOSSIBLE)

    at_ends, inside = (
        edges.new_full(edges.shape[:3], IMPOSSIBLE).index_put(places, extra + starting[:, 0])
        for extra in _unlabelled(log_probs, segments, batch, marks)
    )
    paths = sum_over_paths(edges.index_put(places, scores), batch.lengths, at_ends, inside)

    return paths + _no_start(start_logits, *batch.bounds.unbind(dim=1))


def _fit_loss(outputs: _Outputs, segments: _Segments, batch: Batch) -> Tensor:
    drift = (segments.chances * outputs.fits.square()).sum()
    return _path_weights(outputs, segments, batch).sum() + _FIT_DECAY * drift


def _path_weights(outputs: _Outputs, segments: _Segments, batch: Batch) -> Tensor:
    """(strips,) the log weight of all paths. The tags do not learn from it, so they stay true."""
    start_logits, cuts = outputs.tags[:, START].detach(), segments.cuts
    taking = start_logits[segments.starts] + _no_start(start_logits, segments.starts, segments.ends)
    links = taking.new_full((*cuts.shape, cuts.shape[1]), IMPOSSIBLE).index_put(
        (segments.strip, segments.slot, segments.target), taking + outputs.fits
    )
    leading = _no_start(start_logits, batch.bounds[:, :1], cuts)
    return sum_over_all(leading, links, (cuts < batch.bounds[:, 1:]).sum(dim=1))


def _unlabelled(
    log_probs: Tensor, segments: _Segments, batch: Batch, marks: list[int]
) -> list[Tensor]:
    """Each segment's log odds of being none of the label's characters: at its ends, and inside.

    Noise after a label may be wide, or its last letter would have to move onto a dot leader.
    """
    any_mark = log_probs[:, marks].logsumexp(dim=1)
    any_mark = any_mark.masked_fill(~batch.omits_marks[segments.strip], IMPOSSIBLE)
    too_wide = segments.ends - segments.starts > _EARLY_START
    noises = log_probs[:, 0], log_probs[:, 0].masked_fill(too_wide, IMPOSSIBLE)
    return [
        noise.logaddexp(any_mark - cost) for noise, cost in zip(noises, _MARK_COSTS, strict=True)
    ]


def _tag_loss(outputs: _Outputs, batch: Batch) -> Tensor:
    loss = outputs.tags.new_zeros(())
    for tag, targets in ((GAP, batch.gaps), (FOREIGN_TAG, batch.foreign)):
        known = ~targets.isnan()
        loss = loss + _TAG_WEIGHTS[tag] * functional.binary_cross_entropy_with_logits(
            outputs.tags[known, tag], targets[known], reduction="sum"
        )
    return loss


def _divergence(pupil: _Outputs, teacher: _Outputs, segments: _Segments) -> Tensor:
    """Of the starts, and of the classes of each segment as far as the teacher believes in it."""
    wanted = teacher.tags[:, START].detach()
    starts = functional.binary_cross_entropy_with_logits(
        pupil.tags[:, START], wanted.sigmoid(), reduction="sum"
    ) - functional.binary_cross_entropy_with_logits(wanted, wanted.sigmoid(), reduction="sum")
    likely = segments.chances > 0.02
    classes = functional.kl_div(
        pupil.log_probs[likely],
        teacher.log_probs[likely].detach(),
        reduction="none",
        log_target=True,
    )
    return starts + classes.sum(dim=1) @ segments.chances[likely]


def _no_start(start_logits: Tensor, first: Tensor, end: Tensor) -> Tensor:
    """The log odds that no column from `first` up to `end` is a start."""
    # The sum runs through the whole batch, and in a large one float32 would lose the differences.
    before = functional.pad(functional.logsigmoid(-start_logits).double().cumsum(0), (1, 0))
    return (before[end] - before[first]).float()


def _candidates(start_logits: Tensor, batch: Batch) -> _Segments:
    cuts, counts = _candidate_cuts(start_logits, batch)
    strips, slots = cuts.shape
    # Slot `counts` holds the strip's end. The extra reach goes straight to it.
    origin = torch.arange(slots, device=cuts.device)[None, :, None]
    steps = (origin + torch.arange(1, REACH + 1, device=cuts.device)).expand(strips, -1, -1)
    total = counts[:, None, None]
    target = torch.cat([steps, total.expand(-1, slots, 1)], dim=2)
    near_end = (origin < total) & (total - origin <= 2 * REACH)
    strip, slot, step = torch.cat([steps < total, near_end], dim=2).nonzero(as_tuple=True)
    target = target[strip, slot, step]
    starts, ends = cuts[strip, slot], cuts[strip, target]

    passing = _no_start(start_logits, starts + 1, ends)
    closing = torch.where(step == REACH, 1, start_logits[ends % len(start_logits)].sigmoid())
    chances = start_logits[starts].sigmoid() * passing.exp() * closing
    kept = (passing > -_HOPELESS) | (step < 2) | (step == REACH)
    parts = strip, slot, step, target, starts, ends, chances
    return _Segments(cuts, *(part[kept] for part in parts))


def _candidate_cuts(start_logits: Tensor, batch: Batch) -> tuple[Tensor, Tensor]:
    """The likeliest columns of each strip, ascending and padded with its end, and their counts."""
    first, end = batch.bounds[:, :1], batch.bounds[:, 1:]
    columns = first + torch.arange(int((end - first).max()), device=first.device)
    merit = start_logits[columns.clamp(max=len(start_logits) - 1)]
    shift = (columns[:, :, None] + 0.5 - batch.starts[:, None, :]).abs().nan_to_num(9.0).amin(2)
    merit = (merit + 100 * (shift <= _FREE_SHIFT)).masked_fill(columns >= end, -torch.inf)
    counts = torch.minimum(2 * batch.lengths + 1 + 2 * batch.omits_marks, (end - first)[:, 0])
    rank = merit.argsort(dim=1, descending=True).argsort(dim=1)
    cuts = torch.where(rank < counts[:, None], columns, end).sort(dim=1).values
    return torch.cat([cuts, end], dim=1)[:, : int(counts.max()) + 1], counts
