import hashlib
import json
import shutil

import pytest

import pictures
from edgeocr import ModelError, Reader
from edgeocr._reader import MODELS

DEFAULT = MODELS / "default"
FILES = sorted(path.name for path in DEFAULT.iterdir() if path.suffix != ".md")


@pytest.fixture
def folder(tmp_path):
    return shutil.copytree(DEFAULT, tmp_path / "bundle")


def edit_manifest(folder, change):
    manifest = json.loads((folder / "manifest.json").read_bytes())
    change(manifest)
    (folder / "manifest.json").write_text(json.dumps(manifest))


def test_the_default_bundle_is_at_most_6_mb():
    assert sum(path.stat().st_size for path in DEFAULT.iterdir()) <= 6_000_000


@pytest.mark.parametrize("name", FILES)
@pytest.mark.parametrize("damage", ["missing", "empty", "cut", "flipped"])
def test_a_damaged_file_is_named(folder, name, damage):
    content, middle = bytearray((folder / name).read_bytes()), (folder / name).stat().st_size // 2
    content[middle] ^= 0x80
    (folder / name).unlink()
    if damage != "missing":
        (folder / name).write_bytes(content[: {"empty": 0, "cut": middle}.get(damage)])
    with pytest.raises(ModelError, match=name) as error:
        Reader(folder)
    assert "\n" not in str(error.value)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda m: m.update(format_version=99), "version is 99"),
        (lambda m: m.pop("files"), "files"),
        (lambda m: m.update(alphabet="abc"), "alphabet"),
        (lambda m: m.update(alphabet=m["alphabet"][:-1]), "alphabet"),
        (lambda m: m["settings"]["decoding"].update(beam_width=1e9), "beam_width"),
        (lambda m: m["settings"]["weights"].update(ngram="high"), "ngram"),
        (lambda m: m["settings"]["judging"].update(confidence=[1]), "confidence"),
    ],
)
def test_a_wrong_manifest_is_explained(folder, change, cause):
    edit_manifest(folder, change)
    with pytest.raises(ModelError, match=cause):
        Reader(folder)


def test_a_network_that_is_vouched_for_but_wrong_is_a_model_error(folder):
    (folder / "detector.onnx").write_bytes(b"junk")
    edit_manifest(
        folder, lambda m: m["files"].update({"detector.onnx": hashlib.sha256(b"junk").hexdigest()})
    )
    with pytest.raises(ModelError, match="cannot run"):
        Reader(folder)


def test_a_setting_that_a_bundle_lacks_takes_its_default(folder):
    edit_manifest(folder, lambda m: m["settings"].pop("detection"))
    assert Reader(folder).read(pictures.lines("Way out")).text == "Way out"


def test_line_ends_that_git_changed_are_no_damage(folder):
    for path in folder.glob("*.json"):
        path.write_bytes(path.read_bytes().replace(b"\n", b"\r\n"))
    assert Reader(folder, decoder="learned").read(pictures.lines("Way out")).text == "Way out"


def test_a_language_is_a_code_or_a_path():
    for language in (DEFAULT / "en.pack", None):
        assert Reader(language=language).read(pictures.lines("Way out")).text == "Way out"
    with pytest.raises(ModelError, match="one of de, en"):
        Reader(language="xx")
