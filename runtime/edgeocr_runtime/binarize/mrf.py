"""Mishra, Alahari and Jawahar's binarization: colour mixtures and iterated graph cuts."""

import cv2
import numpy as np

from edgeocr_runtime.binarize.mixture import Floats, Mixture, expanded
from edgeocr_runtime.binarize.seeds import find_seeds, surroundings
from edgeocr_runtime.binarize.thresholds import Mask, otsu
from edgeocr_runtime.errors import InputError
from edgeocr_runtime.frame.pixels import Bytes

ROUNDS = 8
COLOUR_WEIGHT = 2.0  # the paper's lambda 1, in nats
EDGINESS_WEIGHT = 1.0  # and its lambda 2
_SEED_WEIGHT = 2.0
_SETTLED = 0.003  # share of the pixels that a round may change and be the last


def mrf(colour: Bytes) -> Mask:
    grey = np.asarray(cv2.cvtColor(colour, cv2.COLOR_BGR2GRAY), np.uint8)
    text, background = find_seeds(colour)
    if not text.any() or not background.any():
        return otsu(grey)
    levels = colour.astype(np.float32) - 128
    slope = np.hypot(cv2.Sobel(grey, cv2.CV_32F, 1, 0), cv2.Sobel(grey, cv2.CV_32F, 0, 1))[
        ..., None
    ]
    down, across = (
        COLOUR_WEIGHT * _affinity(levels, axis) + EDGINESS_WEIGHT * _affinity(slope, axis)
        for axis in (0, 1)
    )
    samples = expanded(levels.reshape(-1, 3))
    mixtures = [Mixture(samples[seeds.ravel()]) for seeds in (text, background)]
    pull = _SEED_WEIGHT * (text.astype(np.float32) - background)
    mask = text
    for _ in range(ROUNDS):
        gain = (mixtures[1].costs(samples) - mixtures[0].costs(samples)).reshape(grey.shape)
        previous, mask = mask, min_cut(gain + pull, down, across)
        mask &= ~surroundings(mask)
        if mask.all() or not mask.any():
            return previous
        if (mask != previous).mean() < _SETTLED:
            break
        for mixture, members in zip(mixtures, (mask, ~mask), strict=True):
            mixture.refit(samples[members.ravel()])
    return mask


def min_cut(gain: Floats, down: Floats, across: Floats) -> Mask:
    """The mask with the most `gain`, less the costs of parting neighbours down and across."""
    try:
        import maxflow
    except ImportError:
        raise InputError("the method 'mrf' needs the extra `mrf`: install edgeocr[mrf]") from None
    graph = maxflow.Graph[float](gain.size, 2 * gain.size)
    nodes = graph.add_grid_nodes(gain.shape)
    for first, second, costs in (
        (nodes[:-1], nodes[1:], down),
        (nodes[:, :-1], nodes[:, 1:], across),
    ):
        graph.add_edges(first.ravel(), second.ravel(), costs.ravel(), costs.ravel())
    graph.add_grid_tedges(nodes, np.maximum(-gain, 0), np.maximum(gain, 0))
    graph.maxflow()
    return np.asarray(graph.get_grid_segments(nodes), bool)


def _affinity(values: Floats, axis: int) -> Floats:
    """exp(-beta * squared difference) between neighbours, with beta set by the image's mean."""
    squares = np.square(np.diff(values, axis=axis)).sum(axis=2)
    return np.asarray(
        np.exp(-squares / (2 * squares.sum() / max(squares.size, 1) + 1e-6)), np.float32
    )
