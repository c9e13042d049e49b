import struct

import cv2
import numpy as np
import pytest

import pictures
from edgeocr import Frame, InputError

TEXT = "Fresh eggs 24"
GREY = pictures.lines(TEXT)
SECOND = pictures.lines("Second page")
KIND, OLD_KIND, COMPRESSION, ORIENTATION, PLANES = 254, 255, 259, 274, 284


def tiff(*pages):
    """Each page is an array and its own tags. They are written by hand, as Pillow cannot."""
    content = b"II*\0"
    for array, own in pages:
        height, width, samples = np.atleast_3d(array).shape
        start, data = len(content) + 4, array.tobytes() + bytes(array.nbytes % 2)
        tags = {256: width, 257: height, 258: 8 * array.itemsize, COMPRESSION: 1, 273: start}
        tags |= {262: 2 if samples > 2 else 1, 277: samples, 278: height, 279: array.nbytes}
        tags |= {339: 3 if array.dtype.kind == "f" else 1} | own
        entries = [struct.pack("<2H2I", tag, 4, 1, value) for tag, value in sorted(tags.items())]
        content += struct.pack("<I", start + len(data)) + data
        content += struct.pack("<H", len(entries)) + b"".join(entries)
    return content + bytes(4)


@pytest.mark.parametrize("mark", [{KIND: 1}, {KIND: 3}, {KIND: 4}, {OLD_KIND: 2}])
@pytest.mark.parametrize("order", [1, -1])
def test_a_thumbnail_or_a_mask_is_no_page(reader, mark, order):
    pages = [(GREY, {}), (GREY[::2, ::2], mark)][::order]
    result = reader.read(tiff(*pages))
    assert (result.text, result.size) == (TEXT, GREY.shape[::-1])
    frames = Frame.pages(tiff(*pages, (SECOND, {KIND: 2})))
    assert [reader.read(frame).text for frame in frames] == [TEXT, "Second page"]


def test_a_lone_thumbnail_is_read(reader):
    assert reader.read(tiff((GREY, {KIND: 1}))).text == TEXT


@pytest.mark.parametrize("array", [GREY / 255, pictures.coloured(GREY).astype(np.float32) / 255])
def test_what_pillow_cannot_decode_is_read_by_opencv(reader, array):
    assert reader.read(cv2.imencode(".tif", array, (COMPRESSION, 1))[1].tobytes()).text == TEXT
    frames = Frame.pages(tiff((SECOND, {}), (array, {}), (SECOND, {})))
    assert [reader.read(frame).text for frame in frames] == ["Second page", TEXT, "Second page"]
    turned = reader.read(tiff((array.swapaxes(0, 1)[::-1], {ORIENTATION: 6})))
    assert (turned.text, turned.size) == (TEXT, GREY.shape[::-1])


@pytest.mark.parametrize("compression", [34712, 34887, 50002])  # JPEG 2000, LERC and JPEG XL
def test_what_neither_can_decode_is_unsupported_and_not_damaged(reader, capfd, compression):
    with pytest.raises(InputError, match=f"unsupported .compression {compression}"):
        reader.read(tiff((GREY, {COMPRESSION: compression})))
    assert capfd.readouterr().err == ""


def test_a_kind_that_both_would_misread_is_unsupported(reader):
    with pytest.raises(InputError, match="unsupported"):
        reader.read(tiff((pictures.coloured(GREY).astype(np.uint16) * 257, {PLANES: 2})))


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("array", [SECOND, SECOND / 255])
@pytest.mark.parametrize("lost", [60, 3000])
def test_the_pages_before_a_cut_are_read(reader, array, lost):
    frames = Frame.pages(tiff((GREY, {}), (array, {}))[:-lost])
    assert reader.read(next(frames)).text == TEXT
    with pytest.raises(InputError, match="damaged or truncated"):
        next(frames)
