"""A seeded training run that resumes where it was stopped."""

import copy
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Generic, TypeVar

import numpy as np
import torch
from torch import Tensor, nn
from tqdm import tqdm

from edgeocr_export.training.checkpoint import Checkpoint, load_tensors, save_tensors
from edgeocr_export.training.muon import Muon
from edgeocr_runtime.errors import ModelError

_Model = TypeVar("_Model", bound=nn.Module)
_Batch = TypeVar("_Batch")

_WARM_UP_STEPS = 100
_DECAY_SHARE = 0.6  # the rate is constant, then falls to zero over this share of the run
_ADAM_RATE_SHARE = 0.3
_WEIGHT_DECAY = 0.03
_AVERAGED_STEPS = 300


@dataclass(frozen=True, slots=True)
class Run:
    folder: Path
    steps: int
    seed: int = 0
    rate: float = 0.01
    earlier_steps: int = 0  # behind the weights that it starts from
    save_every: int = 100


@dataclass(frozen=True)
class Task(Generic[_Model, _Batch]):
    kind: str
    model: _Model
    batches: Callable[[np.random.Generator], _Batch]
    loss: Callable[[_Model, _Batch], Tensor]
    alphabet: str = ""
    shapes: dict[str, dict[str, Any]] = field(default_factory=dict)


def train(task: Task[_Model, _Batch], run: Run) -> Path:
    """Train to `run.steps`, and return the checkpoint of the averaged weights."""
    model = task.model.to(memory_format=torch.channels_last)  # type: ignore[call-overload]
    earlier_steps = run.earlier_steps
    average = copy.deepcopy(model)
    has_bfloat16 = torch.cpu._is_avx512_bf16_supported()  # emulating it is slower than float32
    trained = {name: weight for name, weight in model.named_parameters() if weight.requires_grad}
    matrices = {n: w for n, w in trained.items() if n.endswith(("conv.weight", "project.weight"))}
    others = [weight for name, weight in trained.items() if name not in matrices]
    muon = Muon(matrices.values(), _WEIGHT_DECAY, torch.bfloat16 if has_bfloat16 else torch.float32)
    adam = torch.optim.AdamW(others, betas=(0.9, 0.98), weight_decay=0.01, fused=True)

    state_path, checkpoint_path = (run.folder / f"{task.kind}{end}" for end in (".state", ".pt"))
    done = 0
    if state_path.exists():
        state = load_tensors(state_path)
        if _sizes(state["model"]) != _sizes(model.state_dict()):
            raise ModelError(
                f"{state_path} is of a run with other networks: name a new --run, "
                f"and go on with --start-from {checkpoint_path}"
            )
        model.load_state_dict(state["model"])
        average.load_state_dict(state["average"])
        adam.load_state_dict(state["adam"])
        muon.velocities, done, earlier_steps = state["muon"], state["done"], state["earlier"]

    losses = []
    steps = range(done + 1, run.steps + 1)
    progress = tqdm(steps, desc=task.kind, initial=done, total=run.steps, mininterval=10)
    for step in progress:
        batch = task.batches(np.random.default_rng((run.seed, earlier_steps + step)))
        with torch.autocast("cpu", torch.bfloat16, enabled=has_bfloat16):
            loss = task.loss(model, batch)
        model.zero_grad()
        loss.backward()  # type: ignore[no-untyped-call]
        nn.utils.clip_grad_norm_(model.parameters(), 2.0, error_if_nonfinite=True)
        rate = run.rate * _schedule(step, run.steps)
        muon.step(rate)
        adam.param_groups[0]["lr"] = rate * _ADAM_RATE_SHARE
        adam.step()
        _follow(average, model, max(1 / _AVERAGED_STEPS, min(10 / step, 1.0)))
        losses.append(loss.item())
        if step % run.save_every == 0 or step == run.steps:
            progress.set_postfix(loss=f"{np.mean(losses):.4f}")
            losses.clear()
            facts = task.alphabet, earlier_steps + step, task.shapes
            Checkpoint(task.kind, average.state_dict(), *facts).save(checkpoint_path)
            weights = {"model": model.state_dict(), "average": average.state_dict()}
            optimizers = {"adam": adam.state_dict(), "muon": muon.velocities}
            save_tensors(
                state_path, weights | optimizers | {"done": step, "earlier": earlier_steps}
            )
    return checkpoint_path


def _sizes(weights: dict[str, Tensor]) -> dict[str, torch.Size]:
    return {name: tensor.shape for name, tensor in weights.items()}


def _schedule(step: int, steps: int) -> float:
    warm_up = min(_WARM_UP_STEPS, steps / 10)
    return min(step / warm_up, 1.0, (steps + 1 - step) / (_DECAY_SHARE * steps))


@torch.no_grad()
def _follow(average: nn.Module, model: nn.Module, share: float) -> None:
    for kept, new in zip(average.state_dict().values(), model.state_dict().values(), strict=True):
        if kept.is_floating_point():
            kept.lerp_(new, share)
