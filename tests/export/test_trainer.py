"""Feeding, teaching, pruning and devices."""

import copy
import itertools
from typing import NamedTuple

import cv2
import numpy as np
import pytest
import torch
from pytest import approx

import faces
from edgeocr import InputError
from edgeocr_export.alphabet import ALPHABET
from edgeocr_export.detector.batches import SceneBatches
from edgeocr_export.detector.loss import detector_loss
from edgeocr_export.detector.network import Detector
from edgeocr_export.recognizer import loss
from edgeocr_export.recognizer.batches import StripBatches, all_in_batches
from edgeocr_export.recognizer.network import Recognizer, Recognizers
from edgeocr_export.recognizer.shape import CAREFUL, QUICK, Shape
from edgeocr_export.recognizer.validation import Validation
from edgeocr_export.synth.fonts import load_fonts
from edgeocr_export.synth.strips import Sample, StripMaker
from edgeocr_export.synth.texts import Texts
from edgeocr_export.synth.typeset import Typesetter
from edgeocr_export.training import loop
from edgeocr_export.training.checkpoint import CHECKPOINTS, Checkpoint
from edgeocr_export.training.feed import feed, moved
from edgeocr_export.training.optimizer import Optimizer
from edgeocr_export.training.process import CPU, chosen_device, placed

TINY = Shape((4, 8, 8, 16), (), ((1,),), ((1,),), 16)


class Number(NamedTuple):
    value: torch.Tensor


def number(rng):
    return Number(torch.tensor(rng.random()))


def fed(steps, draw=number, **options):
    return [batch.value.item() for batch in feed(draw, 7, steps, CPU, **options)]


@pytest.fixture(scope="module")
def sources(font_folder, tmp_path_factory):
    return load_fonts(tmp_path_factory.mktemp("run"), [font_folder]), Texts(2000, [])


@pytest.fixture(params=["recognizer", "detector"])
def parts(request, sources):
    """A small model, a teacher, a batch and their loss."""
    torch.manual_seed(0)
    rng = np.random.default_rng(0)
    if request.param == "detector":
        model, teacher = Detector((8, 8, 8, 8)), Detector((8, 8, 8, 8))
        return (
            model,
            teacher.eval(),
            SceneBatches(*sources, [], 2)(rng)._replace(taught=torch.arange(2)),
            detector_loss,
        )
    model = Recognizers.untrained(ALPHABET, {CAREFUL: TINY, QUICK: TINY})
    batch = StripBatches(StripMaker(Typesetter(*sources)).sample, ALPHABET, 2)(rng)
    return model, Recognizer(ALPHABET, TINY).eval(), batch, loss.recognizer_loss


def test_workers_draw_the_same_batches():
    assert fed(range(3, 9), workers=2) == fed(range(3, 9))


def test_a_reused_batch_serves_steps_that_lie_far_apart():
    values = fed(range(1, 300), reuse=3)
    uses = [step for step, value in enumerate(values) if value == values[119]]
    assert len(uses) == 3 and min(np.diff(uses)) > 40
    assert fed(range(200, 300), reuse=3) == values[199:]


def test_a_rare_error_in_drawing_does_not_end_a_run_but_a_constant_one_does():
    calls = itertools.count()
    with pytest.warns(UserWarning, match="batch 2 is drawn again"):
        assert len(fed(range(1, 4), lambda rng: number(rng) if next(calls) != 1 else 1 / 0)) == 3
    with pytest.warns(UserWarning), pytest.raises(ZeroDivisionError):
        fed(range(1, 4), lambda rng: 1 / 0)


def test_a_timed_run_lowers_its_rate_to_the_end_and_resumes_its_clock(tmp_path, monkeypatch):
    model, rates, seconds = torch.nn.Linear(1, 1), [], 0

    def taking_a_second(model, batch):
        nonlocal seconds
        if (seconds := seconds + 1) == 205:
            raise KeyboardInterrupt
        return model(batch.value[None]).sum()

    monkeypatch.setattr(loop, "time", type("Clock", (), {"monotonic": lambda: seconds}))
    monkeypatch.setattr(Optimizer, "step", lambda _, loss, rate: rates.append(rate))
    task = loop.Task("detector", model, number, taking_a_second)
    run = loop.Run(tmp_path, None, seconds=300)
    with pytest.raises(KeyboardInterrupt):
        loop.train(task, run)
    assert Checkpoint.load(loop.train(task, run), "detector").steps == 300
    assert rates[110] == run.rate and rates[-1] == approx(run.rate / 180)


