"""The documented commands, at the smallest size that still shows that they work."""

import json
import shutil
from pathlib import Path

import cv2
import numpy as np
import pytest

import c_runner
import edgeocr
import pictures
from edgeocr._reader import MODELS
from edgeocr_export.alphabet import ALPHABET
from edgeocr_export.bundle import save_settings
from edgeocr_export.cli import main
from edgeocr_export.data.crops import load_real_text
from edgeocr_export.data.labels import read_words, rectangle
from edgeocr_export.hog import classifier
from edgeocr_export.training.checkpoint import CHECKPOINTS, Checkpoint
from edgeocr_runtime.bundle import Bundle
from edgeocr_runtime.settings import changed


@pytest.fixture(autouse=True)
def little_preparation(monkeypatch):
    monkeypatch.setattr("edgeocr_export.detector.task._DRAWN_PAGES", 4)
    monkeypatch.setattr("edgeocr_export.training.prune._BATCHES", 2)


@pytest.fixture(scope="module")
def work(tmp_path_factory):
    return tmp_path_factory.mktemp("recipe")


@pytest.fixture(scope="module")
def export(work, font_folder):
    def run(*arguments, fonts=True):
        drawing = ["--run", work, "--fonts", font_folder] if fonts else []
        assert main([str(argument) for argument in (*arguments, *drawing)]) == 0

    return run


@pytest.fixture(scope="module")
def data(export, work):
    export("synth", "strips", work / "data" / "words", "--count", 120)
    export("synth", "scenes", work / "data" / "scenes", "--count", 8)
    return work / "data"


def test_train_quantize_export_read(export, work, data):
    for network in ("recognizer", "detector"):
        start = CHECKPOINTS / f"{network}.pt"
        # At the full rate, three steps with no warm-up would leave weights that quantize badly.
        briefly = "--steps", 3, "--batch", 4, "--rate", 0.0005
        export("train", network, *briefly, "--data", data, "--start-from", start)
        before, after = (Checkpoint.load(path, network) for path in (start, work / f"{network}.pt"))
        assert after.steps == before.steps + 3
        assert any((after.weights[name] != weight).any() for name, weight in before.weights.items())
    (work / "spelling.txt").write_text("platform\nseven\n")
    pack = ("en", work / "en.pack", "--budget", "150KB", "--spelling-list", work / "spelling.txt")
    export("language", *pack, "--order", 4, fonts=False)
    assert 140_000 < (work / "en.pack").stat().st_size <= 150_000
    networks = ("--recognizer", work / "recognizer.pt", "--detector", work / "detector.pt")
    export("bundle", work / "model", *networks, "--pack", work / "en.pack", "--samples", 4)
    result = edgeocr.Reader(work / "model").read(pictures.lines(pictures.THREE_LINES))
    assert result.text.splitlines() == pictures.THREE_LINES
    c_runner.assert_runs_bundle(work / "model")


@pytest.mark.parametrize(
    ("network", "channels"), [("recognizer", (32, 48, 64, 160)), ("detector", (16, 32, 64, 96))]
)
def test_a_network_is_pruned_and_taught(
    work, data, font_folder, tmp_path, capsys, network, channels
):
    wide, material = CHECKPOINTS / f"{network}.pt", work / "material"
    if not material.exists():
        assert (
            main(["material", str(material), "--run", str(work), "--fonts", str(font_folder)]) == 0
        )
    flags = ["--start-from", wide, "--prune", *channels, "--teacher", wide, "--material", material]
    flags += ["--steps", 1, "--batch", 1, "--workers", 1, "--run", tmp_path]
    flags += ["--dev", data / "words"] if network == "recognizer" else []
    assert main(["train", network, *map(str, flags)]) == 0
    thin, *_ = Checkpoint.load(tmp_path / f"{network}.pt", network).shapes.values()
    assert thin["channels"] == channels
    assert ("step 1: careful words" in capsys.readouterr().err) == (network == "recognizer")


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("recognizer", "--steps or --minutes"),
        ("recognizer --steps 1 --prune 8 8 8 8", "needs a trained network"),
        ("detector --steps 1 --dev crops", "for the recognizers"),
        ("detector --steps 1 --teacher none.pt", "none.pt does not exist"),
    ],
)
def test_training_flags_that_cannot_work_are_refused(flags, cause, capsys):
    assert main(["train", *flags.split()]) == 1
    assert cause in capsys.readouterr().err


