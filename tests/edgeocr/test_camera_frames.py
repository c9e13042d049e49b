import tracemalloc

import cv2
import numpy as np
import pytest
from pytest import approx

import pictures
from edgeocr import Frame, InputError
from edgeocr_runtime.frame.frame import load
from pictures import box_of, ink_box

GREY = pictures.page([(30, 40, "Gate 12"), (30, 140, "Boarding now")], (320, 240))
UPRIGHT = pictures.coloured(GREY)
TEXT = "Gate 12\nBoarding now"


def padded(plane, stride):
    """As Android gives it: nothing after the last row."""
    rows = np.full((len(plane), stride), 77, np.uint8)
    rows[:, : plane[0].size] = plane.reshape(len(plane), -1)
    return rows.tobytes()[: rows.size - stride + plane[0].size]


def frame_of(layout, bgr, spare=0, rotation=0):
    height, width = bgr.shape[:2]
    y, v, u = cv2.split(cv2.cvtColor(bgr, cv2.COLOR_BGR2YCrCb))
    u, v, row = u[::2, ::2], v[::2, ::2], width + spare
    size = {"width": width, "height": height, "rotation": rotation}
    luma = padded(y, row).ljust(row * height)
    if layout in ("nv21", "nv12"):
        pairs = np.dstack((v, u) if layout == "nv21" else (u, v))
        buffer = luma + padded(pairs, max(row, pairs[0].size))
    elif layout == "i420":
        half = (row + 1) // 2
        buffer = luma + padded(u, half).ljust(half * len(u)) + padded(v, half)
    elif layout == "planes":
        shared = memoryview(padded(np.dstack((v, u)), row + 1))
        strides = {"row_stride": row, "uv_row_stride": row + 1, "uv_pixel_stride": 2}
        return Frame.from_planes(padded(y, row), shared[1:], shared[:-1], **size, **strides)
    else:
        pixels = cv2.cvtColor(bgr, cv2.COLOR_BGR2RGB if layout == "rgb" else cv2.COLOR_BGR2RGBA)
        row = pixels[0].size + spare
        buffer = padded(pixels, row)
    return getattr(Frame, f"from_{layout}")(buffer, **size, row_stride=row if spare else None)


LAYOUTS = ["nv21", "nv12", "i420", "planes", "rgb", "rgba"]


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("spare", [0, 32])
@pytest.mark.parametrize("rotation", [0, 90, 180, 270])
def test_every_layout_reads_upright(reader, layout, spare, rotation):
    frame = frame_of(layout, np.rot90(UPRIGHT, rotation // 90).copy(), spare, rotation)
    result = reader.read(frame)
    assert (result.text, frame.size) == (TEXT, (320, 240))
    assert box_of(result.lines) == approx(ink_box(GREY), abs=8)


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("size", [(320, 240), (319, 239)])
def test_every_layout_keeps_its_colours(layout, size):
    image = UPRIGHT[: size[1], : size[0]].copy()
    assert np.abs(load(frame_of(layout, image)).resized(*size) - image.astype(int)).mean() < 2


@pytest.mark.parametrize("rotation", [0, 90, 180, 270])
def test_a_region_is_in_upright_pixels_and_so_are_its_quads(reader, rotation):
    frame = frame_of("nv21", np.rot90(UPRIGHT, rotation // 90).copy())
    result = reader.read(frame, rotation=rotation, region=(11, 121, 999, 80))
    assert result.text == "Boarding now"
    assert box_of(result.lines) == approx(ink_box(GREY[120:]) + np.array([0, 120, 0, 120]), abs=8)


def test_a_large_frame_is_not_copied(reader):
    buffer = bytearray(6000 * 4000 * 3 // 2)
    tracemalloc.start()
    reader.read(Frame.from_nv21(buffer, 6000, 4000, rotation=90), region=(0, 0, 2000, 1500))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < len(buffer) / 4


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: Frame.from_nv21(bytes(921_600), 1280, 720), "needs 1,382,400 bytes.*has 921,600"),
        (lambda: Frame.from_nv21(bytes(1344 * 1080), 1280, 720), "give row_stride"),
        (lambda: Frame.from_rgb(bytes(400), 10, 10), "needs 300 bytes"),
        (lambda: Frame.from_planes(bytes(100), bytes(25), bytes(24), 10, 10), "V plane"),
        (
            lambda: Frame.from_nv12(bytes(150), 10, 10, row_stride=8),
            "row_stride must be at least 10",
        ),
        (lambda: Frame.from_i420(None, 10, 10), "NoneType"),
        (lambda: Frame.from_i420(bytes(150), 0, 10), "width"),
        (lambda: Frame.from_i420(bytes(150), 10.5, 10), "whole number"),
        (lambda: Frame.from_nv21(np.zeros(150, np.float32), 10, 10), "single bytes"),
        (lambda: Frame.from_nv21(bytes(150), 10, 10, rotation=45), "rotation"),
    ],
)
def test_a_bad_buffer_names_its_cause(make, cause):
    with pytest.raises(InputError, match=cause):
        make()


@pytest.mark.parametrize(
    "options",
    [
        {"rotation": "90"},
        {"rotation": float("nan")},
        {"region": (400, 0, 10, 10)},
        {"region": (0, 0, -5, 10)},
        {"region": (1, 2, 3)},
        {"region": "1234"},
        {"deadline_ms": -1},
        {"deadline_ms": "soon"},
    ],
)
def test_a_bad_option_is_named(reader, options):
    with pytest.raises(InputError, match=next(iter(options))):
        reader.read(GREY, **options)
