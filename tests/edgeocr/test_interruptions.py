"""What a signal handler raises comes out unchanged, wherever it strikes."""

import errno
import linecache
import signal
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

import edgeocr
import edgeocr_runtime
import pdfs
import pictures
from edgeocr import InputError, Reader
from edgeocr_runtime.network import Network
from edgeocr_runtime.pdf.drawing import lock

PICTURE = pictures.lines("Way", 20, 8)
OURS = tuple(str(Path(package.__file__).parent) for package in (edgeocr, edgeocr_runtime))


class AppError(Exception):
    pass


def lines_run(action):
    """Those of ours, but for `try:`. No real signal strikes there, and it skips any cleanup."""
    lines = {}

    def note(frame, event, _):
        if frame.f_code.co_filename.startswith(OURS):
            if event == "line":
                lines[frame.f_code, frame.f_lineno] = None
            return note

    traced(action, note)
    return [
        (code, line)
        for code, line in lines
        if linecache.getline(code.co_filename, line).strip() != "try:"
    ]


def traced(action, tracer):
    earlier = sys.gettrace()
    sys.settrace(tracer)
    try:
        # A tracer that raises can leave an exception marked as being handled. A generator has a
        # mark of its own, which goes with it.
        next(action() for _ in range(1))
    finally:
        sys.settrace(earlier)


def swallowed(action, kind):
    """The lines at which a signal does not end `action` with the handler's own exception."""

    def handler(signum, frame):
        raised.append(kind("too slow"))
        raise raised[0]

    def strike(frame, event, _):
        if frame.f_code is code:
            if event == "line" and frame.f_lineno == line:
                signal.raise_signal(signal.SIGINT)
            return strike

    action()  # imports and caches
    earlier, lost, struck = signal.signal(signal.SIGINT, handler), [], 0
    try:
        for code, line in lines_run(action):
            raised, outcome = [], None
            try:
                traced(action, strike)
            except Exception as error:
                outcome = error
            struck += bool(raised)
            if raised and outcome is not raised[0]:
                lost.append(f"{code.co_qualname}:{line} {outcome!r}")
    finally:
        signal.signal(signal.SIGINT, earlier)
    assert struck > 20
    return lost


FILES = {kind: pictures.encoded(PICTURE, kind) for kind in ("JPEG", "PNG", "TIFF")}
FILES["PDF"] = pdfs.scan(PICTURE)


@pytest.mark.parametrize("kind", [TimeoutError, AppError])
@pytest.mark.parametrize("name", FILES)
def test_while_a_file_is_decoded(tmp_path, name, kind):
    (tmp_path / "file").write_bytes(FILES[name])
    assert swallowed(lambda: list(edgeocr.Frame.pages(tmp_path / "file")), kind) == []
    with ThreadPoolExecutor(1) as other:
        assert other.submit(lambda: lock.acquire(blocking=False) and not lock.release()).result()


@pytest.mark.parametrize("kind", [TimeoutError, AppError])
def test_while_the_networks_run(reader, kind):
    assert swallowed(lambda: reader.read(Image.fromarray(PICTURE)), kind) == []


def test_while_a_word_list_is_read(reader, tmp_path):
    def read():
        (path := tmp_path / f"{len(list(tmp_path.iterdir()))}.txt").write_text("Way")
        reader.read_line(np.zeros((1, 1), np.uint8), words=path)

    assert swallowed(read, TimeoutError) == []


@pytest.mark.parametrize("call", ["mmap.mmap", "onnxruntime.InferenceSession"])
def test_while_a_model_loads(monkeypatch, call):
    def interrupted(*_, **__):
        raise TimeoutError("too slow")

    monkeypatch.setattr(call, interrupted)
    monkeypatch.setattr(Network, "prefers_runner", False)
    with pytest.raises(TimeoutError, match="too slow"):
        Reader(threads=1)


def test_a_drive_that_times_out_is_still_a_bad_input(reader, monkeypatch):
    def timed_out(*_):
        raise TimeoutError(errno.ETIMEDOUT, "Connection timed out")

    monkeypatch.setattr(Path, "open", timed_out)
    with pytest.raises(InputError, match="Connection timed out"):
        reader.read("photo.jpg")
