import io
import sys

import pillow_heif
import pytest
from PIL import Image

import pictures
from edgeocr import Frame, InputError

TEXT = "Fresh eggs 24"
GREY = pictures.lines(TEXT)


def heic(*images, **options):
    file, container = io.BytesIO(), pillow_heif.HeifFile()
    for image in images:
        container.add_from_pillow(Image.fromarray(image).convert("RGB"))
    container.save(file, **options)
    return file.getvalue()


def test_heic_reads_upright(reader):
    exif = Image.Exif()
    exif[274] = 6
    result = reader.read(heic(GREY.T[::-1], exif=exif.tobytes()))
    assert (result.text, result.size) == (TEXT, GREY.shape[::-1])


@pytest.mark.parametrize("primary", [0, 1])
def test_only_the_primary_image_is_read(reader, primary):
    images = [GREY, pictures.lines("Companion")][:: -1 if primary else 1]
    content = heic(*images, primary_index=primary)
    assert reader.read(content).text == TEXT
    assert len(list(Frame.pages(content))) == 1


def test_heic_without_its_extra_names_the_extra(reader, monkeypatch):
    content = heic(GREY)
    monkeypatch.setitem(sys.modules, "pillow_heif", None)
    with pytest.raises(InputError, match=r"edgeocr\[heic\]"):
        reader.read(content)
