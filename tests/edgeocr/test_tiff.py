import struct

import cv2
import numpy as np
import pytest
from PIL import Image

import pictures
from edgeocr import Frame, InputError, Stream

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


FAXED = ["Platform seven", "Coaches to London", "Read the map"]


def fax(dpi, turns=0, **options):
    """A page of 204 dpi, with its rows or its columns thinned to `dpi`."""
    page = pictures.lines(FAXED, 30)
    size = [round(side * own / 204) for side, own in zip(page.shape[::-1], dpi, strict=True)]
    thin = cv2.resize(page, size, interpolation=cv2.INTER_AREA)
    stored = Image.fromarray(np.rot90(thin, turns) >= 128)
    options = {"kind": "TIFF", "compression": "group3"} | options
    return pictures.encoded(stored, dpi=dpi[:: -1 if turns % 2 else 1], **options), thin


@pytest.mark.parametrize(
    ("dpi", "options", "rotation"),
    [
        ((204, 98), {}, 0),
        ((106, 204), {}, 0),
        ((204, 98), {"kind": "PNG"}, 0),
        ((204, 98), {"turns": 1}, 90),
        ((204, 98), {"turns": 1, "tiffinfo": {ORIENTATION: 6}}, 0),
    ],
)
def test_a_fax_is_read_as_if_square_and_its_quads_are_in_its_own_pixels(
    reader, dpi, options, rotation
):
    file, thin = fax(dpi, **options)
    for read in (reader.read, Stream(reader).update):
        result = read(file, rotation)
        assert (result.text.split("\n"), result.size) == (FAXED, thin.shape[::-1])
        assert pictures.box_of(result.lines) == pytest.approx(pictures.ink_box(thin), abs=8)
    # The words are as high as they are on paper, which is what the networks know.
    request, _ = reader._request(file, rotation, None, None, *[None] * 4)
    square = pictures.lines(FAXED, 30).shape[::-1]
    assert request.pixels.size == pytest.approx(square, abs=2)


def test_a_region_and_a_crop_of_a_fax_are_in_its_own_pixels(reader):
    file, thin = fax((204, 98))
    assert reader.read(file, region=(0, 36, 400, 24)).text == FAXED[1]
    line = reader.read_line(pictures.encoded(thin[36:60], "TIFF", dpi=(204, 98)))
    assert line.text == FAXED[1]
    assert pictures.box_of([line]) == pytest.approx(pictures.ink_box(thin[36:60]), abs=8)
