import io
import struct
import sys
import zlib

import numpy as np
import pytest
from PIL import Image, features
from pytest import approx

import pictures
from edgeocr import Frame, InputError
from pictures import box_of, encoded, ink_box

TEXT = "Fresh eggs 24"
GREY = pictures.lines(TEXT)
BLACK, WHITE, INK = np.zeros_like(GREY), np.full_like(GREY, 255), 255 - GREY
PLAIN = Image.fromarray(GREY)
AVIF = ["AVIF"] * (".avif" in Image.registered_extensions() and features.check("avif"))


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
        for kind in ("WEBP", "BMP", "PPM", "JPEG2000", *AVIF)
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


@pytest.mark.parametrize("kind", ["JPEG", "PNG", "WEBP", "TIFF", *AVIF])
@pytest.mark.parametrize("orientation", range(1, 9))
def test_exif_orientation_gives_upright_quads(reader, orientation, kind):
    exif = Image.Exif()
    exif[274] = orientation
    content = encoded(STORED[orientation - 1].copy(), kind, exif=exif)
    for source in (content, Image.open(io.BytesIO(content))):
        result = reader.read(source)
        assert (result.text, result.size) == (TEXT, GREY.shape[::-1])
        assert box_of(result.lines) == approx(ink_box(GREY), abs=8)


MALFORMED_EXIF = [
    b"no TIFF header",
    b"II*\0",
    b"II*\0\xff\xff\xff\x7f",
    b"MM\0+\0\0\0\x08\0\x01",
    b"II*\0\x08\0\0\0\x09\0\x12\x01",
    b"II*\0\x08\0\0\0\x02\0\x1a\x01\x02\0\x01\0\0\0\0\0\0\0\x28\x01\x03\0\x01\0\0\0\x02"
    + bytes(7),  # its resolution is an empty text
]


@pytest.mark.parametrize("kind", ["JPEG", "PNG", "WEBP"])
@pytest.mark.parametrize("block", MALFORMED_EXIF)
@pytest.mark.filterwarnings("ignore::UserWarning")
def test_a_malformed_exif_block_is_ignored(reader, kind, block):
    assert reader.read(encoded(GREY, kind, exif=b"Exif\0\0" + block)).text == TEXT


def test_a_png_needs_no_checksum_on_its_exif_block(reader):
    content = encoded(GREY, exif=b"Exif\0\0sound").replace(b"sound", b"wrong")
    assert reader.read(content).text == TEXT


@pytest.mark.parametrize("progressive", [False, True])
def test_a_cut_jpeg_is_an_error_whatever_else_it_holds(reader, progressive):
    thumbnail = b"Exif\0\0II*\0\x08" + bytes(9) + encoded(GREY[:8, :8], "JPEG")
    content = encoded(GREY, "JPEG", exif=thumbnail, progressive=progressive)
    assert reader.read(content + b"a trailer, as phones add").text == TEXT
    for filler in (b"", bytes(len(content))):
        with pytest.raises(InputError, match="truncated"):
            reader.read(content[:-600] + filler)


def test_avif_without_its_decoder_names_the_cause(reader, monkeypatch):
    monkeypatch.setitem(sys.modules, "PIL.AvifImagePlugin", None)
    with pytest.raises(InputError, match=r"AVIF.*Pillow 11\.3"):
        reader.read(b"\0\0\0\x1cftypavif\0\0\0\0avifmif1miaf")
    with pytest.raises(InputError, match="no known image format"):
        reader.read(b"hello")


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
        (b"\0\0\0\x18ftypmp42", "video"),
        ("https://localhost/a.jpg", "download it"),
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
