"""Files that a release wrote. Never change them: add new ones for a new format version."""

import json
import shutil
from pathlib import Path

import numpy as np
import pytest

import pictures
from edgeocr import Reader, Result
from edgeocr._bulk.journal import Journal
from edgeocr_export.commands import label
from edgeocr_runtime.alphabet import Alphabet
from edgeocr_runtime.bundle import Bundle
from edgeocr_runtime.decode.two_pass import TwoPassDecoder
from edgeocr_runtime.language.pack import Language, Pack
from edgeocr_runtime.lattice import Lattice, Reading
from edgeocr_runtime.native import binding
from edgeocr_runtime.settings import changed

STORED = Path(__file__).parents[1] / "stored"


def test_a_result_of_version_1():
    result = Result.from_json((STORED / "result-1.json").read_bytes())
    assert (result.text, result.size, result.complete) == ("Way out", (177, 98), True)
    assert len(result.words[1].chars) == 3 and not result.lines[0].clipped
    assert [block.lines for block in result.blocks] == [result.lines]


def test_a_result_of_version_1_with_blocks():
    result = Result.from_json((STORED / "result-1-blocks.json").read_bytes())
    assert [block.text for block in result.blocks] == ["Tea\n2", "Total\n2"]


def test_a_result_of_version_1_with_tables():
    (table,) = Result.from_json((STORED / "result-1-tables.json").read_bytes()).tables
    assert table.to_csv() == "a,1,\nb,,2\nc,3,4\n"
    assert table.rows[1][1].box == (100, 26, 10, 20)


def test_a_result_of_version_1_with_clipped_words():
    result = Result.from_json((STORED / "result-1-clipped.json").read_bytes())
    assert [(word.text, word.clipped) for word in result.words] == [("a", False), ("1", True)]


def test_a_pack_of_version_1():
    pack, alphabet = Pack.open(STORED / "language-1.pack"), Alphabet("\0 ab")
    language = Language(pack, alphabet)
    assert [language.dictionary.tier(word) for word in ([2, 3], [3, 2])] == [3, 0]
    assert language.ngrams.log_scores(bytes(language.symbols[[1, 2, 3]]))[1:] == [-0.3125, 0]
    settings = changed(binding.default_settings(), reranking={"words": 1, "word_offset": 0})
    decoder = TwoPassDecoder(Bundle(Path(), "conv", alphabet, settings, {}), language)
    readings = [Reading("ab b", [2, 3, 1, 3], [0, 1, 2, 3], 0), Reading("", [], [], -2)]
    spans, zeros = np.int32([[0, 1], [1, 2], [2, 3], [3, 4]]), np.zeros((4, 4), np.float32)
    lattice = Lattice(np.arange(5.0), spans, zeros[0], zeros, zeros[0], np.zeros((32, 8), np.uint8))
    assert decoder.rerank(lattice, readings)[0].score == -0.6875 - 0.125


RENAMED = {"mark_bonus": "punctuation_bonus", "lone_mark": "lone_character"}
RENAMED |= {"sure_fault": "sure_error", "number_fault": "number_error"}


@pytest.mark.parametrize("version", ["1", "2", "2-last", "3"])
def test_a_manifest_keeps_every_setting(tmp_path, version):
    manifest = Path(shutil.copy(STORED / f"manifest-{version}.json", tmp_path / "manifest.json"))
    saved, bundle = json.loads(manifest.read_bytes()), Bundle.open(tmp_path)
    weights = saved["settings"]["judging"]["confidence"]
    assert bundle.settings["judging"]["legibility"] == (weights + [0] * 9)[:21]
    weights += [0] * (len(bundle.settings["judging"]["confidence"]) - len(weights))  # later ones
    saved["settings"]["judging"].pop("sure_crop", None)  # `sure` has taken its place
    for section, values in saved["settings"].items():
        expected = {RENAMED.get(name, name): value for name, value in values.items()}
        assert expected.items() <= bundle.settings[section].items()
    assert (bundle.scorer, bundle.alphabet.characters) == ("conv", saved["alphabet"])
    manifest.write_bytes(bundle.manifest())
    assert Bundle.open(tmp_path).settings == bundle.settings


@pytest.mark.parametrize("version", [1, 2])
def test_a_setting_that_an_old_manifest_lacks_keeps_the_value_that_it_had(version):
    manifest = json.loads((STORED / f"manifest-{version}.json").read_bytes()) | {"settings": {}}
    expected = json.loads((STORED / "defaults-2.json").read_bytes())
    del expected["judging"]["sure_crop"]
    expected["detection"]["pitch"] = 0
    weights = expected["judging"]["confidence"]
    expected["judging"] |= {"legibility": weights, "confidence": weights + [0] * 4}
    assert binding.settings_of(json.dumps(manifest).encode()) == {
        section: {RENAMED.get(name, name): value for name, value in values.items()}
        for section, values in expected.items()
    }


def test_a_setting_that_a_new_manifest_lacks_takes_the_default():
    manifest = json.loads((STORED / "manifest-3.json").read_bytes()) | {"settings": {}}
    assert binding.settings_of(json.dumps(manifest).encode()) == binding.default_settings()


def test_a_bundle_of_version_1_reads():
    reader = Reader(STORED / "bundle-1", threads=1)
    assert (
        reader.read(pictures.lines(pictures.THREE_LINES)).text.split("\n") == pictures.THREE_LINES
    )


def load_checkpoint(name):
    pytest.importorskip("torch")  # arm/test runs this file without it
    from edgeocr_export.training.checkpoint import Checkpoint

    return Checkpoint.load(STORED / name, "recognizer")


def test_a_checkpoint_of_version_1():
    checkpoint = load_checkpoint("checkpoint-1.pt")
    assert (checkpoint.alphabet, checkpoint.steps) == ("\0 ab", 7)
    assert checkpoint.weights["careful.bias"].tolist() == [0.5, -2.0]


def test_a_checkpoint_of_version_2():
    checkpoint = load_checkpoint("checkpoint-2.pt")
    assert (checkpoint.steps, checkpoint.shapes) == (7, {"quick": {"hidden": 128}})
    assert checkpoint.weights["quick.bias"].tolist() == [0.5, -2.0]


def test_an_archive_of_version_1(tmp_path):
    path = Path(shutil.copy(STORED / "archive-1.jsonl", tmp_path))
    with Journal(path, "edgeocr-result", "2528fc74f010") as journal:
        assert journal.done == {"/photos/sign.png"}
    assert Result.from_json(path.read_bytes()).text == "Way out"


def test_model_labels_of_version_1(tmp_path):
    path = Path(shutil.copy(STORED / "model-labels-1.jsonl", tmp_path / "sources.jsonl"))
    (tmp_path / "sign-c239cfc3-000.png").touch()
    with Journal(path, label.FORMAT, "809c30b62fe3") as journal:
        assert journal.done == {"/photos/sign.png"}
    label._finish(tmp_path)
    assert (tmp_path / "labels.tsv").read_text() == "sign-c239cfc3-000.png\tWay out\n"
