"""What a worker does with one file."""

import re
from dataclasses import dataclass, field, replace
from functools import lru_cache
from pathlib import Path
from typing import Any

from edgeocr._bulk.readers import ReaderRecipe
from edgeocr._bulk.sources import STANDARD_INPUT, identity
from edgeocr._bulk.spool import Spool
from edgeocr._bulk.versions import digest_of, stamp_of
from edgeocr._cli.drawings import encode
from edgeocr._cli.shown import as_csv, as_json, as_plain_text
from edgeocr_runtime.constraints.wordfile import read_entries
from edgeocr_runtime.errors import InputError
from edgeocr_runtime.frame.frame import Frame, load_with_original
from edgeocr_runtime.pdf.layer import Layer, layer_of, needs_layer, turns_to_upright
from edgeocr_runtime.pdf.sheet import Sheet, sheet_of
from edgeocr_runtime.result.result import Result


@dataclass(slots=True)
class Pages:
    shown: Spool[str] = field(default_factory=Spool)  # each page's text, CSV or JSON
    results: Spool[Result] = field(default_factory=Spool)  # for a whole document
    drawings: Spool[bytes] = field(default_factory=Spool)
    # For `--pdf`: a picture's pages with their quarter turns, or else what a PDF's pages gain.
    sheets: Spool[tuple[Result, Sheet, int]] = field(default_factory=Spool)
    layers: Spool[Layer] = field(default_factory=Spool)
    earlier_layers: int = 0  # pages that `--redo` would have read
    content: bytes | None = None  # of a PDF that can be read only once, as from a pipe
    stamp: str = ""
    digest: str = ""
    first_text: str = ""
    complete: bool = True
    error: InputError | None = None  # the pages before a damaged one are still read


@dataclass(frozen=True, slots=True)
class PdfOptions:
    redo: bool
    upright: bool
    to_folder: bool
    only: bool  # nothing else is asked for, so a page that has text need not be read


@dataclass(frozen=True, slots=True)
class ReadPages:
    recipe: ReaderRecipe
    options: dict[str, Any]
    word_lists: dict[str, str]  # from `pack_words`
    format: str | None
    find: re.Pattern[str] | None
    layout: bool
    several: bool  # files
    drawing_suffix: str | None
    pdf: PdfOptions | None
    journal_job: str | None
    path: str = ""  # the image's identity where the run was started
    stamp: str = ""  # likewise, and from before it is read

    def of(self, name: str) -> "ReadPages":
        return replace(
            self, path=identity(name), stamp="" if name == STANDARD_INPUT else stamp_of(name)
        )

    def __call__(self, name: str, source: bytes | Path) -> Pages:
        is_resumable = self.journal_job or (self.pdf and self.pdf.to_folder)
        digest = digest_of(source) if is_resumable else ""
        pages = self._read(source)
        pages.digest = digest
        if self.format == "json":
            origin: dict[str, str | int] = {"image": name}
            if self.journal_job:
                origin |= {"path": self.path, "pages": len(pages.results), "job": self.journal_job}
                origin |= {"stamp": self.stamp, "sha256": digest}
            if pages.error:
                origin["error"] = str(pages.error)
            numbered = enumerate(pages.results, 1)
            pages.shown = Spool(self._record(r, origin | {"page": n}) for n, r in numbered)
        elif self.format == "csv":
            is_captioned = self.several or len(pages.results) > 1 or pages.error
            for number, result in enumerate(pages.results, 1):
                place = f"{name}, page {number}" if is_captioned else None
                pages.shown.append(as_csv(result, place))
        elif not self.format:
            pages.shown = Spool(as_plain_text(r, self.find, self.layout) for r in pages.results)
        if self.format in ("json", "csv", None):
            pages.results = Spool()  # they are slow to send
        return pages

    def _record(self, result: Result, origin: dict[str, str | int]) -> str:
        laid_out = {"layout": result.to_text(layout=True)} if self.layout else {}
        return as_json(result, self.find, **origin, **laid_out)

    def _read(self, source: bytes | Path) -> Pages:
        reader, pages, rotation = (
            self.recipe.reader(),
            Pages(stamp=self.stamp),
            self.options["rotation"],
        )
        options = dict(self.options)
        options.update((name, _unpacked(words)) for name, words in self.word_lists.items())
        try:
            for frame in Frame.pages(source):
                if self.pdf and self._passes_over(self.pdf, frame):
                    _keep_page(pages, self.pdf, frame, rotation, Result((), frame.size))
                    continue
                result = reader.read(frame, **options)
                if not pages.results:
                    pages.first_text = result.text
                pages.results.append(result)
                pages.complete &= result.complete
                if self.pdf:
                    _keep_page(pages, self.pdf, frame, rotation, result)
                if self.drawing_suffix:
                    pages.drawings.append(encode(result.draw(frame, rotation), self.drawing_suffix))
        except InputError as error:
            pages.error = error
        return pages

    def _passes_over(self, pdf: PdfOptions, frame: Frame) -> bool:
        page = frame._original.page
        return bool(page and pdf.only and not pdf.upright and not needs_layer(page, pdf.redo))


def _keep_page(pages: Pages, pdf: PdfOptions, frame: Frame, rotation: int, result: Result) -> None:
    pixels, original = load_with_original(frame, rotation)
    turns = turns_to_upright(result) if pdf.upright else 0
    if not (page := original.page):
        pages.sheets.append((result, sheet_of(pixels, original), turns))
        return
    if needs_layer(page, pdf.redo):
        pages.layers.append(layer_of(result, pixels, page, turns))
    else:
        pages.layers.append(Layer(pixels.turns + turns))
        pages.earlier_layers += page.lacks_text
    if not pages.stamp and isinstance(page.file.source, bytes):
        pages.content = page.file.source


def pack_words(path: Path) -> str:
    """A cluster cannot see the file, and one string is far quicker to send than a list."""
    return "\n".join(read_entries(path))


@lru_cache(2)
def _unpacked(words: str) -> tuple[str, ...]:
    return tuple(words.split("\n"))
