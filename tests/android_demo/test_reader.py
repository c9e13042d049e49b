"""android_demo/tools/test runs these, once it has built the app's reader for the desktop."""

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

import edgeocr
import jvm
import pictures
from edgeocr._cli.options import SAMPLE
from edgeocr._reader import PACK_FOLDERS

pytestmark = pytest.mark.skipif("ANDROID_DRIVE" not in os.environ, reason="needs the JVM build")
TESTS = Path(__file__).parents[1]
PHOTO = cv2.imread(str(SAMPLE))
FRAME = jvm.nv21(PHOTO)
FILES = [
    "manifest.json",
    "en.pack",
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
    """With the shape model on, whatever tuning chose: otherwise its file is never opened."""
    copy = shutil.copytree(jvm.BUNDLE, tmp_path / "bundle")
    manifest = json.loads((copy / "manifest.json").read_bytes())
    manifest["settings"]["reranking"]["shape"] = 1
    (copy / "manifest.json").write_text(json.dumps(manifest))
    return copy


def vouch_for(bundle, name, content, change=lambda manifest: None):
    manifest = json.loads((bundle / "manifest.json").read_bytes())
    manifest["files"][name] = hashlib.sha256(content).hexdigest()
    change(manifest)
    (bundle / name).write_bytes(content)
    (bundle / "manifest.json").write_text(json.dumps(manifest))


def assert_same_parts(parts, expected):
    for part, other in zip(parts, expected, strict=True):
        assert part["text"] == other.text
        assert part["quad"] == pytest.approx(np.ravel(other.quad).tolist(), abs=0.05)
        if not isinstance(other, edgeocr.Block):
            assert part["confidence"] == pytest.approx(other.confidence, abs=1e-4)
            assert part["clipped"] == other.clipped


def assert_same(line, expected):
    assert_same_parts([line, *line["words"]], [expected, *expected.words])
    assert line["track_id"] == (expected.track_id or 0)
    assert line["alternatives"] == [other.text for other in expected.alternatives]


def assert_same_result(answer, expected):
    for line, other in zip(answer["lines"], expected.lines, strict=True):
        assert_same(line, other)
    assert_same_parts(answer["blocks"], expected.blocks)
    assert_same_parts(answer["numbers"], expected.find(r"\d[\d.:]*"))


OPTIONS = [
    {},
    {"allow": "ABEHKORUY"},
    {"pattern": r"(?i)[a-z ]+\$\d\.\d{2}"},
    {"words": ["Dover", "Cafe\u0301"]},
    {"lexicon": ["mill street", "Coffee", "чай"]},
    {"region": [301, 333, 700, 300]},
]


@pytest.mark.filterwarnings("ignore:lexicon has")
@pytest.mark.parametrize("options", OPTIONS, ids=lambda options: next(iter(options), "none"))
@pytest.mark.parametrize("turns", [0, 1])
def test_it_reads_a_frame_as_python_does(ask, reader, turns, options):
    frame = jvm.nv21(np.ascontiguousarray(np.rot90(PHOTO, turns)))
    expected = reader.read(edgeocr.Frame.from_nv21(*frame), 90 * turns, **options)
    assert expected.lines
    assert_same_result(ask(*frame, 90 * turns, **options), expected)


@pytest.mark.parametrize("options", [{}, {"allow": "0123456789"}, {"pattern": r"Room \d+"}])
def test_it_reads_a_crop_as_python_does(ask, reader, options):
    crop = jvm.nv21(cv2.cvtColor(pictures.lines("Room 101"), cv2.COLOR_GRAY2BGR))
    expected = reader.read_line(edgeocr.Frame.from_nv21(*crop), **options)
    assert_same(ask(*crop, call="read_line", **options), expected)


def test_it_marks_what_is_clipped_as_python_does(ask, reader):
    cut = pictures.lines("Gate 12 at 10458")[:, :-38]
    frame = jvm.nv21(cv2.cvtColor(cut, cv2.COLOR_GRAY2BGR))
    expected = reader.read(edgeocr.Frame.from_nv21(*frame))
    assert [match.clipped for match in expected.find(r"\d+")] == [False, True]
    assert_same_result(ask(*frame), expected)


def test_it_follows_a_clip_as_python_does(ask, reader):
    stream = edgeocr.Stream(reader)
    for step in range(8):
        frame = jvm.nv21(np.roll(PHOTO, 7 * step, axis=1))
        expected = stream.update(edgeocr.Frame.from_nv21(*frame))
        assert_same_result(ask(*frame, call="update" if step else "new_stream"), expected)
    assert [line.track_id for line in expected.lines] == [1, 2, 3, 4, 5]


def label(x=30, seed=0):
    rows = "IBAN DE89 3704 0044 0532 0130 00", "SN482937 or SN735246"
    page = pictures.page([(x, 30 + 60 * at, row) for at, row in enumerate(rows)], (640, 170))
    grain = np.random.default_rng(seed).integers(0, 6, (170, 640, 1), np.uint8)
    return pictures.coloured(page) + grain


def assert_same_scans(answer, expected):
    for scan, other in zip(answer["scans"], expected, strict=True):
        assert (scan["kind"], scan["text"], scan["fields"]) == (
            other.kind,
            other.text,
            other.fields,
        )
        assert scan["quad"] == pytest.approx(np.ravel(other.quad).tolist(), abs=0.05)
        assert scan["confidence"] == pytest.approx(other.confidence, abs=1e-4)


@pytest.mark.parametrize(("options", "count"), [({}, 3), ({"region": [10, 5, 620, 75]}, 1)])
def test_it_scans_a_still_as_python_does(ask, reader, options, count):
    wanted = {"kinds": "iban,vin", "pattern": r"SN\d{6}"}
    frame = jvm.nv21(np.ascontiguousarray(np.rot90(label())))
    scanner = edgeocr.Scanner(**wanted, reader=reader)
    expected = scanner.read(edgeocr.Frame.from_nv21(*frame), 90, **options)
    answer = ask(*frame, 90, call="scan_still", scanner=wanted, **options)
    assert_same_scans(answer, expected)
    assert len(expected) == count and "\ncheck digits: 89\n" in answer["scans"][0]["shown"]


def test_it_scans_a_clip_with_a_check_as_python_does(ask, reader):
    scanner = edgeocr.Scanner(
        "iban", pattern=r"SN\d{6}", check=lambda text: not text.endswith("7"), reader=reader
    )
    wanted, fired = {"kinds": "iban", "pattern": r"SN\d{6}", "refused_ending": "7"}, []
    for step in range(6):
        frame = jvm.nv21(label(30 + step, step))
        fired += (expected := scanner.update(edgeocr.Frame.from_nv21(*frame)))
        opening = {} if step else {"scanner": wanted}
        assert_same_scans(ask(*frame, call="scan_frame", **opening), expected)
    assert sorted(scan.text for scan in fired) == ["DE89370400440532013000", "SN735246"]


def test_it_takes_a_language(ask, bundle):
    shutil.copy(PACK_FOLDERS[0] / "de.pack", bundle)
    expected = edgeocr.Reader(language="de").read(edgeocr.Frame.from_nv21(*FRAME))
    assert_same_result(ask(*FRAME, bundle=bundle, language="de"), expected)
    assert "xx.pack" in ask(*FRAME, bundle=bundle, language="xx")["error"]


def test_it_opens_a_bundle_of_version_1(ask):
    bundle = TESTS / "stored" / "bundle-1"
    expected = edgeocr.Reader(bundle).read(edgeocr.Frame.from_nv21(*FRAME))
    assert_same_result(ask(*FRAME, bundle=bundle), expected)


def test_a_deadline_says_what_it_cost(ask):
    assert [ask(*FRAME, deadline_ms=time)["complete"] for time in (0, 1e7)] == [False, True]


@pytest.mark.parametrize(
    "options",
    [
        {"pattern": "[a"},
        {"allow": "日"},
        {"lexicon": []},
        {"region": [2000, 0, 9, 9]},
        {"rotation": 45},
    ],
)
def test_a_bad_option_is_an_exception(ask, options):
    assert "IllegalArgumentException" in ask(*FRAME, **options)["error"]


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

    expected, report = (
        json.loads(Path(__file__).with_name("bench.json").read_bytes()),
        ask(*FRAME, runs=1),
    )
    assert form(report) == form(expected)
    same = "format", "version", "width", "height", "lines", "runs"
    assert [report[key] for key in same] == [expected[key] for key in same]
    assert report["threads"] == min(len(os.sched_getaffinity(0)), 4)
