import os

os.environ["ORT_DISABLE_TELEMETRY"] = "1"

import pytest
from hypothesis import settings
from PIL import ImageFont

import edgeocr

settings.register_profile("seeded", derandomize=True, database=None, deadline=None, max_examples=60)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def reader():
    return edgeocr.Reader(threads=1)


@pytest.fixture(scope="session")
def font_folder(tmp_path_factory):
    """Pillow's own font, so that no test needs one to be installed."""
    folder = tmp_path_factory.mktemp("fonts")
    (folder / "pillow.ttf").write_bytes(ImageFont.load_default(20).font_bytes)
    return folder
