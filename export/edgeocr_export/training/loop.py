"""A seeded training run that resumes where it was stopped."""

import copy
import math
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Generic, TypeVar

import numpy as np
import torch
from torch import Tensor, nn
from tqdm import tqdm

from edgeocr_export.training.checkpoint import Checkpoint, load_tensors, save_tensors
from edgeocr_export.training.feed import Batch, feed
from edgeocr_export.training.optimizer import Optimizer
from edgeocr_export.training.process import CPU, half_precision, placed
from edgeocr_runtime.errors import ModelError

_Model = TypeVar("_Model", bound=nn.Module)

_WARM_UP_STEPS = 100
_DECAY_SHARE = 0.6  # the rate is constant, then falls to zero over this share of the run
_AVERAGED_STEPS = 300
_REPORTS = 10  # in a run


@dataclass(frozen=True, slots=True)
class Run:
    """It ends after `steps` or `seconds`, whichever comes first."""

    folder: Path
    steps: int | None
    seed: int = 0
    rate: float = 0.01
    earlier_steps: int = 0  # behind the weights that it starts from
    save_every: int = 100
    seconds: float = math.inf
    device: torch.device = CPU
    workers: int = 0  # processes that draw batches
    reuse: int = 1  # steps that each batch serves

    def share_done(self, step: int, seconds: float) -> float:
        return max(step / (self.steps or math.inf), seconds / self.seconds)

    def rate_after(self, step: int, seconds: float) -> float:
        warm_up = min(_WARM_UP_STEPS, (self.steps or math.inf) / 10)
        left = 1 - self.share_done(step, seconds)
        return self.rate * min((step + 1) / warm_up, 1.0, left / _DECAY_SHARE)


@dataclass(frozen=True)
class Task(Generic[_Model, Batch]):
    kind: str
    model: _Model
    batches: Callable[[np.random.Generator], Batch]
    loss: Callable[[_Model, Batch], Tensor]
    alphabet: str = ""
    shapes: dict[str, dict[str, Any]] = field(default_factory=dict)
    report: Callable[[_Model], str] | None = None  # on the averaged weights


class _State(Generic[_Model]):
    """All that a run needs to go on."""

    def __init__(self, model: _Model, run: Run) -> None:
        self.model, self.average = model, copy.deepcopy(model).eval()
        self.optimizer = Optimizer(model, half_precision(run.device))
        self.earlier_steps, self.steps, self.seconds = run.earlier_steps, 0, 0.0

    def load(self, path: Path) -> None:
        saved = load_tensors(path)
        if _sizes(saved["model"]) != _sizes(self.model.state_dict()):
            raise ModelError(
                f"{path} is of a run with other networks: name a new --run, "
                f"and go on with --start-from {path.with_suffix('.pt')}"
            )
        self.model.load_state_dict(saved["model"])
        self.average.load_state_dict(saved["average"])
        self.optimizer.load_state_dict(saved)
        self.earlier_steps, self.steps = saved["earlier"], saved["done"]
        self.seconds = saved.get("seconds", 0.0)

    def save(self, path: Path) -> None:
        weights = {"model": self.model.state_dict(), "average": self.average.state_dict()}
        counts = {"earlier": self.earlier_steps, "done": self.steps, "seconds": self.seconds}
        save_tensors(path, weights | counts | self.optimizer.state_dict())

    def step(self, loss: Tensor, rate: float) -> None:
        self.optimizer.step(loss, rate)
        self.steps += 1
        share = max(1 / _AVERAGED_STEPS, min(10 / self.steps, 1.0))
        torch._foreach_lerp_(_floats(self.average), _floats(self.model), share)


def train(task: Task[_Model, Batch], run: Run) -> Path:
    """Train to the run's end, and return the checkpoint of the averaged weights."""
    model = placed(task.model, run.device)
    state, state_path = _State(model, run), run.folder / f"{task.kind}.state"
    checkpoint_path = state_path.with_suffix(".pt")
    if state_path.exists():
        state.load(state_path)
    steps = range(state.earlier_steps + state.steps + 1, sys.maxsize)
    batches = feed(task.batches, run.seed, steps, run.device, run.workers, run.reuse)
    progress = tqdm(desc=task.kind, initial=state.steps, total=run.steps, mininterval=10)
    began, done = time.monotonic() - state.seconds, run.share_done(state.steps, state.seconds)
    losses, reported = [], int(done * _REPORTS)
    while done < 1:
        with torch.autocast(run.device.type, torch.bfloat16, half_precision(run.device)):
            loss = task.loss(model, next(batches))
        state.step(loss, run.rate_after(state.steps, state.seconds))
        state.seconds = time.monotonic() - began
        done = run.share_done(state.steps, state.seconds)
        losses.append(loss.detach())
        progress.update()
        if state.steps % run.save_every == 0 or done >= 1:
            progress.set_postfix(loss=f"{torch.stack(losses).mean():.4f}")
            losses.clear()
            facts = task.alphabet, state.earlier_steps + state.steps, task.shapes
            Checkpoint(task.kind, state.average.state_dict(), *facts).save(checkpoint_path)
            state.save(state_path)
        if task.report and int(done * _REPORTS) > reported:
            reported = int(done * _REPORTS)
            progress.write(f"step {state.steps}: {task.report(state.average)}", sys.stderr)
    progress.close()
    return checkpoint_path


def _sizes(weights: dict[str, Tensor]) -> dict[str, torch.Size]:
    return {name: tensor.shape for name, tensor in weights.items()}


def _floats(model: nn.Module) -> list[Tensor]:
    return [tensor for tensor in model.state_dict().values() if tensor.is_floating_point()]
