"""Each step's batch, drawn in this process or by workers. It depends on the seed and step alone."""

import warnings
from collections.abc import Callable, Iterator
from typing import Generic, TypeVar

import numpy as np
import torch
from torch import Tensor
from torch.utils.data import DataLoader, Dataset

Batch = TypeVar("Batch", bound=tuple[Tensor, ...])  # a named tuple
_BETWEEN_USES = 16  # new batches
_RETRIES = 2


class _Batches(Dataset[Batch], Generic[Batch]):
    def __init__(self, draw: Callable[[np.random.Generator], Batch], seed: int) -> None:
        self._draw, self._seed = draw, seed

    def __getitem__(self, number: int) -> Batch:
        # A long run meets cases that no test did, and would meet the same one on resuming.
        rng = np.random.default_rng((self._seed, number))
        for _ in range(_RETRIES):
            try:
                return self._draw(rng)
            except Exception as error:
                warnings.warn(f"batch {number} is drawn again after {error!r}", stacklevel=1)
        return self._draw(rng)


def feed(
    draw: Callable[[np.random.Generator], Batch],
    seed: int,
    steps: range,
    device: torch.device,
    workers: int = 0,
    reuse: int = 1,
) -> Iterator[Batch]:
    """A GPU can take more than the cores can draw, so each batch may serve `reuse` steps."""
    oldest = (reuse - 1) * _BETWEEN_USES
    numbers = range(max(steps.start // reuse - oldest, 0), steps.stop // reuse + 1)
    loader = DataLoader(
        _Batches(draw, seed),
        batch_size=None,
        sampler=numbers,
        num_workers=workers,
        pin_memory=device.type == "cuda",
        multiprocessing_context="fork" if workers else None,  # workers share the loaded images
    )
    drawn, kept = zip(numbers, loader, strict=True), {}
    for step in steps:
        newest, use = divmod(step, reuse)
        while newest not in kept:
            number, batch = next(drawn)
            kept[number] = moved(batch, device)
            kept.pop(number - oldest - 1, None)
        yield kept[max(newest - use * _BETWEEN_USES, 0)]


def moved(batch: Batch, device: torch.device) -> Batch:
    return type(batch)(*(tensor.to(device, non_blocking=True) for tensor in batch))
