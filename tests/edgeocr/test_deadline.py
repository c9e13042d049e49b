"""On a made-up clock that only the networks advance, so that no test is timed."""

import pytest

import edgeocr
import pictures
from edgeocr_runtime import host
from models import watch_networks

SMALL = [(30, 150 + 34 * row, f"Small print in line number {row}") for row in range(16)]
PAGE = pictures.page([*SMALL, (600, 400, "HEADLINE", 90)], (1280, 720), 28)


@pytest.fixture
def stalls():
    """Seconds that the recognizer's next runs take beyond the usual."""
    return []


@pytest.fixture
def paced_reader(monkeypatch, stalls):
    now = [0.0]

    def timed(name, batch):
        if batch.ndim == 4:  # seconds a pixel, about as on a laptop
            now[0] += batch.size * (6e-9 if batch.shape[3] == 3 else 2e-7)
            now[0] += stalls.pop() if stalls and batch.shape[3] == 1 else 0

    watch_networks(monkeypatch, timed)
    monkeypatch.setattr(host.Host, "clock", staticmethod(lambda: now[0]))
    return edgeocr.Reader(threads=1)


@pytest.mark.parametrize("deadline", [2, 5, 10, 20, 35])
def test_a_deadline_is_kept_and_says_what_it_cost(paced_reader, deadline):
    result = paced_reader.read(PAGE, deadline_ms=deadline)
    assert result.timings["total"] <= deadline
    assert not result.complete
    assert len(result.lines) < 17


def test_the_most_prominent_line_comes_first(paced_reader):
    assert "HEADLINE" in paced_reader.read(PAGE, deadline_ms=8).text


def test_ample_time_changes_nothing(paced_reader):
    result = paced_reader.read(PAGE, deadline_ms=5000)
    assert result == paced_reader.read(PAGE)
    assert result.complete
    assert len(result.lines) >= 17


def test_a_stream_catches_up_under_a_deadline(paced_reader):
    stream = edgeocr.Stream(paced_reader)
    results = [stream.update(PAGE, deadline_ms=25) for _ in range(20)]
    assert max(result.timings["total"] for result in results) <= 25
    assert len(results[0].lines) < 17 <= len(results[-1].lines)
    assert (results[0].complete, results[-1].complete) == (False, True)


@pytest.mark.usefixtures("paced_reader")
def test_a_busy_start_does_not_stop_all_later_reads(stalls):
    stalls += [1.0] * 4  # all of the runs that warm a reader up
    stream, label = edgeocr.Stream(edgeocr.Reader(threads=1)), pictures.lines("Way out")
    texts = [stream.update(label, deadline_ms=50).text for _ in range(40)]
    assert (texts[0], texts[-1]) == ("", "Way out")
