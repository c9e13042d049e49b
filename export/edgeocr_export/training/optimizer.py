"""Muon for the matrices, which orthogonalizes their momentum, and AdamW for the other weights.

PyTorch's own Muon takes no convolution kernels, and insists on bfloat16, which is slow on AVX2.
"""

from collections import defaultdict
from typing import Any

import torch
from torch import Tensor, nn

_NEWTON_SCHULZ = (3.4445, -4.7750, 2.0315)
_MOMENTUM = 0.95
_WEIGHT_DECAY = 0.03
_ADAM_RATE_SHARE = 0.3
_LARGEST_NORM = 2.0  # of all gradients together


class Optimizer:
    def __init__(self, model: nn.Module, half_precision: bool) -> None:
        self._model, self._precision = model, torch.bfloat16 if half_precision else torch.float32
        self._matrices: list[Tensor] = []
        others: list[Tensor] = []
        for name, weight in model.named_parameters():
            if weight.requires_grad:
                is_matrix = name.endswith(("conv.weight", "project.weight"))
                (self._matrices if is_matrix else others).append(weight)
        self._velocities = [torch.zeros_like(weight) for weight in self._matrices]
        self._adam = torch.optim.AdamW(others, betas=(0.9, 0.98), weight_decay=0.01, fused=True)

    def step(self, loss: Tensor, rate: float) -> None:
        self._model.zero_grad()
        loss.backward()  # type: ignore[no-untyped-call]
        nn.utils.clip_grad_norm_(self._model.parameters(), _LARGEST_NORM, error_if_nonfinite=True)
        self._muon(rate)
        self._adam.param_groups[0]["lr"] = rate * _ADAM_RATE_SHARE
        self._adam.step()

    def state_dict(self) -> dict[str, Any]:
        return {"adam": self._adam.state_dict(), "muon": self._velocities}

    def load_state_dict(self, saved: dict[str, Any]) -> None:
        self._adam.load_state_dict(saved["adam"])
        for velocity, own in zip(self._velocities, saved["muon"], strict=True):
            velocity.copy_(own)

    @torch.no_grad()
    def _muon(self, rate: float) -> None:
        # Matrices of one shape go together, since a GPU waits on each small call.
        by_shape = defaultdict(list)
        for weight, velocity in zip(self._matrices, self._velocities, strict=True):
            assert weight.grad is not None
            velocity.lerp_(weight.grad, 1 - _MOMENTUM)
            by_shape[weight.shape].append((weight, weight.grad.lerp(velocity, _MOMENTUM)))
        for group in by_shape.values():
            matrices = torch.stack([momentum.flatten(1) for _, momentum in group])
            scale = max(1.0, matrices.shape[1] / matrices.shape[2]) ** 0.5
            updates = _orthogonalized(matrices.to(self._precision))
            for (weight, _), update in zip(group, updates, strict=True):
                weight.mul_(1 - rate * _WEIGHT_DECAY)
                weight.add_(update.reshape(weight.shape), alpha=-rate * scale)


def _orthogonalized(matrices: Tensor) -> Tensor:
    if matrices.shape[1] > matrices.shape[2]:
        return _orthogonalized(matrices.mT).mT
    a, b, c = _NEWTON_SCHULZ
    matrices = matrices / (matrices.norm(dim=(1, 2), keepdim=True) + 1e-7)
    for _ in range(5):
        gram = matrices @ matrices.mT
        matrices = matrices.baddbmm(gram.baddbmm(gram, gram, beta=b, alpha=c), matrices, beta=a)
    return matrices
