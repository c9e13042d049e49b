import itertools
import json
from dataclasses import asdict, replace

import numpy as np
import pytest
import torch
from pytest import approx

from edgeocr import InputError, ModelError
from edgeocr_export.alphabet import ALPHABET
from edgeocr_export.onnx_export.graphs import characters_graph
from edgeocr_export.recognizer import loss
from edgeocr_export.recognizer.batches import StripBatches, pack
from edgeocr_export.recognizer.network import Recognizer, Recognizers
from edgeocr_export.recognizer.paths import IMPOSSIBLE, REACH, sum_over_all, sum_over_paths
from edgeocr_export.recognizer.shape import CAREFUL, DEFAULT_SHAPES, QUICK, Shape, named_shapes
from edgeocr_export.recognizer.task import recognizer_task
from edgeocr_export.synth.fonts import load_fonts
from edgeocr_export.synth.strips import Sample, StripMaker
from edgeocr_export.synth.texts import Texts
from edgeocr_export.synth.typeset import Typesetter
from edgeocr_export.training.checkpoint import Checkpoint, averaged
from edgeocr_export.training.loop import Run, train
from edgeocr_runtime.native import binding

TINY = Shape((4, 8, 8, 16), (), ((1,),), ((1,),), 16)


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
    never = torch.full(edges.shape[:3], IMPOSSIBLE)
    assert sum_over_paths(edges, torch.tensor([3]), never, never).item() == approx(
        expected, abs=1e-4
    )


def test_the_loss_lets_a_path_add_a_segment_before_each_character_and_after_the_last():
    generator = torch.Generator().manual_seed(0)
    edges, extras = torch.randn(1, 5, REACH + 1, 4, generator=generator).split(2, dim=3)
    at_ends, inside = extras.unbind(dim=3)
    scores = []
    for before, between, after in itertools.product((0, 1), repeat=3):
        steps = [at_ends[0]] * before + [edges[0, ..., 0]]
        steps += [inside[0]] * between + [edges[0, ..., 1]]
        steps += [at_ends[0]] * after
        for cuts in itertools.combinations(range(5), len(steps)):
            reaches = [*(b - a - 1 for a, b in itertools.pairwise(cuts)), REACH]
            scores.append(sum(s[c, r] for s, c, r in zip(steps, cuts, reaches, strict=True)))
    total = sum_over_paths(edges, torch.tensor([2]), at_ends, inside).item()
    assert total == approx(torch.stack(scores).logsumexp(0).item(), abs=1e-4)


def test_short_and_long_labels_in_one_batch_are_summed_as_they_are_alone():
    generator, lengths = torch.Generator().manual_seed(0), torch.tensor([14, 2, 0, 11, 12])
    edges, extras = torch.randn(5, 30, REACH + 1, 16, generator=generator).split(14, dim=3)
    edges[1, 5:], extras[1, 5:] = IMPOSSIBLE, IMPOSSIBLE
    parts = edges, lengths, *extras.unbind(dim=3)
    alone = [sum_over_paths(*(part[[at]] for part in parts)).item() for at in range(5)]
    assert sum_over_paths(*parts).tolist() == approx(alone, abs=1e-3)
    assert [total == 0 for total in alone] == [False, False, True, False, False]


def test_the_weight_of_all_paths_counts_each_once():
    generator = torch.Generator().manual_seed(0)
    leading, links = -torch.rand(1, 5, generator=generator), -torch.rand(5, 5, generator=generator)
    paths = [(*cuts, 3) for count in range(4) for cuts in itertools.combinations(range(3), count)]
    scores = [leading[0, p[0]] + sum(links[step] for step in itertools.pairwise(p)) for p in paths]
    total = sum_over_all(leading, links[None], torch.tensor([3]))
    assert total.item() == approx(torch.stack(scores).logsumexp(0).item(), abs=1e-5)


def test_a_strip_of_hopeless_paths_has_finite_gradients():
    links = torch.full((1, 3, 3), -150.0, requires_grad=True)
    sum_over_all(torch.tensor([[0.0, -400, -400]]), links, torch.tensor([2])).backward()
    assert links.grad[0, 0, 2].item() == approx(1)


def test_the_fit_learns_to_rule_out_a_segment_of_two_characters():
    batch = pack([Sample(np.zeros((32, 40), np.uint8), "aa")], {"a": 1}, 1, 48)
    tags = torch.full((12, 3), -12.0)
    tags[2], tags[6] = 12, 0
    segments = loss._candidates(tags[:, 0], batch)
    fits = torch.zeros(len(segments.starts), requires_grad=True)
    outputs = loss._Outputs(tags, torch.tensor([[-9.0, 0]]).expand(len(fits), 2), fits)
    nats = loss._label_loss(outputs, segments, batch, []) + loss._fit_loss(outputs, segments, batch)
    nats.backward()
    spans = zip(segments.starts.tolist(), segments.ends.tolist(), strict=True)
    slopes = {span: round(slope, 2) for span, slope in zip(spans, fits.grad.tolist(), strict=True)}
    assert {s: v for s, v in slopes.items() if v} == {(2, 12): 0.5, (2, 6): -0.5, (6, 12): -0.5}


