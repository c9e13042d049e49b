"""android_demo/tools/test runs these, once it has built the app's reader for the desktop."""

import hashlib
import json
import os
import shutil
import struct
import zlib

import cv2
import numpy as np
import pytest

import edgeocr
import jvm
import pictures
from edgeocr._cli import main
from edgeocr._cli.options import SAMPLE
from edgeocr._reader import MODELS

pytestmark = pytest.mark.skipif("ANDROID_DRIVE" not in os.environ, reason="needs the JVM build")
FRAME = jvm.nv21(cv2.imread(str(SAMPLE)))
FILES = [
    "manifest.json",
    "en.pack",
    "shapes.npz",
    "detector.onnx",
    "segmenter.onnx",
    "characters.onnx",
]
SMALL_PRINT = [
    (60 + 700 * n, 100 + 500 * n, f"Total ${n}4.50 at www.shop.com", 13) for n in range(4)
]
PICTURES = {
    "sample": cv2.imread(str(SAMPLE)),
    "lone digit": pictures.coloured(pictures.page([(250, 150, "7")], (640, 480), 120)),
    "large": pictures.coloured(pictures.page([(60, 60, "EXIT")], (900, 500), 330)),
    "small print in tiles": pictures.coloured(pictures.page(SMALL_PRINT, (3000, 2000))),
    "long line": pictures.coloured(pictures.lines("The quick brown fox jumps over it " * 4, 24)),
}


@pytest.fixture(scope="module")
def ask():
    with jvm.driven(os.environ["ANDROID_DRIVE"]) as function:
        yield function


@pytest.fixture
def bundle(tmp_path):
    return shutil.copytree(MODELS / "default", tmp_path / "bundle")


def vouch_for(bundle, name, content, change=lambda manifest: None):
    manifest = json.loads((bundle / "manifest.json").read_bytes())
    manifest["files"][name] = hashlib.sha256(content).hexdigest()
    change(manifest)
    (bundle / name).write_bytes(content)
    (bundle / "manifest.json").write_text(json.dumps(manifest))


@pytest.mark.parametrize("name", PICTURES)
@pytest.mark.parametrize(("turns", "rotation"), [(0, 0), (1, 90), (2, 180), (3, 270), (2, 0)])
def test_it_reads_as_python_does(ask, reader, name, turns, rotation):
    frame = jvm.nv21(np.ascontiguousarray(np.rot90(PICTURES[name], turns)))
    expected = reader.read(edgeocr.Frame.from_nv21(*frame), rotation).lines
    lines = ask(*frame, rotation)["lines"]
    assert expected or 90 * turns != rotation
    assert [line["text"] for line in lines] == [line.text for line in expected]
    for line, other in zip(lines, expected, strict=True):
        assert line["confidence"] == pytest.approx(other.confidence, abs=0.03)
        assert line["quad"] == pytest.approx(np.ravel(other.quad), abs=0.02 * max(frame[1:]))


@pytest.mark.parametrize("size", [(1280, 721), (720, 720), (0, 720), (-1280, -720), (2**30, 4)])
def test_a_frame_of_the_wrong_size_is_an_exception(ask, size):
    assert "IllegalArgumentException" in ask(FRAME[0], *size)["error"]


@pytest.mark.parametrize("name", FILES)
@pytest.mark.parametrize("kept", [None, 0, 0.5])
def test_a_damaged_file_is_an_exception_that_names_it(ask, bundle, name, kept):
    content = (bundle / name).read_bytes()
    (bundle / name).unlink()
    if kept is not None:
        (bundle / name).write_bytes(content[: int(kept * len(content))])
    error = ask(*FRAME, bundle=bundle)["error"]
    assert "ModelException" in error and name in error


@pytest.mark.parametrize(
    ("name", "source", "change"),
    [
        ("detector.onnx", "segmenter.onnx", lambda m: None),
        ("segmenter.onnx", "characters.onnx", lambda m: None),
        ("characters.onnx", "shapes.npz", lambda m: None),
        ("shapes.npz", "detector.onnx", lambda m: None),
        ("shapes.npz", "shapes.npz", lambda m: m.update(alphabet=m["alphabet"] + "жук")),
        ("shapes.npz", "shapes.npz", lambda m: m["settings"]["decoding"].update(beam_width=-1)),
    ],
)
def test_damage_that_the_manifest_vouches_for_is_an_exception(ask, bundle, name, source, change):
    vouch_for(bundle, name, (bundle / source).read_bytes(), change)
    assert "ModelException" in ask(*FRAME, bundle=bundle)["error"]


def test_a_pack_of_noise_with_a_right_checksum_cannot_crash_it(ask, bundle):
    content = (bundle / "en.pack").read_bytes()
    body = content[16:1000] + np.random.default_rng(0).bytes(len(content) - 1000)
    (bundle / "en.pack").write_bytes(content[:12] + struct.pack("<I", zlib.crc32(body)) + body)
    assert ask(*FRAME, bundle=bundle)["lines"]


def test_its_benchmark_has_the_form_of_edgeocr_bench(ask, capsys):
    def form(value):
        if isinstance(value, dict):
            return {key: form(part) for key, part in value.items()}
        return isinstance(value, str)

    main(["bench", "--runs", "1", "--json"])
    expected, report = json.loads(capsys.readouterr().out), ask(*FRAME, runs=1)
    assert form(report) == form(expected)
    same = "format", "version", "threads", "width", "height", "lines", "runs"
    assert [report[key] for key in same] == [expected[key] for key in same]