def test_a_step_makes_no_tensor_on_another_device_than_its_inputs(parts):
    """As on a GPU, where a tensor that names no device would be the CPU's."""
    model, teacher, batch, own_loss = parts
    expected = own_loss(copy.deepcopy(model), batch, teacher).item()
    optimizer = Optimizer(model, half_precision=False)
    optimizer.step(0 * own_loss(model, batch), 0)  # AdamW makes its state where it likes
    with torch.device("meta"):
        found = own_loss(model, batch, teacher)
        optimizer.step(found, 0.01)
    assert found.item() == approx(expected)


@pytest.mark.skipif(not torch.cuda.is_available(), reason="needs a CUDA device")
def test_a_gpu_gives_the_same_loss(parts):
    model, teacher, batch, own_loss = parts
    expected, gpu = own_loss(model, batch, teacher).item(), chosen_device(None)
    found = own_loss(placed(model, gpu), moved(batch, gpu), placed(teacher, gpu))
    assert found.is_cuda and found.item() == approx(expected, rel=0.02)


def test_a_missing_gpu_is_named(monkeypatch):
    monkeypatch.setattr(torch.cuda, "is_available", lambda: False)
    assert chosen_device(None) == CPU
    with pytest.raises(InputError, match="no CUDA device"):
        chosen_device("cuda")


def test_a_teacher_draws_its_pupil_towards_itself_and_does_not_learn(parts):
    model, teacher, batch, own_loss = parts
    head = "head.bias" if own_loss is detector_loss else "segmenter.head.bias"
    pupil = model if own_loss is detector_loss else model.members[CAREFUL]
    slopes = []
    for logit in (-3, 3):  # of a band, or a start
        teacher.get_parameter(head).data[0] = logit
        model.zero_grad()
        own_loss(model, batch, teacher).backward()
        slopes.append(pupil.get_parameter(head).grad[0].item())
    assert slopes[1] < slopes[0] - 0.5
    assert all(weight.grad is None for weight in teacher.parameters())


def test_a_teacher_is_asked_about_photos_and_not_about_drawn_scenes(sources):
    rng = np.random.default_rng(0)
    drawn = SceneBatches(*sources, [], 16)
    batch, model = drawn(rng), Detector((8, 8, 8, 8)).eval()
    assert detector_loss(model, batch, Detector((8, 8, 8, 8))) == detector_loss(model, batch)
    assert 4 < len(SceneBatches(*sources, [drawn.scene(rng)], 16)(rng).taught) < 16


def test_pruning_drops_the_channels_that_do_nothing(parts, monkeypatch):
    monkeypatch.setattr("edgeocr_export.training.prune._BATCHES", 2)
    model, _, batch, own_loss = parts
    wide = model.eval() if own_loss is detector_loss else model.eval().members[CAREFUL]
    for norm in (own for own in wide.modules() if isinstance(own, torch.nn.BatchNorm2d)):
        norm.bias.data[:] = 0.5
        if own_loss is not detector_loss or norm is not wide.up4.norm:
            norm.weight.data[::2] = norm.bias.data[::2] = 0
    halves = (4, 4, 4, 4) if own_loss is detector_loss else (2, 4, 4, 8)
    thin = model.pruned(halves, lambda _: own_loss(model, batch)).eval()
    assert own_loss(thin, batch).item() == approx(own_loss(model, batch).item(), rel=1e-4)
    with pytest.raises(InputError, match="cannot widen"):
        model.pruned((64, 8, 8, 8), lambda _: own_loss(model, batch))


def test_a_large_batch_keeps_the_odds_of_its_last_columns():
    logits = torch.tensor([9.0] * 200_000 + [-7.0])
    last = loss._no_start(logits, torch.tensor([200_000]), torch.tensor([200_001]))
    assert last.item() == approx(-np.log1p(np.exp(-7)), rel=1e-3)


def test_validation_counts_the_labels_that_are_read(tmp_path):
    labels = {"Harbour": "harbour", "Platform": "Platform", "Entrance": "Entrance", "Exit": "Edit"}
    for shown in labels:
        cv2.imwrite(str(tmp_path / f"{shown}.png"), faces.lines(shown, "DejaVuSans", margin=4))
    (tmp_path / "labels.tsv").write_text("".join(f"{a}.png\t{b}\n" for a, b in labels.items()))
    report = Validation([tmp_path], ALPHABET, CPU)(Recognizers.load(CHECKPOINTS / "recognizer.pt"))
    assert report == f"careful {tmp_path.name} 75.0%; quick {tmp_path.name} 75.0%"


def test_validation_packs_every_sample_once():
    widths = np.random.default_rng(0).integers(10, 430, 200)
    samples = [Sample(np.zeros((32, width), np.uint8), "a") for width in widths]
    assert sum(len(batch.lengths) for batch in all_in_batches(samples, "\0a", 4)) == 200
