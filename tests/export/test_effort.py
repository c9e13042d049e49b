import json
from dataclasses import replace

import cv2
import pytest

import pictures
from edgeocr import InputError
from edgeocr_export.tuning import effort
from edgeocr_export.tuning.replay import Replay
from edgeocr_export.tuning.scenes import labelled_scenes
from edgeocr_runtime.constraints.compiler import FREE
from edgeocr_runtime.frame.frame import load
from edgeocr_runtime.language.pack import Language
from edgeocr_runtime.network import Network
from edgeocr_runtime.settings import changed
from models import DEFAULT

ENGLISH = Language(DEFAULT.pack_path("en"), DEFAULT.alphabet)
IMAGE = pictures.lines(pictures.THREE_LINES)


@pytest.fixture
def data(tmp_path, monkeypatch):
    """On a made-up clock, by which each run of a network takes a second."""
    ticks = iter(range(10**9))
    monkeypatch.setattr("edgeocr_export.tuning.replay.process_time", lambda: next(ticks))
    cv2.imwrite(str(tmp_path / "sign.png"), IMAGE)
    height, width = IMAGE.shape
    box = [[0, 0], [width, 0], [width, height], [0, height]]
    words = [{"points": box, "text": text, "ignore": False} for text in pictures.THREE_LINES]
    (tmp_path / "labels.jsonl").write_text(json.dumps({"image": "sign.png", "words": words}))
    return tmp_path


def tuned(data, monkeypatch, threshold, start, step, price):
    """The F and time before and after one threshold is tuned."""
    monkeypatch.setattr(effort, "THRESHOLDS", {threshold: (step, 0, 2)})
    before = changed(DEFAULT.settings, **{threshold[0]: {threshold[1]: start}})
    after = effort.tune_effort(replace(DEFAULT, settings=before), ENGLISH, data, 1, price)
    return effort.measure(DEFAULT, ENGLISH, labelled_scenes(data), [before, after])


def test_work_that_corrects_nothing_is_saved_only_if_time_has_a_price(data, monkeypatch):
    always_careful = ("judging", "sure"), 1.1, 0.5
    scores, seconds = tuned(data, monkeypatch, *always_careful, price=2)
    assert scores[1] == scores[0] and seconds[1] < seconds[0]
    _, seconds = tuned(data, monkeypatch, *always_careful, price=0)
    assert seconds[1] == seconds[0]


def test_time_is_spent_where_it_finds_words(data, monkeypatch):
    scores, seconds = tuned(data, monkeypatch, ("detection", "least_score"), 1.3, 0.7, price=2)
    assert scores[0] == 0 and scores[1] > 80 and seconds[1] > seconds[0]


def test_a_field_that_is_lost_costs_as_words_do(data):
    (scene,) = labelled_scenes(data)
    field = replace(scene, regions=scene.regions[:1])
    blind = changed(DEFAULT.settings, detection={"least_score": 1.3})
    scores, _ = effort.measure(DEFAULT, ENGLISH, [], [DEFAULT.settings, blind], [field])
    assert scores.tolist() == [100, 0]


def test_it_needs_pictures_with_all_their_text_labelled(data):
    scene = json.loads((data / "labels.jsonl").read_text())
    (data / "labels.jsonl").write_text(json.dumps(scene | {"words": scene["words"][:1]}))
    with pytest.raises(InputError, match="all text is labelled"):
        effort.tune_effort(DEFAULT, ENGLISH, data, 1, 2)


def test_a_replayed_read_runs_no_network_and_is_charged_as_much(data, monkeypatch):
    replay = Replay()
    reader = replay.reader(DEFAULT, ENGLISH)

    def read():
        before = replay.seconds
        return reader.read(load(IMAGE), FREE, None, None, False, None)[0], replay.seconds - before

    first = read()
    monkeypatch.delattr(Network, "__call__")
    assert read() == first and first[1] >= 3