def test_released_checkpoints_train_further_and_read(export, tmp_path, font_folder):
    stored = Path(__file__).parents[1] / "stored"
    for network in ("recognizer", "detector"):
        flags = (
            "--steps",
            1,
            "--batch",
            2,
            "--rate",
            1e-5,
            "--run",
            tmp_path,
            "--fonts",
            font_folder,
        )
        export("train", network, "--start-from", stored / f"{network}-1.pt", *flags, fonts=False)
    networks = ("--recognizer", tmp_path / "recognizer.pt", "--detector", tmp_path / "detector.pt")
    export("bundle", tmp_path / "model", *networks, "--samples", 2, "--float")
    result = edgeocr.Reader(tmp_path / "model").read(pictures.lines(pictures.THREE_LINES))
    assert result.text.splitlines() == pictures.THREE_LINES
    c_runner.assert_runs_bundle(tmp_path / "model", tolerance=1e-3)  # floats sum in another order


def test_mined_lines_carry_their_labels_into_training(export, tmp_path):
    image = pictures.page([(40, 40, "Way"), (110, 40, "out")], (260, 120))
    (tmp_path / "signs").mkdir()
    cv2.imwrite(str(tmp_path / "signs" / "é.png"), image)
    boxes = (
        pictures.ink_box(image[:, :105]),
        pictures.ink_box(np.where(np.arange(260) < 105, 255, image)),
    )
    words = [
        {"points": rectangle(*box).tolist(), "text": text, "ignore": False}
        for box, text in zip(boxes, ("Way", "out"), strict=True)
    ]
    (tmp_path / "signs" / "labels.jsonl").write_text(json.dumps({"image": "é.png", "words": words}))
    export("mine", tmp_path / "mined", "--data", tmp_path / "signs", fonts=False)
    assert [crop.text for crop in load_real_text([tmp_path / "mined"], ALPHABET).crops] == [
        "Way out"
    ]


def test_calibrating_changes_only_the_confidences(export, work, data, capsys):
    folder = shutil.copytree(MODELS / "default", work / "calibrated")
    before = Bundle.open(folder).settings
    export("calibrate", folder, "--data", data, fonts=False)
    after = Bundle.open(folder).settings
    assert all(after["judging"][n] != before["judging"][n] for n in ("confidence", "legibility"))
    assert after["weights"] == before["weights"]
    assert "expected calibration error" in capsys.readouterr().out


def test_a_bundle_does_not_replace_other_files(tmp_path, capsys):
    (tmp_path / "thesis.txt").write_text("mine")
    assert main(["bundle", str(tmp_path), "--recognizer", "r.pt", "--detector", "d.pt"]) == 1
    assert "something other than a bundle" in capsys.readouterr().err
    assert [path.name for path in tmp_path.iterdir()] == ["thesis.txt"]


def test_tuning_repairs_bad_weights(export, work, data):
    folder = shutil.copytree(MODELS / "default", work / "tuned")
    settings = Bundle.open(folder).settings
    save_settings(folder, changed(settings, weights={"ngram": 1.0, "character_bonus": 0}))
    before = words_read(folder, data)
    export("tune", folder, "--data", data, "--sweeps", 1)
    assert words_read(folder, data) > before


def test_the_learned_decoder_trains(export, work, data):
    folder = shutil.copytree(MODELS / "default", work / "learned")
    export("learn", folder, "--lines", 300)
    assert (folder / "forest.onnx").read_bytes() != (
        MODELS / "default" / "forest.onnx"
    ).read_bytes()
    assert words_read(folder, data, decoder="learned") > 0.85 * words_read(folder, data)


def test_the_hog_scorer_trains(export, work, monkeypatch):
    monkeypatch.setattr(classifier, "_LINES_A_ROUND", 150)
    monkeypatch.setattr(classifier, "LAYERS", (200,))
    export("hog", work / "hog-model", "--rounds", 8)
    assert edgeocr.Reader(work / "hog-model").read_line(pictures.lines("harbour")).text == "harbour"


def words_read(folder, data, **options):
    reader = edgeocr.Reader(folder, **options)
    return sum(reader.read_line(path).text == text for path, text in read_words(data / "words"))
