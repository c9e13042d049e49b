import io
import struct
import sys
import zlib

import numpy as np
import pillow_heif
import pytest
from PIL import Image
from pytest import approx

import pictures
from edgeocr import Frame, InputError
from pictures import box_of, encoded, ink_box

TEXT = "Fresh eggs 24"
GREY = pictures.lines(TEXT)
BLACK, WHITE, INK = np.zeros_like(GREY), np.full_like(GREY, 255), 255 - GREY
PLAIN = Image.fromarray(GREY)


def png_claiming(width, height):
    content = encoded(GREY)
    header = b"IHDR" + struct.pack(">II", width, height) + content[24:29]
    return content[:12] + header + struct.pack(">I", zlib.crc32(header)) + content[33:]


FILES = {
    "black glyphs in alpha": encoded(np.dstack([BLACK] * 3 + [INK])),
    "white glyphs in alpha": encoded(np.dstack([WHITE] * 3 + [INK])),
    "grey glyphs in alpha": encoded(np.dstack([WHITE // 2, INK])),
    "grey with alpha": encoded(np.dstack([GREY, WHITE])),
    "1-bit": encoded(PLAIN.convert("1", dither=Image.Dither.NONE)),
    "1-bit fax": encoded(
        PLAIN.convert("1", dither=Image.Dither.NONE), "TIFF", compression="group4"
    ),
    "16-bit": encoded(GREY.astype(np.uint16) * 257),
    "12 bits in 16": encoded(GREY.astype(np.uint16) * 16, "TIFF"),
    "float": encoded(GREY.astype(np.float32) / 255, "TIFF"),
    "CMYK JPEG": encoded(PLAIN.convert("CMYK"), "JPEG"),
    "CMYK TIFF": encoded(PLAIN.convert("CMYK"), "TIFF"),
    "palette with a clear colour": encoded(PLAIN.convert("P"), "GIF", transparency=255),
    "progressive": encoded(PLAIN.convert("RGB"), "JPEG", progressive=True),
    "JPEG with a gain map": encoded(PLAIN, "MPO", save_all=True, append_images=[PLAIN.reduce(4)]),
    **{
        kind: encoded(PLAIN.convert("RGB"), kind)
        for kind in ("WEBP", "BMP", "PPM", "JPEG2000", "AVIF")
    },
}


@pytest.mark.parametrize("name", FILES)
def test_every_ordinary_file_reads_as_the_plain_image(reader, name):
    assert reader.read(FILES[name]).text == TEXT
    assert reader.read(Image.open(io.BytesIO(FILES[name]))).text == TEXT


ARRAYS = {
    "BGRA from a screen grab": np.dstack([GREY] * 3 + [BLACK]),
    "glyphs in alpha": np.dstack([BLACK] * 3 + [INK]),
    "16-bit alpha": np.dstack([BLACK] * 3 + [INK]).astype(np.uint16) * 257,
    "one channel": GREY[..., None],
    "bool": GREY > 128,
    "int64": GREY.astype(np.int64),
    "floats to 255": GREY.astype(np.float64),
    "reversed channels": pictures.coloured(GREY)[..., ::-1],
    "column order": np.asfortranarray(pictures.coloured(GREY)),
    "every other pixel": np.repeat(GREY, 2, axis=1)[:, ::2],
    "broadcast": np.broadcast_to(GREY[..., None], (*GREY.shape, 3)),
}


@pytest.mark.parametrize("name", ARRAYS)
def test_every_kind_of_array_reads_and_is_left_unchanged(reader, name):
    before = ARRAYS[name].copy()
    assert reader.read(ARRAYS[name]).text == TEXT
    assert (ARRAYS[name] == before).all()


# How an upright picture is stored under each EXIF orientation.
STORED = [
    GREY,
    GREY[:, ::-1],
    GREY[::-1, ::-1],
    GREY[::-1],
    GREY.T,
    GREY.T[::-1],
    GREY.T[::-1, ::-1],
    GREY.T[:, ::-1],
]


@pytest.mark.parametrize("kind", ["JPEG", "PNG", "WEBP", "TIFF", "AVIF"])
@pytest.mark.parametrize("orientation", range(1, 9))
def test_exif_orientation_gives_upright_quads(reader, orientation, kind):
    exif = Image.Exif()
    exif[274] = orientation
    content = encoded(STORED[orientation - 1].copy(), kind, exif=exif)
    for source in (content, Image.open(io.BytesIO(content))):
        result = reader.read(source)
        assert (result.text, result.size) == (TEXT, GREY.shape[::-1])
        assert box_of(result.lines) == approx(ink_box(GREY), abs=8)


def heic(image, **options):
    file = io.BytesIO()
    pillow_heif.from_pillow(image.convert("RGB")).save(file, **options)
    return file.getvalue()


def test_heic_reads_upright(reader):
    exif = Image.Exif()
    exif[274] = 6
    result = reader.read(heic(Image.fromarray(STORED[5]), exif=exif.tobytes()))
    assert (result.text, result.size) == (TEXT, GREY.shape[::-1])


def test_heic_without_its_extra_names_the_extra(reader, monkeypatch):
    content = heic(PLAIN)
    monkeypatch.setitem(sys.modules, "pillow_heif", None)
    with pytest.raises(InputError, match=r"edgeocr\[heic\]"):
        reader.read(content)


@pytest.mark.parametrize("kind", ["TIFF", "GIF", "WEBP", "PNG"])
def test_pages_are_never_dropped(reader, kind):
    second = Image.fromarray(pictures.page([(30, 30, "Second page")], PLAIN.size))
    content = encoded(PLAIN, kind, save_all=True, append_images=[second])
    with pytest.raises(InputError, match="2 pages"):
        reader.read(content)
    assert [reader.read(page).text for page in list(Frame.pages(content))] == [TEXT, "Second page"]


@pytest.mark.parametrize("kind", ["PNG", "TIFF", "JPEG"])
def test_our_pixel_limit_holds_and_not_pillows(reader, monkeypatch, kind):
    content = encoded(PLAIN, kind, **{"compression": "tiff_lzw"} if kind == "TIFF" else {})
    monkeypatch.setattr(Image, "MAX_IMAGE_PIXELS", 100)
    assert reader.read(content).text == TEXT


@pytest.mark.parametrize("kind", ["JPEG", "PNG", "WEBP", "TIFF", "BMP", "GIF"])
@pytest.mark.parametrize("kept", [0.02, 0.5, 0.9])
@pytest.mark.filterwarnings("ignore::UserWarning")
def test_a_truncated_file_is_an_error(reader, kind, kept):
    content = encoded(GREY, kind)
    with pytest.raises(InputError, match="truncated"):
        reader.read(content[: max(int(kept * len(content)), 24)])


@pytest.mark.parametrize(
    ("frame", "cause"),
    [
        (None, "None"),
        (b"", "empty"),
        (b"hello", "no known image format"),
        (b"%PDF-1.7", "PDF"),
        ("missing.jpg", "missing.jpg: No such file"),
        (".", "directory"),
        (np.zeros((0, 0), np.uint8), "empty"),
        (np.zeros((9, 9, 7), np.uint8), "7 channels"),
        (np.zeros(100, np.uint8), "edgeocr.Frame"),
        (np.full((9, 9), np.nan), "NaN"),
        (np.full((9, 9), "a"), "holds numbers"),
        (Image.new("L", (0, 0)), "empty"),
        (42, "not int"),
        (png_claiming(30000, 30000), "30000x30000.*limit"),
        (np.broadcast_to(np.uint8(0), (30000, 30000)), "30000x30000.*limit"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_frame_names_its_cause(reader, frame, cause):
    for read in (reader.read, reader.read_line):
        with pytest.raises(InputError, match=cause) as error:
            read(frame)
        assert "\n" not in str(error.value)


def test_a_200_megapixel_photo_is_within_the_limit(reader):
    with pytest.raises(InputError, match="truncated"):  # as far as decoding, so not refused
        reader.read(png_claiming(16320, 12240))
