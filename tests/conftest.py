import os

os.environ["ORT_DISABLE_TELEMETRY"] = "1"

import pytest
from hypothesis import settings
from PIL import ImageFont

import edgeocr
from edgeocr._reader import MODELS

settings.register_profile("seeded", derandomize=True, database=None, deadline=None, max_examples=60)
settings.load_profile("seeded")


def pytest_addoption(parser):
    parser.addoption(
        "--perturb",
        type=int,
        metavar="SEED",
        help="add noise to the shipped networks' weights, to find tests that rest on a near tie",
    )


def pytest_configure(config):
    if (seed := config.getoption("perturb")) is not None:
        from perturbed import perturb_shipped_networks  # needs onnx, which reading does not

        perturb_shipped_networks(MODELS, seed)


@pytest.fixture(scope="session")
def reader():
    return edgeocr.Reader(threads=1)


@pytest.fixture(scope="session")
def font_folder(tmp_path_factory):
    """Pillow's own font, so that no test needs one to be installed."""
    folder = tmp_path_factory.mktemp("fonts")
    (folder / "pillow.ttf").write_bytes(ImageFont.load_default(20).font_bytes)
    return folder
