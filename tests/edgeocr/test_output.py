"""Output that the system cuts short is an error."""

import io
import sys

import cv2
import pytest

import pictures
from edgeocr._cli import main
from edgeocr_export.cli import main as export

resource = pytest.importorskip("resource")
LIMIT = 8  # bytes


@pytest.mark.parametrize("buffered", [True, False])
@pytest.mark.parametrize(
    "arguments",
    [
        *(
            f"a.png {flag}"
            for flag in ("", "--json", "--tsv", "--hocr", "--alto", "--find .+", "--layout")
        ),
        *("watch a.png", "watch a.png --json", "bench a.png --runs 1", "--help", "--version"),
        "export --help",
    ],
)
def test_a_file_that_fills_up(tmp_path, monkeypatch, arguments, buffered):
    monkeypatch.chdir(tmp_path)
    cv2.imwrite("a.png", pictures.lines("Platform seven"))
    monkeypatch.setattr("edgeocr._cli.bench._measure", lambda *_: {})
    monkeypatch.setattr("edgeocr._cli.bench._table", lambda _: "a table of timings")
    limits, errors = resource.getrlimit(resource.RLIMIT_FSIZE), io.StringIO()
    # As Python makes standard output, without and with `-u`.
    file = (tmp_path / "out").open("wb", -1 if buffered else 0)
    with io.TextIOWrapper(file, write_through=not buffered) as out, monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", out)
        patch.setattr(sys, "stderr", errors)
        resource.setrlimit(resource.RLIMIT_FSIZE, (LIMIT, limits[1]))
        try:
            words = arguments.split()
            status = export(words[1:]) if words[0] == "export" else main(words)
        finally:
            resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert (status, (tmp_path / "out").stat().st_size) == (1, LIMIT)
    assert errors.getvalue().partition(": ")[2] == "[Errno 27] File too large: 'standard output'\n"
