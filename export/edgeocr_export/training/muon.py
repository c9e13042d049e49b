"""Muon: momentum, orthogonalized before each step.

PyTorch's own takes no convolution kernels, and insists on bfloat16, which is slow on AVX2.
"""

from collections.abc import Iterable

import torch
from torch import Tensor

_NEWTON_SCHULZ = (3.4445, -4.7750, 2.0315)
_MOMENTUM = 0.95


class Muon:
    def __init__(self, weights: Iterable[Tensor], decay: float, precision: torch.dtype) -> None:
        self._weights, self._decay, self._precision = list(weights), decay, precision
        self.velocities = [torch.zeros_like(weight) for weight in self._weights]

    @torch.no_grad()
    def step(self, rate: float) -> None:
        for weight, velocity in zip(self._weights, self.velocities, strict=True):
            assert weight.grad is not None
            velocity.lerp_(weight.grad, 1 - _MOMENTUM)
            matrix = weight.grad.lerp(velocity, _MOMENTUM).reshape(len(weight), -1)
            update = _orthogonalize(matrix.to(self._precision)).reshape(weight.shape)
            scale = max(1.0, matrix.shape[0] / matrix.shape[1]) ** 0.5
            weight.mul_(1 - rate * self._decay).add_(update, alpha=-rate * scale)


def _orthogonalize(matrix: Tensor) -> Tensor:
    if matrix.shape[0] > matrix.shape[1]:
        return _orthogonalize(matrix.T).T
    a, b, c = _NEWTON_SCHULZ
    matrix = matrix / (matrix.norm() + 1e-7)
    for _ in range(5):
        gram = matrix @ matrix.T
        matrix = torch.addmm(matrix, torch.addmm(gram, gram, gram, beta=b, alpha=c), matrix, beta=a)
    return matrix
