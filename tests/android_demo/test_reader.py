"""android_demo/tools/test runs these, once it has built the app's reader for the desktop.

`recorded` holds what edgeocr 0.1.0 read in Python with the bundle that Android carries.
"""

import hashlib
import json
import os
import shutil
import struct
import zlib
from pathlib import Path

import cv2
import numpy as np
import pytest

import jvm

pytestmark = pytest.mark.skipif("ANDROID_DRIVE" not in os.environ, reason="needs the JVM build")
RECORDED = Path(__file__).parent / "recorded"
READINGS = [json.loads(row) for row in (RECORDED / "readings.jsonl").read_bytes().splitlines()]
FRAME = jvm.nv21(cv2.imread(str(RECORDED / "sample.jpg")))
FILES = [
    "manifest.json",
    "en.pack",
    "shapes.npz",
    "detector.onnx",
    "segmenter.onnx",
    "characters.onnx",
]


@pytest.fixture(scope="module")
def ask():
    with jvm.driven(os.environ["ANDROID_DRIVE"]) as function:
        yield function


@pytest.fixture
def bundle(tmp_path):
    return shutil.copytree(jvm.BUNDLE, tmp_path / "bundle")


def vouch_for(bundle, name, content, change=lambda manifest: None):
    manifest = json.loads((bundle / "manifest.json").read_bytes())
    manifest["files"][name] = hashlib.sha256(content).hexdigest()
    change(manifest)
    (bundle / name).write_bytes(content)
    (bundle / "manifest.json").write_text(json.dumps(manifest))


@pytest.mark.parametrize("record", READINGS, ids="{picture}-{turns}-{rotation}".format_map)
def test_it_reads_as_recorded(ask, record):
    picture = cv2.imread(str(RECORDED / record["picture"]))
    frame = jvm.nv21(np.ascontiguousarray(np.rot90(picture, record["turns"])))
    lines, expected = ask(*frame, record["rotation"])["lines"], record["lines"]
    assert [line["text"] for line in lines] == [line["text"] for line in expected]
    for line, other in zip(lines, expected, strict=True):
        assert line["confidence"] == pytest.approx(other["confidence"], abs=0.03)
        assert line["quad"] == pytest.approx(other["quad"], abs=0.02 * max(frame[1:]))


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


def test_its_benchmark_has_the_form_of_edgeocr_bench(ask):
    def form(value):
        if isinstance(value, dict):
            return {key: form(part) for key, part in value.items()}
        return isinstance(value, str)

    expected, report = json.loads((RECORDED / "bench.json").read_bytes()), ask(*FRAME, runs=1)
    assert form(report) == form(expected)
    same = "format", "version", "width", "height", "lines", "runs"
    assert [report[key] for key in same] == [expected[key] for key in same]
    assert report["threads"] == min(len(os.sched_getaffinity(0)), 4)
