"""What is on a PDF's page: whether it is a scan, how fine, and whether it has text."""

import math
import zlib
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from edgeocr_runtime.errors import InputError
from edgeocr_runtime.frame import jpeg
from edgeocr_runtime.frame.pixels import check_size
from edgeocr_runtime.pdf.libraries import pikepdf
from edgeocr_runtime.pdf.operators import (
    BUILDS_PATH,
    IMAGE,
    MALFORMED,
    SHOWS_TEXT,
    Step,
    Walk,
    entry,
)

_LEAST_DPI, _MOST_DPI = 200, 600  # for a page that is not a scan
_LEAST_SCAN = 0.25  # of the page's area; a smaller image does not set its resolution
_LEAST_PICTURE = 0.1  # likewise; less is a logo
_MOST_AROUND_SCAN = 12  # path segments: a backdrop and a frame or two to clip by
_LEAST_OUTLINES = 200  # path segments: a few words that were turned into shapes
_LONGEST_STAMP = 400  # characters, as in a court's header or an archive's terms of use
_PAINTS = frozenset({"S", "s", "f", "F", "f*", "B", "B*", "b", "b*"})
_BLOCK = 2**14  # deflated bytes; they hold at most a thousand times as many


class PageImage(NamedTuple):
    area: float  # in the page's units
    density: float  # pixels a unit, along the finer side of it or its mask


@dataclass(slots=True)
class Contents:
    """The page's own, without its annotations."""

    images: list[PageImage] = field(default_factory=list)
    characters: int = 0  # that can be seen
    has_hidden_text: bool = False
    covered: int = 0  # how many of the first operators that show text lie under a whole-page image
    segments: int = 0  # of paths
    has_textures: bool = False  # patterns, shadings or soft masks, which may hold anything
    overpainted: bool = False  # shapes lie on an image
    is_empty: bool = True

    def pixels_a_unit(self, area: float, unit: float, annotated: bool) -> float:
        """A scan is drawn at its own resolution, and any other page at that of its large images.

        `unit` is in points.
        """
        large = [image.density for image in self.images if image.area >= _LEAST_SCAN * area]
        shows_more = annotated or self.characters or self.has_textures or self.overpainted
        if (
            len(large) == len(self.images) == 1
            and not shows_more
            and self.segments <= _MOST_AROUND_SCAN
        ):
            return large[0]
        return min(max([_LEAST_DPI * unit / 72, *large]), _MOST_DPI * unit / 72)

    def lacks_text(self, area: float) -> bool:
        """Whether it may show words that only an invisible layer can make searchable."""
        pictured = sum(image.area for image in self.images) >= _LEAST_PICTURE * area
        drawn = self.has_textures or self.segments >= _LEAST_OUTLINES
        is_stamp = self.characters <= _LONGEST_STAMP
        return not self.characters or ((pictured or drawn) and (is_stamp or self.has_hidden_text))


def contents_of(page: pikepdf.Page) -> Contents:
    """PDFium draws a damaged image as blank, so that is an error here."""
    contents, walk, shown = Contents(), Walk(page), 0
    checked: set[tuple[int, int]] = set()
    for step in walk:
        contents.is_empty = False
        contents.has_textures |= step.state.soft_masked or _sets_texture(step)
        if step.operator in BUILDS_PATH:
            contents.segments += 1
        elif step.operator in _PAINTS:
            contents.overpainted |= bool(contents.images)
        elif step.operator in SHOWS_TEXT:
            shown += 1
            if step.state.hides_text:
                contents.has_hidden_text |= _characters(step) > 0
            else:
                contents.characters += _characters(step)
        elif step.operator == IMAGE:
            contents.images.append(_measured(step, checked))
            if _is_opaque(step) and walk.fills_page(step.state.matrix):
                # Some scanners hide their text under the picture.
                contents.has_hidden_text |= contents.characters > 0
                contents.characters, contents.covered = 0, shown
    return contents


def _sets_texture(step: Step) -> bool:
    if step.operator in ("scn", "SCN"):
        return any(isinstance(operand, pikepdf.Name) for operand in step.instruction.operands)
    return step.operator == "sh"


def _characters(step: Step) -> int:
    operands = list(step.instruction.operands)
    parts = operands[0] if operands and isinstance(operands[0], pikepdf.Array) else operands
    codes = b"".join([bytes(part) for part in parts if isinstance(part, pikepdf.String)])
    return len(codes.strip(b" ")) // step.state.code_bytes


def _is_opaque(step: Step) -> bool:
    masked = any(step.target.get(key, 0) != 0 for key in ("/Mask", "/SMask", "/SMaskInData"))
    state, is_stencil = step.state, step.target.get("/ImageMask") is True
    return state.alpha == 1 and not (masked or is_stencil or state.soft_masked or state.partial)


def _measured(step: Step, checked: set[tuple[int, int]]) -> PageImage:
    a, b, c, d, _, _ = step.state.matrix.shorthand
    sides, density = (math.hypot(a, b), math.hypot(c, d)), 0.0
    # A scanner's compression may keep the letters in a fine mask, and their colour in a few pixels.
    for part in (step.target, entry(step.target, "/Mask"), entry(step.target, "/SMask")):
        size = 0, 0
        with suppress(*MALFORMED):
            size = int(entry(part, "/Width")), int(entry(part, "/Height"))
        if part is step.target or any(size):
            check_size(*size)
        if isinstance(part, pikepdf.Stream) and part.objgen not in checked:
            checked.add(part.objgen)
            if not _is_sound(part):
                raise InputError("an image on it is damaged or truncated")
        density = max(
            density, *(n / side if side else 0 for n, side in zip(size, sides, strict=True))
        )
    return PageImage(abs(a * d - b * c), density)


def _is_sound(image: Any) -> bool:
    named = image.get("/Filter")
    filters = list(named) if isinstance(named, pikepdf.Array) else [named]
    if filters[-1:] == ["/DCTDecode"]:
        return jpeg.is_whole(_unwrapped(image.read_raw_bytes(), filters[:-1]))
    return filters[:1] != ["/FlateDecode"] or _inflates(image.read_raw_bytes())


def _unwrapped(data: bytes, filters: list[Any]) -> bytes:
    """A JPEG may be deflated again, or spelled in ASCII."""
    if not filters:
        return data
    with pikepdf.new() as scratch:
        stream = scratch.make_stream(data, Filter=[pikepdf.Name(str(name)) for name in filters])
        return stream.read_bytes(pikepdf.StreamDecodeLevel.specialized)


def _inflates(data: bytes) -> bool:
    """Some writers leave out the stream's end or miscount its checksum, and viewers allow both."""
    stream = zlib.decompressobj()
    try:
        for start in range(0, len(data), _BLOCK):
            stream.decompress(data[start : start + _BLOCK])
    except zlib.error as error:
        return "incorrect data check" in str(error)
    return True
