"""Start a thinner network from a trained one, with the channels that matter most to its loss.

Channels that are added to each other belong to one group, and are kept or dropped together.
"""

from collections.abc import Callable

import torch
from torch import Tensor, nn

from edgeocr_export.training.layers import Conv, Residual
from edgeocr_runtime.errors import InputError

# Each layer's groups of channels, in and out. None is a side whose size stays.
Wiring = dict[str, tuple[str | None, str | None]]
_BATCHES = 40


def stage_wiring(network: nn.Module, name: str, before: str, group: str) -> Wiring:
    """Of a convolution from the group `before`, and the residual blocks that follow it."""
    wiring: Wiring = {f"{name}.0": (before, group)}
    for index, block in enumerate(network.get_submodule(name).children()):
        if isinstance(block, Residual):
            layers = [f"{name}.{index}.body.{n}" for n in range(len(block.body))]
            groups = [group, *layers[:-1], group]
            wiring |= {layer: (groups[n], groups[n + 1]) for n, layer in enumerate(layers)}
    return wiring


def prune_into(
    thin: nn.Module, wide: nn.Module, wiring: Wiring, loss: Callable[[int], Tensor]
) -> None:
    """`loss` is that of `wide` on the batch of a number."""
    sizes = {}
    for layer, (_, group) in wiring.items():
        if group:
            sizes[group], most = (_norm(own, layer).num_features for own in (thin, wide))
            if sizes[group] > most:
                raise InputError(f"pruning cannot widen {most} channels to {sizes[group]}")
    worth = _worth(wide, wiring, loss)
    kept: dict[str | None, Tensor | slice] = {None: slice(None)}
    kept |= {group: worth[group].topk(size).indices.sort().values for group, size in sizes.items()}
    weights = wide.state_dict()
    for layer, (before, group) in wiring.items():
        for name, weight in wide.get_submodule(layer).state_dict().items():
            rows = weight[kept[group]] if weight.ndim else weight
            weights[f"{layer}.{name}"] = rows[:, kept[before]] if weight.ndim > 1 else rows
    thin.load_state_dict(weights)


def _worth(network: nn.Module, wiring: Wiring, loss: Callable[[int], Tensor]) -> dict[str, Tensor]:
    """The squared change in the loss if a channel were silenced, to first order."""
    norms = [(group, _norm(network, layer)) for layer, (_, group) in wiring.items() if group]
    worth = {group: torch.zeros_like(norm.weight) for group, norm in norms}
    for number in range(_BATCHES):
        slopes = torch.autograd.grad(
            loss(number), [w for _, n in norms for w in (n.weight, n.bias)]
        )
        for (group, norm), gain, shift in zip(norms, slopes[::2], slopes[1::2], strict=True):
            worth[group] += (norm.weight * gain + norm.bias * shift).detach().square()
    return worth


def _norm(network: nn.Module, layer: str) -> nn.BatchNorm2d:
    conv = network.get_submodule(layer)
    assert isinstance(conv, Conv)
    return conv.norm
