import shutil
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]


@pytest.mark.skipif(not shutil.which("git"), reason="needs git")
def test_a_windows_checkout_changes_no_byte_that_matters(tmp_path):
    for folder in ("edgeocr/models", "tests/stored", ".ci"):
        shutil.copytree(ROOT / folder, tmp_path / "ours" / folder)
    shutil.copy(ROOT / ".gitattributes", tmp_path / "ours")
    files = [path for path in (tmp_path / "ours").rglob("*") if path.is_file()]
    for command in (["init"], ["add", "."], ["checkout-index", "-a", "--prefix=../theirs/"]):
        git = ["git", "-c", "core.autocrlf=true", *command]
        subprocess.run(git, cwd=tmp_path / "ours", check=True, capture_output=True)
    for path in files:
        theirs = tmp_path / "theirs" / path.relative_to(tmp_path / "ours")
        assert theirs.read_bytes() == path.read_bytes(), path.name
