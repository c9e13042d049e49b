import itertools

import numpy as np
import pytest
import torch
from pytest import approx

from edgeocr import ModelError
from edgeocr_export.alphabet import ALPHABET
from edgeocr_export.onnx_export.graphs import characters_graph
from edgeocr_export.recognizer.loss import REACH, sum_over_paths
from edgeocr_export.recognizer.network import FEATURES, Recognizer
from edgeocr_export.recognizer.task import recognizer_task
from edgeocr_export.synth.fonts import load_fonts
from edgeocr_export.synth.texts import Texts
from edgeocr_export.synth.typeset import Typesetter
from edgeocr_export.training.checkpoint import Checkpoint, averaged
from edgeocr_export.training.loop import Run, Task, train
from edgeocr_runtime.native import segments


@pytest.fixture(scope="module")
def typesetter(font_folder, tmp_path_factory):
    return Typesetter(load_fonts(tmp_path_factory.mktemp("run"), [font_folder]), Texts(2000, []))


def test_the_loss_sums_over_every_way_to_cut():
    edges = torch.randn(1, 6, REACH + 1, 3, generator=torch.Generator().manual_seed(0))
    scores = [
        edges[0, a, b - a - 1, 0] + edges[0, b, c - b - 1, 1] + edges[0, c, REACH, 2]
        for a, b, c in itertools.combinations(range(6), 3)
    ]
    expected = torch.stack(scores).logsumexp(0).item()
    assert sum_over_paths(edges, torch.tensor([3])).item() == approx(expected, abs=1e-4)


@torch.no_grad()
def test_training_and_the_runtime_score_a_segment_alike():
    torch.manual_seed(0)
    recognizer, features = Recognizer(ALPHABET), torch.rand(30, FEATURES)
    recognizer.characters.widths.normal_()
    ranges = np.int32([[0, 1], [2, 7], [5, 30]])
    trained = recognizer.characters(features, *torch.from_numpy(ranges).long().T).log_softmax(1)
    cuts, spans = np.insert(ranges.ravel(), 0, 0), np.int32([[1, 2], [3, 4], [5, 6]])
    pooled = torch.from_numpy(segments.pool(features.numpy(), cuts, spans))
    assert characters_graph(recognizer).module(pooled).numpy() == approx(trained.numpy(), abs=1e-4)


def test_a_killed_run_resumes_to_the_same_weights(typesetter, tmp_path):
    def run(folder, die_at=None):
        torch.manual_seed(0)
        task, calls = recognizer_task(typesetter, None, rows=2), itertools.count(1)

        def batches(rng):
            if next(calls) == die_at:
                raise KeyboardInterrupt
            return task.batches(rng)

        dying = Task(task.kind, task.model, batches, task.loss, task.alphabet)
        return Checkpoint.load(train(dying, Run(folder, steps=5, save_every=2)), task.kind)

    whole = run(tmp_path / "whole")
    with pytest.raises(KeyboardInterrupt):
        run(tmp_path / "cut", die_at=4)
    resumed = run(tmp_path / "cut", die_at=4)  # it has three steps left, so it lives
    assert all(torch.equal(whole.weights[name], resumed.weights[name]) for name in whole.weights)


def test_characters_lie_where_the_typesetter_says(typesetter):
    rng = np.random.default_rng(0)
    for line in (typesetter.line(rng) for _ in range(40)):
        assert len(line.extents) == len(line.text)
        inked = np.flatnonzero(line.ink.max(axis=0) > 20)
        assert (inked[0], inked[-1]) == approx((line.extents.min(), line.extents.max()), abs=5)


@pytest.mark.parametrize("content", [b"", b"not a checkpoint", b"PK\3\4 cut short"])
def test_a_damaged_checkpoint_is_named(tmp_path, content):
    (tmp_path / "bad.pt").write_bytes(content)
    with pytest.raises(ModelError, match=r"bad\.pt"):
        Checkpoint.load(tmp_path / "bad.pt", "detector")


def test_checkpoints_are_averaged(tmp_path):
    for steps, value in ((9, 3.0), (4, 1.0)):
        weights = {"bias": torch.tensor([value]), "batches": torch.tensor(steps)}
        Checkpoint("detector", weights, "", steps).save(tmp_path / f"{steps}.pt")
    mean = averaged(sorted(tmp_path.iterdir()))
    assert (mean.weights["bias"].item(), mean.weights["batches"].item(), mean.steps) == (2, 9, 9)
