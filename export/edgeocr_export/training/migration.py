"""Bring checkpoints of format version 1, whose networks had one fixed shape, up to date."""

from typing import Any

import torch
from torch import Tensor

_RECOGNIZER = {
    "channels": (32, 64, 96, 192),
    "rows8": ((1, 1),),
    "rows4": ((1, 1),),
    "row": ((1,), (2,), (4,), (1,)),
    "hidden": 256,
}
_DETECTOR = {"channels": (32, 48, 80, 112)}
_TRUNK = ("stem", "rows8.0", "rows8.1", "rows4.0", "rows4.1", *(f"row.{n}" for n in range(5)))
_NEVER = -5.0  # the logit of an output that version 1 lacks


def from_version_1(kind: str, weights: dict[str, Tensor]) -> dict[str, Any]:
    """Return the weights and the shapes."""
    if kind == "detector":
        return {"weights": _with_output(weights, "head"), "shapes": {"detector": _DETECTOR}}
    renamed = {}
    for name, tensor in _with_output(weights, "segmenter.head").items():
        for index, stage in enumerate(_TRUNK):
            name = name.replace(f"segmenter.trunk.{index}.", f"segmenter.{stage}.")
        renamed[f"careful.{name}"] = tensor
    return {"weights": renamed, "shapes": {"careful": _RECOGNIZER}}


def _with_output(weights: dict[str, Tensor], head: str) -> dict[str, Tensor]:
    added = {f"{head}.weight": 0.0, f"{head}.bias": _NEVER}
    return {
        name: torch.cat([tensor, torch.full_like(tensor[:1], added[name])])
        if name in added
        else tensor
        for name, tensor in weights.items()
    }