@pytest.mark.parametrize(("noise_at", "free"), [(5, True), (4, True), (3, False), (8, True)])
def test_the_loss_forgives_an_early_start_and_any_noise_after_the_label(noise_at, free):
    batch = pack([Sample(np.zeros((32, 40), np.uint8), "aa")], {"a": 1}, 1, 48)
    tags = torch.full((12, 3), -12.0)
    tags[[1, 6, noise_at]] = 12
    segments = loss._candidates(tags[:, 0], batch)
    is_glyph = (segments.starts == 1) | (segments.starts == 6)
    logits = 9.0 * torch.stack([~is_glyph, is_glyph], dim=1)
    outputs = loss._Outputs(tags, logits.log_softmax(dim=1), torch.zeros(len(logits)))
    nats = loss._label_loss(outputs, segments, batch, [])
    assert nats < 0.1 if free else nats > 8


@torch.no_grad()
def test_a_grown_recognizer_reads_as_before():
    small = Recognizers.untrained("\0 ab", {CAREFUL: TINY}).eval()
    deeper = replace(TINY, rows8=((1, 1),), row=((1,), (2, 1)))
    grown = small.grown("\0 abé", {CAREFUL: deeper, QUICK: TINY}).eval()
    strip, ends = torch.randn(1, 1, 32, 40), (torch.tensor([0, 3]), torch.tensor([3, 9]))
    before, after = (
        member.characters(member.columns(strip)[0], *ends)[0]
        for member in (small.members[CAREFUL], grown.members[CAREFUL])
    )
    assert grown.alphabet == "\0 abé"
    assert after[:, :4].numpy() == approx(before.numpy(), abs=1e-6)
    with pytest.raises(InputError, match="cannot grow"):
        grown.grown("", {CAREFUL: TINY})


def test_shapes_come_from_a_file(tmp_path):
    path = tmp_path / "shapes.json"
    path.write_text(json.dumps({CAREFUL: asdict(TINY)}, indent=1), "utf-8-sig", newline="\r\n")
    assert named_shapes(str(path)) == {CAREFUL: TINY}
    for wrong in ({QUICK: asdict(TINY)}, {CAREFUL: asdict(TINY) | {"hidden": 10**9}}, [], 3):
        path.write_text(json.dumps(wrong))
        with pytest.raises(InputError, match="expected the shape"):
            named_shapes(str(path))


@torch.no_grad()
def test_training_and_the_runtime_score_a_segment_alike():
    torch.manual_seed(0)
    recognizer = Recognizer(ALPHABET, DEFAULT_SHAPES[QUICK])
    features = torch.rand(30, recognizer.shape.features)
    recognizer.characters.widths.normal_()
    recognizer.characters.fit.weight.normal_()
    ranges, tags = np.int32([[0, 1], [1, 6], [6, 30]]), np.full((30, 2), -20, np.float32)
    tags[ranges[:, 0], 0] = 20
    logits, fits = recognizer.characters(features, *torch.from_numpy(ranges).long().T)
    segments, rows = binding.propose(features.numpy(), tags, 0, 1)
    pooled = torch.from_numpy(rows[[start > 0 for start, _, _ in segments]])
    log_probs, exported_fits = characters_graph(recognizer).module(pooled)
    assert log_probs.numpy() == approx(logits.log_softmax(1).numpy(), abs=1e-4)
    assert exported_fits[:, 0].numpy() == approx(fits.numpy(), abs=1e-4)


@pytest.mark.parametrize("reuse", [1, 2])
def test_a_killed_run_resumes_to_the_same_weights(typesetter, tmp_path, reuse):
    def run(folder, die_at=None):
        torch.manual_seed(0)
        strips = StripBatches(StripMaker(typesetter).sample, ALPHABET, rows=2)
        model = Recognizers.untrained(ALPHABET, {CAREFUL: TINY, QUICK: TINY})
        calls, task = itertools.count(1), recognizer_task(model, strips)

        def dying(*arguments):
            if next(calls) == die_at:
                raise KeyboardInterrupt
            return task.loss(*arguments)

        checkpoint = train(replace(task, loss=dying), Run(folder, 5, save_every=2, reuse=reuse))
        return Checkpoint.load(checkpoint, "recognizer")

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
