import os
from pathlib import Path

os.environ["ORT_DISABLE_TELEMETRY"] = "1"

import pytest
from hypothesis import settings
from PIL import ImageFont

import edgeocr

settings.register_profile("seeded", derandomize=True, database=None, deadline=None, max_examples=60)
settings.load_profile("seeded")


def pytest_collection_modifyitems(items):
    rows = Path(__file__).with_name("known-misreads.txt").read_text("utf-8").splitlines()
    for item in items:
        if item.nodeid in rows:
            item.add_marker(pytest.mark.xfail(reason="a known misread", raises=AssertionError))


@pytest.fixture(scope="session")
def reader():
    return edgeocr.Reader(threads=1)


@pytest.fixture(scope="session")
def font_folder(tmp_path_factory):
    """Pillow's own font, so that no test needs one to be installed."""
    folder = tmp_path_factory.mktemp("fonts")
    (folder / "pillow.ttf").write_bytes(ImageFont.load_default(20).font_bytes)
    return folder
