"""Half-precision weights: what is committed, exported and trained further."""

import io
import pickle
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import torch
from torch import Tensor

from edgeocr_export.training.migration import from_version_1
from edgeocr_runtime.errors import ModelError
from edgeocr_runtime.files import write_whole

FORMAT_VERSION = 2
CHECKPOINTS = Path(__file__).parents[1] / "checkpoints"  # of the default bundle


@dataclass(frozen=True, slots=True)
class Checkpoint:
    kind: str  # "recognizer" or "detector"
    weights: dict[str, Tensor]
    alphabet: str  # empty for the detector
    steps: int  # of all the runs behind these weights
    shapes: dict[str, dict[str, Any]] = field(default_factory=dict)  # of each network, by name

    def save(self, path: Path) -> None:
        halves = {
            name: (tensor.half() if tensor.is_floating_point() else tensor).cpu().contiguous()
            for name, tensor in self.weights.items()
        }
        fields = {"kind": self.kind, "alphabet": self.alphabet, "steps": self.steps}
        save_tensors(path, {**fields, "shapes": self.shapes, "weights": halves})

    @classmethod
    def load(cls, path: Path, kind: str) -> "Checkpoint":
        saved = load_tensors(path)
        if saved.get("kind") != kind or "weights" not in saved:
            raise ModelError(f"{path} is not a {kind} checkpoint")
        if saved["version"] == 1:
            saved |= from_version_1(kind, saved["weights"])
        return cls(kind, saved["weights"], saved["alphabet"], saved["steps"], saved["shapes"])


def averaged(paths: list[Path]) -> Checkpoint:
    """Of one network at several points in its training."""
    kind = str(load_tensors(paths[0]).get("kind"))
    last, *others = sorted((Checkpoint.load(path, kind) for path in paths), key=lambda c: -c.steps)
    if any((other.alphabet, other.shapes) != (last.alphabet, last.shapes) for other in others):
        raise ModelError("checkpoints with different alphabets or shapes cannot be averaged")
    weights = {
        name: torch.stack([weight, *(other.weights[name] for other in others)]).float().mean(dim=0)
        for name, weight in last.weights.items()
        if weight.is_floating_point()
    }
    return Checkpoint(kind, last.weights | weights, last.alphabet, last.steps, last.shapes)


def save_tensors(path: Path, content: dict[str, Any]) -> None:
    buffer = io.BytesIO()
    torch.save({"version": FORMAT_VERSION, **content}, buffer)
    write_whole(path, buffer.getvalue())


def load_tensors(path: Path) -> dict[str, Any]:
    try:
        saved = torch.load(path, "cpu", weights_only=True)
    except FileNotFoundError as error:
        raise ModelError(f"{path} does not exist") from error
    except (OSError, RuntimeError, EOFError, KeyError, IndexError, pickle.UnpicklingError) as error:
        raise ModelError(f"{path} is damaged, or is not a checkpoint") from error
    if not isinstance(saved, dict) or saved.get("version") not in (1, FORMAT_VERSION):
        raise ModelError(f"{path} is not a checkpoint of format version 1 or {FORMAT_VERSION}")
    return saved
