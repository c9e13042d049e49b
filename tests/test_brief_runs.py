"""`.ci/benchmarks.py` leaves no benchmark out, and notices one that breaks."""

import runpy
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
RUNNER = runpy.run_path(str(ROOT / ".ci" / "benchmarks.py"))


def test_every_benchmark_has_a_brief_run():
    assert len(RUNNER["brief_runs"](ROOT / "benchmarks")) >= 18


@pytest.mark.parametrize(
    ("importer", "new"), [("", "print(1)"), ("import new", "if __name__ == '__main__': print(1)")]
)
def test_a_new_benchmark_without_one_is_named(tmp_path, importer, new):
    (tmp_path / "old.py").write_text(f"# Brief run: --few\nimport shared\n{importer}\n")
    (tmp_path / "shared.py").write_text("SIZE = 3\n")
    assert RUNNER["brief_runs"](tmp_path) == [(tmp_path / "old.py", "--few")]
    (tmp_path / "new.py").write_text(new)
    with pytest.raises(SystemExit, match=r"new\.py needs a line"):
        RUNNER["brief_runs"](tmp_path)


@pytest.mark.parametrize(
    ("code", "verdict"),
    [
        ("import sys; assert sys.argv[1:] == ['my sets/words']; print(1)", "ok"),
        ("print(1); 1 / 0", "FAILED"),
        ("pass", "FAILED"),
        ("raise SystemExit(77)", "skipped"),
    ],
)
def test_a_run_must_succeed_and_print(tmp_path, code, verdict):
    (script := tmp_path / "one.py").write_text(code)
    assert RUNNER["run_all"]([(script, "{dev}/words")], "my sets") == {verdict}
